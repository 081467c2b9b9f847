import type { Decider, ExampleFilter } from '../../checker/decider.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import type { Unknown } from '../../solver.js';

/** The search for a hull cannot go on. Its question gets this answer, and passes to the next strategy. */
export class Stuck extends Error {
  constructor(
    readonly answer: Unknown,
    /** Whether the reason is about the problem, and not about z3. */
    readonly isAboutProblem = false,
  ) {
    super(answer.reason);
  }
}

/** The example, or nothing if there is none. Throws `Stuck` if that is not known. */
export function exampleWith(decider: Decider, filter: ExampleFilter): PooledExample | undefined {
  const answer = decider.find(filter);
  if (answer.kind === 'unknown') throw new Stuck(answer);
  return answer.kind === 'found' ? answer.value : undefined;
}
