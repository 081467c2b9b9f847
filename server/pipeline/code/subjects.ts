// What can be asked of a function. The reader proposes and falsifies, on real calls.
import { awaitsProof, type OperationSpec, type Proposal } from '../../../code/analysis/proposal.js';
import { Interruption } from '../../../code/reader/process.js';
import type { ProblemInput } from '../../../language/index.js';
import type { Assessment } from '../../../language/result.js';
import { heldIn, holds, isRefuted, reportedIn } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { operationOf } from '../load.js';
import type { PipelineSubject } from '../pipeline.js';
import {
  type CodeConclusion,
  ModelProver,
  USUAL_EFFORT,
  unproved,
  withoutModel,
} from './prover.js';

/** Each round learns a solver's counterexamples to the one before, such as a rare input. */
const CONTRACT_ROUNDS = 3;
const IMPLICANT_ROUNDS = 5;
const EFFORT_EACH = 0.15;

type CodeSubject = PipelineSubject<Proposal, CodeConclusion>;

async function open(
  input: ProblemInput,
  job: JobContext,
  options?: Partial<OperationSpec>,
): Promise<ModelProver> {
  const operation = { ...operationOf(input, job.seed), ...options };
  await job.ask('open', operation);
  return new ModelProver(job, operation);
}

/** The contract: found on the function's calls, and then proved as far as can be. */
export async function loadContract(
  input: ProblemInput,
  job: JobContext,
  isInClass?: boolean,
): Promise<CodeSubject> {
  // A method, `Class.method`, needs the checker only if its class can be translated, which is rare.
  if (!input.function?.includes('.')) job.checker.warmUp();
  const prover = await open(input, job, { isInClass });
  const { operation } = prover;
  return {
    rounds: CONTRACT_ROUNDS,
    propose: async (isFirst) => [await job.ask('propose', operation, isFirst)],
    falsify: () => job.ask('falsify', operation),
    prove: (proposal) =>
      prover.prove(proposal, { isExactWanted: true, effort: effortFor(proposal) }),
    unproved,
    async conclude([first]) {
      const contract = await upToDate(
        withoutDegenerate(first) ?? (await withFallbacks(first, prover)),
        prover,
      );
      const texts = reportedIn(contract).map(({ text }) => text);
      return { ...contract, assessment: await assessmentOf(texts, prover) };
    },
  };
}

/** The proofs stand even if time runs out now. */
async function assessmentOf(
  texts: readonly string[],
  { job, operation }: ModelProver,
): Promise<Assessment | undefined> {
  try {
    return job.signal.aborted ? undefined : await job.ask('assess', operation, texts);
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  }
}

/** A warning in place of the degenerate lines, unless a proof for all inputs shows that the function is so. */
function withoutDegenerate(contract: CodeConclusion): CodeConclusion | undefined {
  const { degeneracy, statuses, warnings } = contract;
  const proved = [...statuses].filter(([, { kind }]) => kind === 'proved');
  if (!degeneracy || proved.some(([one]) => !one.isPrecondition || one.text === 'false'))
    return undefined;
  return {
    ...contract,
    statuses: new Map(proved),
    exact: null,
    throws: [],
    warnings: [...warnings, degeneracy],
  };
}

/** Without the lines that a solver's input for some other line has refuted. */
async function upToDate(
  contract: CodeConclusion,
  { job, operation }: ModelProver,
): Promise<CodeConclusion> {
  if (!contract.model || job.signal.aborted) return contract;
  const outdated = await job.ask('outdated', operation);
  const statuses = [...contract.statuses].filter(
    ([{ text }, status]) => holds(status) || !outdated.candidates.includes(text),
  );
  const throws = contract.throws.filter(({ text }) => !outdated.throws.includes(text));
  return { ...contract, statuses: new Map(statuses), throws };
}

/** If nothing about the outputs is proved, plainer candidates are tried. Only those with a proof stay. */
async function withFallbacks(first: CodeConclusion, prover: ModelProver): Promise<CodeConclusion> {
  const isEnough = heldIn(first.statuses).some(({ isPrecondition }) => !isPrecondition);
  if (!first.model || first.obstacle || isEnough) return first;
  const proposal = await prover.job.ask('fallbacks', prover.operation);
  const proved = await prover.prove(proposal, { effort: effortFor(proposal) });
  if (proved.obstacle) return withoutModel(first, proved.obstacle);
  const isBounded = [...first.statuses.values()].some(({ kind }) => kind === 'bounded');
  const { statuses, bounds } = isBounded ? await prover.narrowed(proved, first.bounds) : proved;
  const held = [...statuses].filter(([, status]) => holds(status));
  if (held.length === 0) return first;
  return { ...first, statuses: new Map([...first.statuses, ...held]), bounds, exact: null };
}

/** A proof that fails takes all the effort that it is given, so a short contract is given less. */
function effortFor({ candidates }: Proposal): number {
  const count = candidates.filter((one) => awaitsProof(one) && !one.isPrecondition).length;
  return Math.min(USUAL_EFFORT, EFFORT_EACH * (count + 0.5));
}

/**
 * The conditions on the arguments under which a call ends as the input's `when` says. A second
 * proposal, unless a real call refutes it, is their converse: no other call ends so.
 */
export async function loadImplicants(input: ProblemInput, job: JobContext): Promise<CodeSubject> {
  job.checker.warmUp();
  const prover = await open(input, job);
  const isSound = ({ statuses }: CodeConclusion) => [...statuses.values()].every(holds);
  return {
    rounds: IMPLICANT_ROUNDS,
    propose: () => job.ask('implicants', prover.operation),
    prove: (proposal) => prover.prove(proposal),
    unproved,
    async conclude([first, converse]) {
      const conditions = converse?.obstacle ? withoutModel(first, converse.obstacle) : first;
      if (isRefuted(conditions)) return conditions;
      if (!converse || isRefuted(converse)) return { ...conditions, exact: false };
      // Without conditions, the converse says that no call ends so.
      const [status] = converse.statuses.values();
      const known = holds(status) ? status.kind : first.isRun ? 'tested' : undefined;
      const never = first.candidates.length === 0 ? known : undefined;
      if (!isSound(conditions) || !isSound(converse)) return { ...conditions, never };
      const joint = await prover.narrowed(conditions, converse.bounds);
      return isSound(joint) ? { ...joint, exact: true, never } : conditions;
    },
  };
}

/** The user's property, as the one candidate. */
export async function loadCodeCheck(
  input: ProblemInput,
  text: string,
  job: JobContext,
): Promise<CodeSubject> {
  const prover = await open(input, job, { claims: [text] });
  return {
    propose: async () => [await job.ask('examine', prover.operation, text)],
    prove: (proposal) => prover.prove(proposal),
  };
}
