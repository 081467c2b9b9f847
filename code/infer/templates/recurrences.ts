import { isSubset } from '../../../search/bits.js';
import type { Hints } from '../hints.js';
import type { RowTable } from '../search/table.js';
import { holdsOn } from '../vocabulary/evaluate.js';
import {
  constant,
  type Expression,
  freeNames,
  isUseOf,
  type Name,
  priced,
  rewritten,
  tryApply,
  Use,
  withoutRepeats,
} from '../vocabulary/expression.js';
import { callWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { isSequence, sameType } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import { combined, costing, isNumber, ONE, type Templates, TWO, ZERO } from './template.js';

const CALL_COST = 3;
const MOST_SINGLE_STEPS = 4;

/** Calls of the function on other arguments. */
export function selfCallsOf(self: Name, parameters: readonly Expression[], hints: Hints) {
  const [word] = self.shape.kind === 'function' ? callWords(self.shape, true) : [];
  /** The call in which these parameters have other arguments. */
  const callWith = (...changes: [Expression, Expression][]) => {
    const args = parameters.map((one) => new Map(changes).get(one) ?? one);
    const call = word && changes.length > 0 && tryApply(word, [self, ...args]);
    return call ? [priced(call, CALL_COST)] : [];
  };
  const required = parameters.filter(
    (one) => !hints.defaults.some((given) => isUseOf(given, W.equal) && given.args[0] === one),
  );
  const sequences = required.filter(({ shape }) => isSequence(shape));
  const moving = required.map(stepsFrom).filter((steps) => steps.length > 0);
  const firsts = moving.map(([step]) => step);
  // A number beside a list is more often a setting than a count.
  const ofList = sequences.length === 1 && moving.length > 1 ? stepsFrom(sequences[0]) : [];
  const singles = (moving.length > 1 ? firsts : moving.flat()).slice(0, MOST_SINGLE_STEPS);
  const stepped = (...steps: typeof firsts) =>
    callWith(...steps.map((step): [Expression, Expression] => [step.args[0], step]));
  /** One argument is a step smaller, or the first two are. The code's own calls are among them. */
  const calls = withoutRepeats([
    ...[...ofList, ...singles].flatMap((step) => stepped(step)),
    ...(moving.length > 1 ? stepped(...firsts.slice(0, 2)) : []),
    ...hints.terms.filter(({ uses }) => uses & Use.self),
  ]);
  const ends = [...combined([W.at], sequences, [ZERO]), ...combined([W.last], sequences)];
  /** What a recurrence is made of: the calls, and the elements that they leave out. */
  const leaves = [...calls, ...costing(1.5, ends)];
  return { calls, leaves, required, sequences, callWith };
}

export interface RecurrenceOperands extends ReturnType<typeof selfCallsOf> {
  readonly result: Expression;
  /** The subjects and their measures. */
  readonly measures: readonly Expression[];
  readonly table: RowTable;
}

export const RECURRENCES: Templates<RecurrenceOperands> = {
  /** A measure of the result is no worse than on a part of the input, as with any optimum. */
  monotone({ calls, sequences, result, measures }) {
    const parts = sequences.length > 0 ? calls.filter(({ cost }) => cost === CALL_COST) : [];
    return compared([W.atLeast, W.atMost], result, measures, parts);
  },
  /** The result, or its length, is the same with two arguments exchanged or the lists reversed. */
  symmetry({ required, callWith, result, table }) {
    const [a, b] = required;
    const backwards = combined([W.reverse], required);
    const calls = costing(CALL_COST + 1, [
      ...(b && sameType(a.shape, b.shape) ? callWith([a, b], [b, a]) : []),
      ...callWith(...backwards.map((one): [Expression, Expression] => [one.args[0], one])),
    ]);
    const measures = [result, ...combined([W.length], [result])];
    return compared([W.equal], result, measures, calls).filter((one) => holdsOn(table.rows, one));
  },
  /** A second call changes nothing, as with any normal form. */
  idempotence({ required: [first], callWith, result, table }) {
    const isAlready = combined([W.equal], [result], first ? [first] : []);
    const calls = isAlready.some((one) => !holdsOn(table.rows, one))
      ? callWith([first, result])
      : [];
    return combined([W.equal], calls, [result]).filter((one) => holdsOn(table.rows, one));
  },
};

/** Each number that is read off the result, against the same of each call. */
function compared(
  words: readonly Word[],
  result: Expression,
  measures: readonly Expression[],
  calls: readonly Expression[],
): Expression[] {
  const own = measures.filter(
    (one) => isNumber(one) && [...freeNames(one)].every((name) => name === result),
  );
  return own.slice(0, 3).flatMap((measure) =>
    calls.flatMap((call) => {
      const other = rewritten(measure, (part) => (part === result ? call : undefined));
      return combined(words, [measure], [priced(other, measure.cost + call.cost)]);
    }),
  );
}

function stepsFrom(one: Expression) {
  return [
    ...combined([W.minus], [one], [ONE, TWO]),
    ...combined([W.floorQuotient], [one], [TWO]),
    ...combined([W.drop], [one], [ONE]),
    ...combined([W.slice], [one], [ZERO], [constant(-1)]),
  ];
}

export function isCallOfSelf(term: Expression): boolean {
  return (
    term.kind === 'application' && term.args[0]?.kind === 'name' && term.args[0].uses === Use.self
  );
}

/**
 * That a step in a number changes nothing says little, and is often an accident. So does any
 * equation that would be as true with the result in place of each call, such as `r = 2a - b`.
 */
export function isTrivialRecurrence(
  equation: Expression,
  result: Expression,
  table: RowTable,
): boolean {
  const isStep = (part: Expression) =>
    part.kind === 'application' &&
    isCallOfSelf(part) &&
    part.args.some((arg) => isUseOf(arg, W.minus, W.floorQuotient));
  const flat = rewritten(equation, (part) => (isStep(part) ? result : undefined));
  return flat !== equation && isSubset(table.where(equation), table.where(flat));
}
