import { ProblemError } from '../../language/index.js';

/** Gives nothing if a text is faulty, or an evaluation does not end. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}
