import { constant, type Expression, isUseOf, priced, Use } from '../vocabulary/expression.js';
import { appliedTo } from '../vocabulary/scope.js';
import { CONTENTS, W } from '../vocabulary/table.js';
import {
  callsOn,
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

const PUNCTUATION = priced(constant(/[^a-z0-9]/g), 1);

/** Common idioms over the inputs, which an enumeration by size would reach late. */
export const TERMS: Templates<Operands> = {
  fromEnd: ({ sequences, numbers }) =>
    sequences.flatMap((xs) =>
      combined([W.minus], appliedTo(xs, [W.length]), [...numbers, ONE]).flatMap((place) => [
        place,
        ...combined([W.take, W.drop], [xs], [place]),
      ]),
    ),
  distinctWith: ({ arrays, callbacks }) =>
    combined(
      [W.distinctWith],
      [...arrays, ...combined([W.joined], arrays.slice(0, 1), arrays)],
      callbacks,
    ),
  interval: ({ numbers }) =>
    numbers.length <= 3
      ? combined([W.within, W.fromAndBelow], [ZERO, ...numbers], numbers, numbers)
      : [],
  appended({ arrays, all }) {
    const items = all.filter((one) => !isUseOf(one, W.length));
    return combined([W.joined], arrays, combined([W.only], items));
  },
  fold: ({ arrays, callbacks, all }) => [
    ...combined([W.reduce], arrays, callbacks, all),
    ...combined([W.reduceFromFirst], arrays, callbacks),
  ],
  fill({ arrays, all, numbers }) {
    const names = all.filter(({ kind }) => kind === 'name');
    return numbers.length <= 4
      ? combined([W.filled], arrays.slice(0, 1), names, numbers, numbers)
      : [];
  },
  excess: ({ numbers }) =>
    numbers.length <= 2 ? combined([W.max], combined([W.minus], numbers, numbers), [ZERO]) : [],
  halfOpenRange: ({ numbers }) =>
    numbers.length === 2 ? combined([W.range], numbers, combined([W.minus], numbers, [ONE])) : [],
  divisorSum: ({ all }) => (all.length === 1 ? combined([W.sum], combined([W.divisors], all)) : []),
  perfect: ({ all }) =>
    all.length === 1
      ? combined(
          [W.equal],
          combined([W.sum], combined([W.divisors], all)),
          combined([W.times], [TWO], all),
        )
      : [],
  factors: ({ all }) => (all.length === 1 ? combined([W.divisors, W.primeFactors], all) : []),
  squareFree: ({ all }) =>
    all.length === 1 ? combined([W.unique, W.distinct], combined([W.primeFactors], all)) : [],
  commonFactor: ({ arrays, hints }) =>
    hints.mentions(/%/) ? combined([W.commonDivisor, W.commonMultiple], arrays) : [],
  variance({ arrays, hints }) {
    const all = hints.mentions(/ \/ /) ? combined([W.variance, W.sampleVariance], arrays) : [];
    return all.flatMap((one) => [priced(one, 4), ...costing(5, appliedTo(one, [W.sqrt]))]);
  },
  median: ({ arrays }) => combined([W.median], arrays),
  binaryNumeral: ({ all, hints }) =>
    hints.hasConstant(2) ? combined([W.parsedIn], all, [TWO]) : [],
  digits: ({ all, numbers }) =>
    numbers.length === all.length ? combined([W.sum, W.length], combined([W.digits], numbers)) : [],
  palindromic: ({ all, numbers }) =>
    numbers.length === all.length
      ? combined([W.digits], numbers).flatMap((d) =>
          combined([W.equal], [d], combined([W.reverse], [d])),
        )
      : [],
  factorial: ({ numbers }) => combined([W.product], combined([W.range], [ONE], numbers)),
  orderStatistic: ({ arrays, numbers }) => combined([W.at], combined([W.sort], arrays), numbers),
  bitAt: ({ numbers }) => combined([W.bitAnd], combined([W.rightShift], numbers, numbers), [ONE]),
  letters: ({ sequences }) => lettersOf(sequences),
};

export interface OutputOperands extends Operands {
  readonly inputs: Operands;
}

/** What is computed from the outputs, and often has a simpler description than they do. */
export const MEASURES: Templates<OutputOperands> = {
  aggregate: ({ arrays }) => combined([W.flat, W.sum, W.product], arrays),
  ends({ arrays }) {
    const ordered = arrays.filter(isOrdered);
    const ends = [...combined([W.at], ordered, [ZERO]), ...combined([W.last], ordered)];
    return [...ends, ...combined([W.length], ends)];
  },
  joined: ({ arrays }) => combined([W.joined], arrays.slice(0, 1), arrays.slice(1)),
  /** The output as a place or a key in an input. */
  lookup: ({ all, inputs }) => [
    ...combined([W.at], inputs.sequences, all),
    ...combined([W.get, W.mapGet], inputs.all, all),
  ],
  atArgument({ arrays, inputs }) {
    const places = inputs.numbers.filter(({ cost, uses }) => cost === 1 && uses === Use.input);
    return combined([W.at], arrays.filter(isOrdered).slice(0, 1), places.slice(0, 2));
  },
  square: ({ all }) =>
    all
      .filter(isNumber)
      .slice(0, 1)
      .flatMap((one) => combined([W.times], [one], [{ ...one }])),
  callback: ({ all, inputs }) => all.flatMap((one) => callsOn(inputs.callbacks, one)),
  normalizedText: ({ all }) => all.flatMap((one) => appliedTo(one, [W.lower, W.trim])),
  letters: ({ all }) => lettersOf(all),
  keys: ({ arrays, inputs, freeSlot }) =>
    quantified(W.map, arrays, freeSlot, ({ element }) =>
      callsOn(inputs.callbacks, element).filter((key) => !isCondition(key)),
    ),
};

function isOrdered(list: Expression): boolean {
  return !isUseOf(list, ...CONTENTS);
}

/** What is left of a string when case and punctuation are ignored. */
function lettersOf(texts: readonly Expression[]): Expression[] {
  const lower = combined([W.lower], texts);
  return costing(4, combined([W.replace], lower, [PUNCTUATION], [constant('')]));
}

/** The indices of the first list, which a result may have in some order. */
export function indicesOf(lists: readonly Expression[]): Expression[] {
  const lasts = combined([W.minus], combined([W.length], lists.slice(0, 1)), [ONE]);
  return costing(3, combined([W.range], [ZERO], lasts));
}
