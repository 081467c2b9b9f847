import type { Hints } from '../hints.js';
import { bodiesOver, callsByKey } from '../templates/bodies.js';
import { TEMPLATES } from '../templates/table.js';
import {
  boundIn,
  combined,
  costing,
  instances,
  isCondition,
  isList,
  isNumber,
  ONE,
  type Operands,
  operandsOf,
} from '../templates/template.js';
import { fixedLength, variablesOf } from '../templates/variables.js';
import {
  apply,
  type Expression,
  isAlike,
  isUseOf,
  negation,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { FactContext, type QuantifiedList } from './context.js';

const DEEPEST = 2;
const MOST_LISTS = 3;

/** What is to be described in one context, and in which terms. */
export interface FactGoal {
  readonly context: FactContext;
  readonly inputs: readonly Expression[];
  /** Further terms and conditions, such as the element before this one. */
  readonly extras: readonly Expression[];
  readonly outputs: readonly Expression[];
  /** Facts that need no search. */
  readonly given?: readonly Expression[];
  readonly freeSlot: number;
  /** How many quantifiers are around it. */
  readonly depth: number;
  /** From 0 to 1. */
  readonly effort: number;
}

/** The goals under a `∀`: over each list among the `open` subjects, and over the inputs' lists. */
export function subgoalsOf(goal: FactGoal, open: readonly Expression[], hints: Hints): FactGoal[] {
  const { context: outer, outputs, freeSlot, depth, effort } = goal;
  if (depth === DEEPEST) return [];
  const inputs = operandsOf(goal.inputs, hints, freeSlot);
  const keys = combined([W.keys, W.mapKeys], open).filter(
    (one) => !open.some((subject) => isAlike(subject, one)),
  );
  const lists = [...keys, ...open]
    .filter((one) => isList(one) && !isUseOf(one, W.values, W.mapValues))
    .filter((one) => fixedLength(one, outer.table) === undefined)
    .slice(0, MOST_LISTS);
  const sources = depth === 0 && open.length > 0 ? inputs.lists.slice(0, 2) : [];
  return [...lists, ...sources].map((list) => {
    const over = { outer, list, bound: boundIn(list, freeSlot) };
    const context = FactContext.over(over);
    const own = sources.includes(list)
      ? { ...forInput(over, inputs, open), outputs, depth: DEEPEST, effort: 0 }
      : isUseOf(list, W.keys, W.mapKeys)
        ? forKey(over, inputs, context)
        : forElement(over, inputs);
    return {
      context,
      freeSlot: freeSlot + 2,
      depth: depth + 1,
      effort: (0.6 * effort) / Math.max(1, lists.length),
      ...own,
      inputs: [...inputs.all, ...own.inputs],
      extras: [...goal.extras.filter(isCondition), ...own.extras],
    };
  });
}

/** What the outputs have to do with each element of an input, as in `∀e∈xs. e ≤ result`. */
function forInput({ list, bound }: QuantifiedList, inputs: Operands, open: readonly Expression[]) {
  const { conditions, images } = bodiesOver(list, bound, inputs);
  const values = [...variablesOf(bound.element), ...images.slice(0, 3)];
  const asKeys = combined([W.keys], open).length > 0 ? combined([W.numeral], values) : [];
  return { inputs: [...values, ...asKeys], extras: conditions };
}

/** The value at each key of an output. */
function forKey({ list, bound }: QuantifiedList, inputs: Operands, { table }: FactContext) {
  const key = bound.element;
  // An object's keys are strings, even where the code has put in only numbers.
  const isNumeral = table.column(key).every((one) => `${Number(one)}` === one);
  const numbers = isNumeral ? costing(1.25, combined([W.parsed], [key])) : [];
  const { conditions } = bodiesOver(list, bound, inputs);
  return {
    inputs: [key, ...numbers],
    extras: callsByKey(inputs, key),
    outputs: costing(
      1.25,
      combined([W.get, W.mapGet], list.kind === 'application' ? list.args : [], [key]),
    ),
    given: [...conditions, ...combined([W.member], numbers, inputs.all)],
  };
}

/** Each element of an output, from the one before it and from the inputs at the same index. */
function forElement({ list, bound }: QuantifiedList, inputs: Operands) {
  const { element, index } = bound;
  const before = costing(2.5, [apply(W.at, list, apply(W.minus, index, ONE))]);
  const beside = costing(1.5, combined([W.at], inputs.sequences, [index]));
  const outerIndices = inputs.all.filter(({ uses }) => uses === Use.index);
  const transposed = costing(2, combined([W.at], beside, outerIndices));
  const counts = inputs.all.filter((one) => isNumber(one) && one.cost === 1);
  const next = apply(W.plus, index, ONE);
  return {
    inputs: [index, ...beside.flatMap(variablesOf), ...transposed, ...before],
    extras: instances(TEMPLATES.element, { ...inputs, index, next, counts }),
    outputs: [element],
    given: bodiesOver(list, bound, inputs).conditions.flatMap((one) => [one, negation(one)]),
  };
}
