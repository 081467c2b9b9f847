import type { Derivation } from '../../language/index.js';
import { type Fuel, OutOfFuel } from '../../sygus-templates/fuel.js';
import {
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../sygus-templates/questions.js';
import { type Answer, type Unknown, unknown } from '../solver.js';

/** Answers CheckPrecision. If it offers only sound properties, none needs repair by Synthesize. */
export interface Improver {
  checkPrecision(question: PrecisionQuestion): Answer<Improvement>;
  synthesize?(question: SynthesisQuestion): Answer<Derivation>;
}

/** One way to answer the two primitives that search the grammar. */
export type Strategy = Required<Improver>;

/** Puts one question to a strategy. */
type Ask<T> = (strategy: Improver) => Answer<T>;

export const UNPROVED = unknown('no proof was found that the grammar has nothing stronger');
export const ENDLESS_CHAIN = unknown(
  'the properties keep getting stronger, so there may be no best one',
);

/** No other strategy or solver is to try. */
export function final(reason: string): Unknown {
  return { ...unknown(reason), isFinal: true };
}

/** The answer to a brief question that has no cheap one. */
export const DEFERRED = final('a property was not proved best');

const isOpen = <T>(answer: Answer<T>): answer is Unknown =>
  answer.kind === 'unknown' && !answer.isFinal;

/** A strategy that treats both kinds of question alike. */
export function strategyOf(answer: <T>(ask: Ask<T>) => Answer<T>): Strategy {
  return {
    synthesize: (question) => answer((strategy) => strategy.synthesize?.(question) ?? UNPROVED),
    checkPrecision: (question) => answer((strategy) => strategy.checkPrecision(question)),
  };
}

/** Unknown passes a question to the next, unless it is final. */
export function inTurn(...strategies: readonly (Improver | undefined)[]): Strategy {
  const [first, ...rest] = strategies.filter((strategy) => strategy !== undefined);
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
export function limited(strategy: Improver, fuel: Fuel, steps: number): Strategy {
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
export function staged(quick: Improver, thorough: Strategy, prover?: Improver): Strategy {
  /** Whether the property in hand came from `quick`. */
  let isQuick = false;
  return {
    synthesize: (question) => thorough.synthesize(question),
    checkPrecision(question) {
      const answer = quick.checkPrecision(question);
      if (question.property === TOP) isQuick = answer.kind === 'found';
      if (!isOpen(answer)) return answer;
      if (!question.isBrief || !isQuick) return thorough.checkPrecision(question);
      const proof = prover?.checkPrecision(question);
      return proof?.kind === 'none' ? proof : DEFERRED;
    },
  };
}
