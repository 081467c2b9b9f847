import { isSubset } from '../../../solvers/grammar/clauses/bits.js';
import type { Hints } from '../hints.js';
import type { Table } from '../search/table.js';
import {
  apply,
  constant,
  type Expression,
  freeNames,
  isAlike,
  isUseOf,
  type Name,
  priced,
  rewritten,
  tryApply,
  Use,
} from '../vocabulary/expression.js';
import { callWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { isSequence, sameType } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import { combined, ONE, TWO, ZERO } from './views.js';

const CALL_COST = 3;
const MOST_SINGLE_STEPS = 4;

/** The function on smaller arguments, and what is said about those calls. */
export class Recurrences {
  /** One argument is a step smaller, or the first two are. The code's own calls are among them. */
  readonly calls: readonly Expression[];
  private readonly sequences: readonly Expression[];
  /** On a list backwards, or on two like arguments exchanged. */
  private readonly mirrored: readonly Expression[];

  constructor(self: Name, parameters: readonly Name[], hints: Hints) {
    const [word] = self.shape.kind === 'function' ? callWords(self.shape, true) : [];
    const required = parameters.filter(
      (one) => !hints.defaults.some((given) => isUseOf(given, W.equal) && given.args[0] === one),
    );
    this.sequences = required.filter(({ shape }) => isSequence(shape));
    const smaller = parameters.map((one) => (required.includes(one) ? stepsFrom(one) : []));
    const moving = smaller.filter((steps) => steps.length > 0);
    const singly = smaller.flatMap((steps, i) =>
      steps
        .slice(0, moving.length > 1 ? 1 : undefined)
        .map((step) => (parameters as readonly Expression[]).with(i, step)),
    );
    const jointly = parameters.map((one, i) =>
      moving.slice(0, 2).includes(smaller[i]) ? smaller[i][0] : one,
    );
    // A number beside a list is more often a setting than a count.
    const isMixed = this.sequences.length === 1 && moving.length > 1;
    const choices = isMixed
      ? stepsFrom(this.sequences[0]).map((step) =>
          parameters.map((one) => (one === this.sequences[0] ? step : one)),
        )
      : [];
    const made = [
      ...choices,
      ...singly.slice(0, MOST_SINGLE_STEPS),
      ...(moving.length > 1 ? [jointly] : []),
    ]
      .flatMap((args) => (word && tryApply(word, [self, ...args])) || [])
      .map((call) => priced(call, CALL_COST));
    const [first, second] = required;
    const isPair = second !== undefined && sameType(first.shape, second.shape);
    const backwards = parameters.map(
      (one) => (required.includes(one) && tryApply(W.reverse, [one])) || one,
    );
    this.mirrored = [
      ...(isPair
        ? [parameters.map((one) => (one === first ? second : one === second ? first : one))]
        : []),
      ...(backwards.some((arg) => isUseOf(arg, W.reverse)) ? [backwards] : []),
    ]
      .flatMap((args) => (word && tryApply(word, [self, ...args])) || [])
      .map((call) => priced(call, CALL_COST + 1));
    this.calls = [...made, ...hints.terms.filter(({ uses }) => uses & Use.self)].filter(
      (call, i, all) => all.findIndex((other) => isAlike(call, other)) === i,
    );
  }

  /** The calls, the elements that they leave out, and the best of the calls. */
  get leaves(): Expression[] {
    const { calls, sequences } = this;
    const own = calls.filter(({ cost, shape }) => cost === CALL_COST && shape.kind === 'number');
    const extremes =
      own.length === 3 && sequences.length > 0
        ? [W.min, W.max].map((word) =>
            priced(
              own.reduce((a, b) => apply(word, a, b)),
              2 * CALL_COST,
            ),
          )
        : [];
    const ends = [...combined([W.at], sequences, [ZERO]), ...combined([W.last], sequences)];
    return [...calls, ...extremes, ...ends.map((end) => priced(end, 1.5))];
  }

  /** The equation where two sequences start alike, and where they do not. */
  byHeads(equation: Expression): Expression[] {
    const [a, b] = combined([W.at], this.sequences, [ZERO]);
    const cases = b && equation.cost <= 10 ? combined([W.equal, W.unequal], [a], [b]) : [];
    return cases.map((heads) => apply(W.implies, priced(heads, 2), equation));
  }

  /** That a step in one argument is a step round a cycle, if the results fill one. */
  cycles(result: Expression, values: readonly unknown[]): Expression[] {
    const seen = new Set(values);
    const isCycle = seen.size > 2 && [...seen.keys()].every((_, i) => seen.has(i));
    const next = combined([W.plus], isCycle ? this.calls : [], [ONE]);
    return combined([W.equal], [result], combined([W.remainder], next, [constant(seen.size)]));
  }

  /** That the result, or its length, does not depend on a direction. */
  symmetries(result: Expression): Expression[] {
    const measures = [result, ...combined([W.length], [result])];
    return compared([W.equal], result, measures, this.mirrored);
  }

  /** That a measure of the result is no worse than that of a part of the input: it is an optimum. */
  comparisons(result: Expression, measures: readonly Expression[]): Expression[] {
    const calls =
      this.sequences.length > 0 ? this.calls.filter(({ cost }) => cost === CALL_COST) : [];
    return compared([W.atLeast, W.atMost], result, measures, calls);
  }
}

/** Each number that is read off the result, against the same of each call. */
function compared(
  words: readonly Word[],
  result: Expression,
  measures: readonly Expression[],
  calls: readonly Expression[],
): Expression[] {
  const own = measures.filter(
    (one) => one.shape.kind === 'number' && [...freeNames(one)].every((name) => name === result),
  );
  return own.slice(0, 3).flatMap((measure) =>
    calls.flatMap((call) => {
      const other = rewritten(measure, (part) => (part === result ? call : undefined));
      return combined(words, [measure], [priced(other, measure.cost + call.cost)]);
    }),
  );
}

function stepsFrom(one: Expression): Expression[] {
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
export function isIdle(equation: Expression, result: Expression, table: Table): boolean {
  const isStep = (part: Expression) =>
    part.kind === 'application' &&
    isCallOfSelf(part) &&
    part.args.some((arg) => isUseOf(arg, W.minus, W.floorQuotient));
  const flat = rewritten(equation, (part) => (isStep(part) ? result : undefined));
  return flat !== equation && isSubset(table.where(equation), table.where(flat));
}
