// Proves claims about all the objects of a class, as properties of its driver.
import type { ContractLine } from '../../../code/analysis/induction/contracts.js';
import type { ObjectClaim } from '../../../code/analysis/induction/driver.js';
import type { Refutation } from '../../../code/analysis/proposal.js';
import { Interruption } from '../../../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { Bounds, Obstacle } from '../../../language/result.js';
import {
  type Conclusion,
  holds,
  type ProofStatus,
  reportedIn,
  type ShownExample,
  type Stated,
  within,
} from '../conclusion.js';
import type { JobContext } from '../job.js';
import { operationOf } from '../load.js';
import { ModelProver } from './prover.js';

const EFFORT = 0.5;
const EFFORT_EACH = 0.06;

export interface ClassProofs {
  /** One for each claim. A refutation's `call` makes the claim's `s` and variables. */
  readonly statuses: readonly ProofStatus<Refutation>[];
  readonly bounds: Bounds | null;
  /** What the claims that hold rest on. */
  readonly assumptions: readonly string[];
  readonly obstacle?: Obstacle;
}

/** It takes the place of the operation that the reader has open. */
export async function proveClaims(
  job: JobContext,
  given: ProblemInput,
  name: string,
  claims: readonly (ObjectClaim | ContractLine)[],
): Promise<ClassProofs> {
  const statuses = claims.map((): ProofStatus<Refutation> => ({ kind: 'unproved', cause: 'term' }));
  const nothing = { statuses, bounds: null, assumptions: [] };
  if (claims.length === 0 || operationOf(given).input.run === false) return nothing;
  const { source, file, files, onDisk, absent, maxSize, language } = given;
  const input = {
    source,
    file,
    files,
    onDisk,
    absent,
    maxSize,
    // As the lines are tested. A fraction would refute a true one.
    numbers: 'integer' as const,
    language,
    projectCalls: false,
  };
  const driver = await job.ask('driver', input, name, claims);
  if ('obstacle' in driver) return { ...nothing, ...driver };
  if (driver.numbers.length === 0) return nothing;

  job.checker.warmUp();
  const operation = { ...operationOf(driver.input, job.seed), isDriver: true, isBrief: true };
  const proposal = await job
    .ask('open', operation)
    .then(() => job.ask('driverProposal', operation))
    .catch(problemOrThrow);
  if (proposal instanceof ProblemError)
    return { ...nothing, obstacle: { kind: 'untranslatable', text: proposal.message } };
  const effort = EFFORT + EFFORT_EACH * driver.numbers.length;
  const found = await new ModelProver(job, operation).prove(proposal, { effort });
  const ofClass = operationOf({ ...input, class: name }, job.seed);
  for (const [i, number] of driver.numbers.entries()) {
    const status = found.statuses.get(proposal.candidates[i]) ?? statuses[number];
    statuses[number] = status;
    if (status.kind !== 'refuted') continue;
    const sequence = await job.ask('sequence', number, status.counterexample.counterexample);
    const claim = claims[number];
    const call =
      'method' in claim || claim.isUnchanged
        ? await job.ask('refutingCalls', ofClass, number, sequence).catch(problemOrThrow)
        : sequence;
    statuses[number] =
      typeof call === 'string'
        ? { ...status, counterexample: { call, outcome: 'makes it false', counterexample: {} } }
        : { kind: 'unproved', cause: 'term' };
  }
  const obstacle = found.obstacle && { kind: found.obstacle.kind, text: found.obstacle.text };
  if (!statuses.some(holds)) return { ...nothing, obstacle };
  const isBounded = statuses.some(({ kind }) => kind === 'bounded');
  return {
    statuses,
    bounds: isBounded ? within(found.bounds, { sized: ['the calls that make an object'] }) : null,
    assumptions: found.assumptions,
  };
}

function problemOrThrow(error: unknown): ProblemError {
  if (error instanceof ProblemError) return error;
  throw error;
}

/** Those that are printed without a proof, given the conclusions about a class's methods by name. */
export function testedLinesIn(conclusions: ReadonlyMap<string, Conclusion>) {
  return [...conclusions].flatMap(([method, conclusion]) =>
    reportedIn(conclusion)
      .filter((candidate) => !holds(conclusion.statuses.get(candidate)))
      .map((candidate) => ({ method, candidate, typescript: candidate.typescript ?? '' })),
  );
}

/** The conclusions about a class's methods, by name, with what its driver shows of their tested lines. */
export async function withMethodProofs<Concluded extends Conclusion>(
  job: JobContext,
  input: ProblemInput,
  name: string,
  conclusions: ReadonlyMap<string, Concluded>,
): Promise<ReadonlyMap<string, Concluded>> {
  const lines = testedLinesIn(conclusions);
  const claims = lines.map(({ method, typescript }) => ({ method, typescript }));
  const proofs = await proveClaims(job, input, name, claims).catch((error) => {
    if (!(error instanceof Interruption)) throw error;
  });
  if (!proofs) return conclusions;
  const marked = (method: string, conclusion: Concluded): Concluded => {
    const found = lines.flatMap((line, i) =>
      line.method === method && tellsOfLine(proofs.statuses[i])
        ? [[line.candidate, proofs.statuses[i]] as const]
        : [],
    );
    const kinds = found.flatMap(([, status]) => (holds(status) ? status.kind : []));
    return {
      ...conclusion,
      statuses: new Map<Stated, ProofStatus<ShownExample>>([...conclusion.statuses, ...found]),
      obstacle: proofs.obstacle ?? (found.length > 0 ? undefined : conclusion.obstacle),
      bounds: within(conclusion.bounds, kinds.includes('bounded') ? proofs.bounds : null),
      assumptions: [
        ...(conclusion.assumptions ?? []),
        ...(kinds.length > 0 ? proofs.assumptions : []),
      ],
    };
  };
  return new Map([...conclusions].map(([method, one]) => [method, marked(method, one)]));
}

function tellsOfLine(status: ProofStatus<unknown>): boolean {
  return status.kind !== 'unproved' || status.cause !== 'term';
}

/** The same for the input's `function`, if that is a method and is asked about all its calls. */
export async function withProofsOfMethod<Concluded extends Conclusion>(
  job: JobContext,
  input: ProblemInput,
  conclusion: Concluded,
): Promise<Concluded> {
  const [name, method] = input.function?.split('.') ?? [];
  const isNarrowed = (input.given ?? input.when ?? input.vocabulary) !== undefined;
  if (!method || isNarrowed || input.numbers === 'real' || job.signal.aborted) return conclusion;
  const proved = await withMethodProofs(job, input, name, new Map([[method, conclusion]]));
  return proved.get(method) ?? conclusion;
}
