import type { Derivation } from '../../language/index.js';
import { type Fuel, OutOfFuel } from '../../sygus-templates/fuel.js';
import {
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../sygus-templates/questions.js';
import { type Answer, NONE, type Unknown, unknown } from '../solver.js';

/** One way to answer the two primitives that search the grammar. */
export interface Strategy {
  synthesize(question: SynthesisQuestion): Answer<Derivation>;
  checkPrecision(question: PrecisionQuestion): Answer<Improvement>;
}

/** Puts one question to a strategy. */
export type Ask<T> = (strategy: Strategy) => Answer<T>;

/** No other strategy or solver is to try. */
export function final(reason: string): Unknown {
  return { ...unknown(reason), isFinal: true };
}

/** The answer to a brief question that has no cheap one. */
export const DEFERRED = final('a property was not proved best');

export const isOpen = <T>(answer: Answer<T>): answer is Unknown =>
  answer.kind === 'unknown' && !answer.isFinal;

/** A strategy that treats both kinds of question alike. */
export function strategyOf(answer: <T>(ask: Ask<T>) => Answer<T>): Strategy {
  return {
    synthesize: (question) => answer((strategy) => strategy.synthesize(question)),
    checkPrecision: (question) => answer((strategy) => strategy.checkPrecision(question)),
  };
}

/** Unknown passes a question to the next, unless it is final. */
export function inTurn([first, ...rest]: readonly Strategy[]): Strategy {
  return strategyOf((ask) =>
    rest.reduce((answer, next) => (isOpen(answer) ? ask(next) : answer), ask(first)),
  );
}

export function lazily(make: () => Strategy): Strategy {
  let strategy: Strategy | undefined;
  return strategyOf((ask) => {
    strategy ??= make();
    return ask(strategy);
  });
}

/** Gives all its questions together this many steps. */
export function limited(strategy: Strategy, fuel: Fuel, steps: number): Strategy {
  let left = steps;
  return strategyOf((ask) => {
    const before = fuel.spent;
    try {
      return fuel.within(left, () => {
        fuel.spend(0);
        return ask(strategy);
      });
    } catch (error) {
      if (!(error instanceof OutOfFuel)) throw error;
      return unknown(error.message);
    } finally {
      left -= fuel.spent - before;
    }
  });
}

/**
 * Simple answers first. A property from `quick` is left as it is by a brief question, which
 * only `prover` may then settle.
 */
export class Staged implements Strategy {
  /** Whether the property in hand came from `quick`. */
  private isQuick = false;

  constructor(
    private readonly quick: Strategy,
    private readonly thorough: Strategy,
    private readonly prover?: Strategy,
  ) {}

  synthesize(question: SynthesisQuestion): Answer<Derivation> {
    return this.thorough.synthesize(question);
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    const answer = this.quick.checkPrecision(question);
    if (question.property === TOP) this.isQuick = answer.kind === 'found';
    if (!isOpen(answer)) return answer;
    if (!question.isBrief || !this.isQuick) return this.thorough.checkPrecision(question);
    return this.prover?.checkPrecision(question).kind === 'none' ? NONE : DEFERRED;
  }
}
