import {
  apply,
  type BoundNames,
  conjunction,
  type Expression,
  isUseOf,
  negation,
  tryApply,
  Use,
  withoutRepeats,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { isPrimitive } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import {
  boundIn,
  combined,
  costing,
  isCondition,
  isNumber,
  type Operands,
  quantified,
  type Templates,
} from './template.js';
import { fieldsOf } from './variables.js';

const MOST_SOURCES = 2;
const MOST_FILTERS = 4;
const MOST_KEYS = 10;
const MOST_AMOUNTS = 5;
/** Such a line is long, but all have one form. */
const COST = 7;

export interface GroupOperands {
  readonly inputs: Operands;
  readonly outputs: Operands;
  /** Whether it is true of all calls, and not just because the list is short in each. */
  holds(fact: Expression, list: Expression): boolean;
}

/** What is summed, counted or listed of an input's records. Each gives only facts that hold. */
export const GROUPS: Templates<GroupOperands> = {
  /** The parts of an output add up to what the input does. */
  conservation({ inputs, outputs, holds }) {
    const totals = sourcesOf(inputs, inputs.freeSlot).flatMap((source) => aggregates(source, []));
    return outputs.arrays.flatMap((list) =>
      [...combined([W.sum], [list]), ...fieldTotals([list], outputs.freeSlot)].flatMap((total) =>
        costing(COST, combined([W.equal], [total], totals))
          .filter((fact) => holds(fact, list))
          .slice(0, 1),
      ),
    );
  },
  /** Each entry of an output is about the records that have its key. */
  groupBy: ({ inputs, outputs, holds }) =>
    outputs.arrays.flatMap((list) => {
      const bound = boundIn(list, outputs.freeSlot);
      const { keys, values } = entryOf(list, bound);
      const groups = sourcesOf(inputs, outputs.freeSlot + 2).flatMap((source) =>
        combined([W.equal], source.keys, keys).flatMap((test) => aggregates(source, [test])),
      );
      return values.flatMap((value) => {
        const facts = combined([W.equal], [value], groups).flatMap(
          (body) => tryApply(W.every, [list, body], bound) ?? [],
        );
        const found = facts.find((fact) => holds(fact, list));
        return found ? costing(COST, [found]) : [];
      });
    }),
  /** The code sorts, and an output is in the order of a field or of one of the code's terms. */
  order: ({ outputs: { arrays, hints, freeSlot }, holds }) =>
    (hints.sorts ? arrays : []).flatMap((list) => {
      const keys = quantified(W.map, [list], freeSlot, (bound) => {
        const fields = fieldsOf(bound.element).filter((field) => hints.names(field));
        return [...fields, ...combined([W.time], fields), ...hints.bodies(bound)];
      });
      const isOrdered = (key: Expression) => !holds(apply(W.allEqual, key), list);
      const facts = combined([W.sorted, W.descending], keys.filter(isOrdered));
      return costing(COST / 2, facts.filter((fact) => holds(fact, list)).slice(0, 1));
    }),
};

/** The sum of each numeric field over each list of records. */
export function fieldTotals(lists: readonly Expression[], freeSlot: number): Expression[] {
  return quantified(W.sumOf, lists, freeSlot, ({ element }) =>
    fieldsOf(element).filter(isNumber).slice(0, MOST_AMOUNTS),
  );
}

/** What names an entry of the output, and what else it has. */
function entryOf(list: Expression, { element }: BoundNames) {
  if (isUseOf(list, W.keys, W.mapKeys)) {
    const values = combined([W.get, W.mapGet], list.args, [element]);
    return { keys: [element], values: values.flatMap((one) => [one, ...fieldsOf(one)]) };
  }
  const fields = isUseOf(list, W.values, W.mapValues) ? [] : fieldsOf(element);
  return {
    keys: fields.filter(({ shape }) => isPrimitive(shape)).slice(0, 2),
    values: fields.filter((one) => isNumber(one) || one.shape.kind === 'array'),
  };
}

/** The lists of records among the inputs, with the fields and the code's own terms for an element. */
function sourcesOf({ arrays, hints }: Operands, slot: number) {
  const sources = arrays.flatMap((list) => {
    const bound = boundIn(list, slot);
    const fields = fieldsOf(bound.element);
    if (fields.length === 0) return [];
    const own = hints.bodies(bound).filter(({ uses }) => !(uses & Use.index));
    const terms = withoutRepeats([...own, ...fields.filter((field) => hints.names(field))]);
    const tests = terms.filter(isCondition).slice(0, MOST_FILTERS);
    const keys = terms.filter((one) => isPrimitive(one.shape) && !isCondition(one));
    return {
      list,
      bound,
      filters: [[], ...tests.flatMap((one) => [[one], [negation(one)]])],
      keys: [...keys, ...combined([W.numeral], keys)].slice(0, MOST_KEYS),
      amounts: terms.filter(isNumber).slice(0, MOST_AMOUNTS),
    };
  });
  return sources.slice(0, MOST_SOURCES);
}

/** The count, the sums and the list of the records that pass the tests and some filter. */
function aggregates(
  { list, bound, filters, amounts }: ReturnType<typeof sourcesOf>[number],
  tests: readonly Expression[],
): Expression[] {
  const over = (word: Word, whole: Expression, body: Expression) =>
    tryApply(word, [whole, body], bound) ?? [];
  return filters.flatMap((filter) => {
    const all = [...filter, ...tests];
    const [kept] = all.length > 0 ? [over(W.filter, list, conjunction(all))].flat() : [list];
    return [
      all.length > 0 ? over(W.countWhere, list, conjunction(all)) : apply(W.length, list),
      ...amounts.map((amount) => over(W.sumOf, kept, amount)),
      kept,
    ].flat();
  });
}
