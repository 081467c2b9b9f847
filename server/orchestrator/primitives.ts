import type { Answer } from '../../solvers/solver.js';

/**
 * The paper's three primitives. Solvers answer them as `questions.ts` says.
 * A `Formula` is anything that can be known already; a `Property` is of the grammar.
 */
export interface Primitives<Formula, Property extends Formula, Example> {
  /** The property `true`, where the search starts. */
  readonly top: Property;

  /** A property that accepts `positives` and rejects `negatives`. */
  synthesize(
    positives: readonly Example[],
    negatives: readonly Example[],
  ): Promise<Answer<Property>>;

  /** A positive example that the property rejects. */
  checkSoundness(property: Property): Promise<Answer<Example>>;

  /**
   * A negative example that `property` and `context` accept, and a candidate that rejects it too.
   * With `isBrief`, only a cheap answer is wanted.
   */
  checkPrecision(
    property: Property,
    context: readonly Formula[],
    positives: readonly Example[],
    negatives: readonly Example[],
    isBrief?: boolean,
  ): Promise<Answer<{ readonly negative: Example; readonly property: Property }>>;
}
