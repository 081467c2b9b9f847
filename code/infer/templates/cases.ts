import { members } from '../../../search/bits.js';
import { optionsOf } from '../../frontend/signature/shape.js';
import type { RowTable } from '../search/table.js';
import { apply, constant, type Expression, isUseOf, priced } from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { isNumeric } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import { spanLimits } from './calendar.js';
import {
  combined,
  costing,
  isCondition,
  isNumber,
  ONE,
  type Operands,
  quantified,
  type Templates,
  TWO,
  ZERO,
} from './template.js';

const MOST_COMPARED = 6;
const [INT16, INT32] = [15, 31].map((n) => priced(apply(W.power, TWO, constant(n)), 1.5));

/** The conditions by which a contract may tell cases apart. Negations come free. */
export const CASES: Templates<Operands> = {
  flag: ({ all }) => all.filter(isCondition),
  option: ({ all }) => optionTests(all),
  sign: ({ all }) =>
    combined([W.above, W.atLeast, W.equal], all, [ZERO, priced(ONE, 1.25), constant(0n)]),
  /** A size is not tested for being equal to a number that is none. */
  order({ all, numbers }) {
    const compared = all.filter(({ shape }) => isNumeric(shape)).slice(0, MOST_COMPARED);
    return onPairs([W.atMost, W.below, W.equal], compared)
      .filter(
        ({ word, args: [a, b] }) => word !== W.equal || numbers.includes(a) === numbers.includes(b),
      )
      .map((one) => priced(one, one.cost + 0.25));
  },
  even: ({ numbers }) => combined([W.equal], combined([W.remainder], numbers, [TWO]), [ZERO]),
  integer: ({ numbers }) => costing(3, combined([W.isInteger], numbers)),
  int32: ({ numbers, hints }) =>
    hints.hasBits ? combined([W.below], [...numbers, ...combined([W.abs], numbers)], [INT32]) : [],
  member({ all, numbers, arrays, hints }) {
    const items = all.filter((one) => !isNumeric(one.shape) || numbers.includes(one));
    const keys = arrays.filter((list) => isUseOf(list, W.keys));
    return [...combined([W.member], items, arrays), ...combined([W.member], hints.constants, keys)];
  },
  arrangement: ({ arrays }) =>
    costing(
      3,
      arrays.flatMap((list) => appliedTo(list, [W.sorted, W.unique])),
    ),
  timeSpan: spanLimits,
  equalSequences: ({ sequences }) => onPairs([W.equal], sequences),
  substring: ({ sequences }) => combined([W.contains], sequences, sequences),
  ascii: ({ sequences }) => costing(4, combined([W.isAscii], sequences)),
  /** No element is negative, or all rows are as long. */
  uniform: ({ arrays, freeSlot }) =>
    quantified(W.every, arrays, freeSlot, ({ element }, list) => [
      ...combined([W.atLeast, W.above], [element], [ZERO]),
      ...hasLengthOf(element, [...combined([W.at], [list], [ZERO]), list]),
    ]),
};

export interface ObservedCalls {
  readonly inputs: readonly Expression[];
  readonly subjects: readonly Expression[];
  readonly table: RowTable;
}

export const OUTCOMES: Templates<ObservedCalls> = {
  option: ({ subjects }) =>
    optionTests(
      subjects.filter(({ shape }) => optionsOf(shape).some(({ kind }) => kind !== 'constant')),
    ),
  /** The output is an index, or -1. */
  found({ subjects, table }) {
    const isIndex = (values: readonly unknown[]) =>
      values.includes(-1) && !values.some((n) => typeof n === 'number' && n < -1);
    const indices = subjects.filter((one) => isNumber(one) && isIndex(table.column(one)));
    return combined([W.atLeast], indices, [ZERO]);
  },
  /** The one value of a number on which a truth value differs from what it is on all others. */
  singleException({ inputs, subjects, table }) {
    const numbers = inputs.filter((one) => one.kind === 'name' && isNumber(one));
    return subjects.filter(isCondition).flatMap((flag) =>
      numbers.flatMap((number) =>
        [true, false].flatMap((truth) => {
          const rows = members(table.where(flag, truth));
          const values = new Set(rows.map((row) => table.column(number)[row]));
          return values.size === 1 ? apply(W.equal, number, constant([...values][0])) : [];
        }),
      ),
    );
  },
};

/** The least plausible are last, since each is taken only if enough calls meet it and those before. */
export const USUAL: Templates<Operands> = {
  defaults: ({ hints }) => hints.defaults,
  omitted: ({ all }) =>
    optionTests(all.filter(isName)).filter(({ word }) => word.text.endsWith('= undefined')),
  searchTree({ lists }) {
    const isOfTree = (list: Expression) =>
      list.kind === 'application' && ownWords(list.args[0].shape).measures.length > 1;
    return combined([W.sorted], lists.filter(isOfTree));
  },
  smallNatural({ all, lists, hints }) {
    const numbers = all.filter((one) => isNumber(one) && one.cost < 1.5);
    const limits = hints.hasBits ? [INT16] : lists.length > 0 ? [] : [constant(1000)];
    return [
      ...combined([W.isInteger], numbers),
      ...combined([W.atLeast], numbers, [ZERO]),
      ...combined([W.below], numbers, limits),
    ];
  },
  /** Its elements are natural numbers, or rows of one length. */
  uniform: ({ lists, freeSlot }) =>
    quantified(W.every, lists, freeSlot, ({ element }, list) => [
      ...appliedTo(element, [W.isInteger]),
      ...combined([W.atLeast], [element], [ZERO]),
      ...hasLengthOf(element, combined([W.at], [list], [ZERO])),
    ]),
  notEmpty: ({ all }) => combined([W.above], combined([W.length], all.filter(isName)), [ZERO]),
  ascii: ({ all }) => combined([W.isAscii], all),
};

function isName({ kind }: Expression): boolean {
  return kind === 'name';
}

/** Which option of its union each is. */
function optionTests(variables: readonly Expression[]) {
  return variables.flatMap((one) => appliedTo(one, ownWords(one.shape).tests));
}

function onPairs(words: readonly Word[], variables: readonly Expression[]) {
  return variables.flatMap((a, i) => combined(words, [a], variables.slice(i + 1)));
}

function hasLengthOf(row: Expression, others: readonly Expression[]): Expression[] {
  return combined([W.equal], combined([W.length], [row]), combined([W.length], others));
}
