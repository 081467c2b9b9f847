import type { Comparison } from '../language/comparison.js';
import type { ProblemInput } from '../language/index.js';
import { withProofs } from './pipeline/code/equivalence.js';
import type { Conclusion } from './pipeline/conclusion.js';
import type { JobContext, SolveOptions } from './pipeline/job.js';
import { operationOf } from './pipeline/load.js';
import { NOTHING, type PipelineSubject, runPipeline } from './pipeline/pipeline.js';

type Compared = Conclusion & { readonly comparison?: Comparison };

/**
 * Compares a function with the old version that the input is `against`. Rejects with
 * `ProblemError` if a version does not parse, or if neither has the function.
 */
export function compare(input: ProblemInput, options: SolveOptions = {}): Promise<Comparison> {
  async function load(job: JobContext): Promise<PipelineSubject<Comparison, Compared>> {
    const operation = operationOf({ ...input, language: 'typescript' }, job.seed);
    job.checker.warmUp();
    return {
      propose: async () => [await job.ask('compare', operation)],
      // If time runs out during the proofs, this verdict stands.
      prove: async (comparison) => ({ ...NOTHING, comparison }),
      conclude: async ([{ comparison }]) => ({
        ...NOTHING,
        comparison: comparison && (await withProofs(comparison, operation, job)),
      }),
    };
  }
  return runPipeline(options, load, (conclusion: Compared, job): Comparison => {
    const { comparison, stopped } = conclusion;
    if (comparison) return comparison;
    const isLate = stopped && job.reasonFor(stopped) === 'timeout';
    const reason = isLate ? 'the time ran out' : `the comparison stopped: ${stopped?.reason}`;
    const { file = 'problem', function: name = '' } = input;
    return { file, line: 1, function: name, verdict: 'unchecked', reason };
  });
}
