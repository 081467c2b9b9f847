import type { Derivation, Example } from '../../language/index.js';
import type { Answer } from '../../solvers/solver.js';
import type { Formula, Improvement } from '../../sygus-templates/questions.js';

/** The paper's three primitives. Solvers answer them as `questions.ts` says. */
export interface Primitives {
  /** A property that accepts `positives` and rejects `negatives`. */
  synthesize(
    positives: readonly Example[],
    negatives: readonly Example[],
  ): Promise<Answer<Derivation>>;

  /** A positive example that the property rejects. */
  checkSoundness(property: Derivation): Promise<Answer<Example>>;

  /**
   * A negative example that `property` and `context` accept, and a candidate that rejects it too.
   * With `isBrief`, only a cheap answer is wanted.
   */
  checkPrecision(
    property: Derivation,
    context: readonly Formula[],
    positives: readonly Example[],
    negatives: readonly Example[],
    isBrief?: boolean,
  ): Promise<Answer<Improvement>>;
}
