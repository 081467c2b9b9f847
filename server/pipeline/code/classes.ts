// What can be asked of a class. The reader proposes and falsifies, on sequences of real calls.
import type { CandidateLaw, ClassProposal } from '../../../code/analysis/classes/analysis.js';
import type { Refutation } from '../../../code/analysis/proposal.js';
import type { ProblemInput } from '../../../language/index.js';
import type { Conclusion, ProofStatus } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { operationOf } from '../load.js';
import type { PipelineSubject } from '../pipeline.js';
import { proveClaims } from './class-proofs.js';

export type ClassConclusion = Conclusion & Partial<ClassProposal>;

/** The name of the class that the input is about, if it is about one. */
export async function classNamedBy(input: ProblemInput, job: JobContext): Promise<string | null> {
  const mayBeClass =
    input.class !== undefined || (!input.function && /\bclass\b/.test(input.source));
  return mayBeClass ? job.ask('className', input) : null;
}

/** Its invariants and laws, or else the user's lines about it. */
export function loadClass(
  input: ProblemInput,
  job: JobContext,
  texts?: readonly string[],
): PipelineSubject<ClassProposal, ClassConclusion> {
  const operation = operationOf(input, job.seed);
  return {
    propose: async () => [
      await (texts ? job.ask('examineLaws', operation, texts) : job.ask('proposeLaws', operation)),
    ],
    // If time runs out during the proofs, the lines stand as tested.
    async prove(proposal) {
      const statuses = new Map(proposal.candidates.map((one) => [one, untried(one)]));
      return { ...proposal, statuses, bounds: null, exact: null };
    },
    async conclude([tested]) {
      const { name = '', candidates = [], assumptions = [] } = tested;
      const open = candidates.filter(({ claim, refutation }) => claim && !refutation);
      const proofs = await proveClaims(
        job,
        input,
        name,
        open.flatMap(({ claim }) => claim ?? []),
      );
      const statuses = new Map(tested.statuses);
      for (const [i, candidate] of open.entries()) statuses.set(candidate, proofs.statuses[i]);
      return {
        ...tested,
        ...proofs,
        statuses,
        assumptions: [...assumptions, ...proofs.assumptions],
      };
    },
  };
}

function untried({ refutation }: CandidateLaw): ProofStatus<Refutation> {
  return refutation
    ? { kind: 'refuted', counterexample: refutation }
    : { kind: 'unproved', cause: 'term' };
}
