import type { RecheckReply, RecheckRequest, StatementStatus } from '../../code/analysis/recheck.js';
import { Interruption } from '../../code/reader/process.js';
import type { NumberOptions } from '../../code/runtime/calls/number-reading.js';
import { tellsOfCrash } from '../../solvers/process/ending.js';
import { withProofsOfMethod } from '../pipeline/code/class-proofs.js';
import {
  type CodeConclusion,
  type ModelProofOptions,
  ModelProver,
} from '../pipeline/code/prover.js';
import { causeOf, holds, isCancelled } from '../pipeline/conclusion.js';
import type { JobContext } from '../pipeline/job.js';
import { operationOf } from '../pipeline/load.js';
import { isUnfinished, runPipeline } from '../pipeline/pipeline.js';
import { inputFor, type ProjectContext } from './context.js';
import { isWeaker, type Mark, type Section } from './format/snapshot.js';
import type { ProjectFunction } from './inventory.js';
import { recheckLaws } from './laws.js';
import { isUpheld, type LineOutcome, type Recheck } from './outcomes.js';

/** Holds a function to its section. What was only ever tested would not be proved now either. */
export function recheckSection(
  context: ProjectContext,
  target: ProjectFunction,
  section: Section,
  extras: Pick<RecheckRequest, 'wants' | 'isAssessed'> = {},
): Promise<Recheck> {
  if (section.subject) return recheckLaws(context, target, section.lines);
  const { name, parameters, lines, fractional, alsoFractional } = section;
  const statements = lines.map(({ kind, text, errors, mark, isOwn, holdsOnFractions }) => ({
    kind,
    text,
    errors,
    holdsOnFractions,
    wantsProof: kind === 'ensures' && (isOwn || mark !== 'tested'),
  }));
  // A refactoring must not change what is taken for a number.
  return recheck(
    context,
    target,
    { name, parameters, statements, ...extras, alsoFractional },
    fractional === 'all' ? { numbers: 'real' } : { fractional },
    lines.map(({ mark }) => mark),
  );
}

/**
 * Tests each statement, and proves those that ask for it, with no more effort than the `expected`
 * marks need. Rejects as `failureOf` expects.
 */
export function recheck(
  context: ProjectContext,
  target: ProjectFunction,
  request: RecheckRequest,
  { numbers, fractional }: Pick<NumberOptions, 'numbers' | 'fractional'>,
  expected: readonly (Mark | undefined)[] = [],
): Promise<Recheck> {
  const { workers, settings, timeoutSeconds } = context;
  const isOnlyTested = !request.statements.some(({ wantsProof }) => wantsProof);
  const input = { ...inputFor(context, target), numbers };
  // A line that has a mark has passed the full falsification, and the same calls need not all be made again.
  const isBrief =
    !request.wants && request.statements.every(({ kind }, i) => kind !== 'ensures' || expected[i]);
  const claims = request.isReadBack ? undefined : request.statements.map(({ text }) => text);
  const operation = {
    ...operationOf(input, settings.seed),
    isOnlyTested,
    isBrief,
    fractional,
    claims,
  };
  const isShort = (outcome: LineOutcome, i: number): boolean =>
    isUpheld(outcome) &&
    outcome.candidate !== undefined &&
    isWeaker(outcome.mark, expected[i] ?? 'proved');
  async function load(job: JobContext) {
    // A read-back goes on with the calls of the search that came before it.
    if (!request.isReadBack) await job.ask('open', operation);
    const prover = new ModelProver(job, operation);
    async function prove({ statuses, proposal, reads, ...reading }: RecheckReply) {
      context.cache.addReads(target.file, target.memo, reads);
      const attempt = async (options?: ModelProofOptions) => {
        const own = await prover.prove(proposal, options);
        const conclusion = isOnlyTested ? own : await withProofsOfMethod(job, input, own);
        const outcomes = statuses.map((status) => outcomeOf(status, conclusion));
        return { ...conclusion, recheck: { ...reading, outcomes, findings: proposal.findings } };
      };
      // An induction that fails takes all its effort, and it has failed on these before.
      const onlyBounded = statuses.flatMap(({ candidate = -1 }, i) =>
        isBrief && expected[i] === 'bounded' ? (proposal.candidates[candidate] ?? []) : [],
      );
      const first = await attempt({ isModest: true, onlyBounded });
      return first.recheck.outcomes.some(isShort) ? attempt() : first;
    }
    return { propose: async () => [await job.ask('recheck', operation, request)], prove };
  }
  return workers.use(({ reader, checker }) => {
    const options = {
      reader,
      checker,
      seed: settings.seed,
      timeoutSeconds,
      signal: workers.signal,
    };
    return runPipeline(options, load, (conclusion) => {
      if (isUnfinished(conclusion)) throw new Interruption(conclusion.stopped);
      return conclusion.recheck;
    });
  });
}

function outcomeOf(tested: StatementStatus, conclusion: CodeConclusion): LineOutcome {
  const status = conclusion.statuses.get(conclusion.candidates[tested.candidate ?? -1]);
  if (!status) return { ...tested, mark: 'tested' };
  if (holds(status)) return { ...tested, mark: status.kind };
  if (status.kind === 'refuted')
    return { ...tested, mark: 'tested', refutation: status.counterexample };
  // A proof that was cut short might have found a counterexample.
  if (status.kind === 'unknown' && (isCancelled(status) || tellsOfCrash(status.reason)))
    throw new Interruption(status);
  const why = conclusion.obstacle?.text ?? `it ${causeOf(status)}`;
  return { ...tested, mark: 'tested', obstacle: why };
}
