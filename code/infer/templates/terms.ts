import { constant, type Expression, isUseOf, priced } from '../vocabulary/expression.js';
import { appliedTo } from '../vocabulary/scope.js';
import { CONTENTS, W } from '../vocabulary/table.js';
import { CALENDAR, calendarFields } from './calendar.js';
import { fieldTotals } from './groups.js';
import {
  callsOn,
  combined,
  costing,
  isCondition,
  ONE,
  type Operands,
  quantified,
  type Templates,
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
  halfOpenRange: ({ numbers }) =>
    numbers.length === 2 ? combined([W.range], numbers, combined([W.minus], numbers, [ONE])) : [],
  factors: ({ all }) => (all.length === 1 ? combined([W.divisors, W.primeFactors], all) : []),
  factorial: ({ numbers }) => combined([W.product], combined([W.range], [ONE], numbers)),
  letters: ({ sequences }) => lettersOf(sequences),
  ...CALENDAR,
};

export interface OutputOperands extends Operands {
  readonly inputs: Operands;
}

/** What is computed from the outputs, and often has a simpler description than they do. */
export const MEASURES: Templates<OutputOperands> = {
  aggregate: ({ arrays }) => combined([W.flat, W.sum, W.product], arrays),
  fieldTotal: ({ arrays, freeSlot }) => costing(2, fieldTotals(arrays, freeSlot)),
  calendarField: ({ all }) => calendarFields(all),
  ends({ arrays }) {
    const ordered = arrays.filter((list) => !isUseOf(list, ...CONTENTS));
    const ends = [...combined([W.at], ordered, [ZERO]), ...combined([W.last], ordered)];
    return [...ends, ...combined([W.length], ends)];
  },
  joined: ({ arrays }) => combined([W.joined], arrays.slice(0, 1), arrays.slice(1)),
  /** The output as a place or a key in an input. */
  lookup: ({ all, inputs }) => [
    ...combined([W.at], inputs.sequences, all),
    ...combined([W.get, W.mapGet], inputs.all, all),
  ],
  callback: ({ all, inputs }) => all.flatMap((one) => callsOn(inputs.callbacks, one)),
  normalizedText: ({ all }) => all.flatMap((one) => appliedTo(one, [W.lower, W.trim])),
  letters: ({ all }) => lettersOf(all),
  keys: ({ arrays, inputs, freeSlot }) =>
    quantified(W.map, arrays, freeSlot, ({ element }) =>
      callsOn(inputs.callbacks, element).filter((key) => !isCondition(key)),
    ),
};

/** What is left of a string when case and punctuation are ignored. */
function lettersOf(texts: readonly Expression[]): Expression[] {
  const lower = combined([W.lower], texts);
  return costing(4, combined([W.replace], lower, [PUNCTUATION], [constant('')]));
}
