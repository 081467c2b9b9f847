import { Judge, ProblemError, parseProblem } from '../../language/index.js';

export const GRAMMAR = '(grammar ((B Bool)) ((B Bool (true))))';

/** A problem with these commands, and a query and a grammar that say nothing. */
export function problemWith(commands: string, files?: Record<string, string>) {
  return parseProblem({ source: `${commands}\n(query true)\n${GRAMMAR}`, file: 'p.tight', files });
}

/** The outcome of a closed term of any sort. */
export function outcomeOf(term: string, commands = '') {
  const problem = problemWith(commands);
  const [value] = problem.parseProperty(`(let ((it ${term})) true)`).args;
  return new Judge(problem).evaluate(value, []);
}

export function errorOf(action: () => unknown): ProblemError {
  try {
    action();
  } catch (error) {
    if (error instanceof ProblemError) return error;
    throw error;
  }
  throw new Error('expected a ProblemError');
}
