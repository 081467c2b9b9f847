import type { Comparison } from '../language/comparison.js';
import type { ProblemInput } from '../language/index.js';
import { lawsBrokenBy } from './diff/laws.js';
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
      async conclude([{ comparison: tested }]) {
        const comparison = tested && (await withProofs(tested, operation, job));
        if (comparison?.verdict !== 'differs') return { ...NOTHING, comparison };
        const brokenLaws = await lawsBrokenBy(operation.input, comparison.function, job);
        return {
          ...NOTHING,
          comparison: { ...comparison, ...(brokenLaws.length > 0 && { brokenLaws }) },
        };
      },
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
