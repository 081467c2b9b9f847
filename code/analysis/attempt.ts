import { ProblemError } from '../../language/index.js';

/** Gives a fault of the text as a value. */
export function attempt<Result>(read: () => Result): Result | ProblemError {
  try {
    return read();
  } catch (error) {
    if (error instanceof ProblemError) return error;
    throw error;
  }
}
