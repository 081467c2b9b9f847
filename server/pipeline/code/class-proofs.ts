// Proves claims about all the objects of a class, as properties of its driver.
import type { ContractLine } from '../../../code/analysis/induction/contracts.js';
import type { ObjectClaim } from '../../../code/analysis/induction/driver.js';
import type { Refutation } from '../../../code/analysis/proposal.js';
import { Interruption } from '../../../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { Bounds, Obstacle, Result } from '../../../language/result.js';
import { holds, type ProofStatus, within } from '../conclusion.js';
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
  const { source, file, files, onDisk, absent, maxSize, numbers, language } = given;
  const input = {
    source,
    file,
    files,
    onDisk,
    absent,
    maxSize,
    numbers,
    language,
    projectCalls: false,
  };
  const driver = await job.ask('driver', input, name, claims);
  if ('obstacle' in driver) return { ...nothing, ...driver };
  if (driver.numbers.length === 0) return nothing;

  const operation = { ...operationOf(driver.input, job.seed), isDriver: true, isBrief: true };
  const proposal = await job
    .ask('open', operation)
    .then(() => job.ask('driverProposal', operation))
    .catch((error) => {
      if (error instanceof ProblemError) return error;
      throw error;
    });
  if (proposal instanceof ProblemError)
    return { ...nothing, obstacle: { kind: 'untranslatable', text: proposal.message } };
  const effort = EFFORT + EFFORT_EACH * driver.numbers.length;
  const found = await new ModelProver(job, operation).prove(proposal, { effort });
  for (const [i, number] of driver.numbers.entries()) {
    const status = found.statuses.get(proposal.candidates[i]) ?? statuses[number];
    statuses[number] = status;
    if (status.kind !== 'refuted') continue;
    const call = await job.ask('sequence', number, status.counterexample.counterexample);
    const counterexample = { call, outcome: 'makes it false', counterexample: {} };
    statuses[number] = { ...status, counterexample };
  }
  const obstacle = found.obstacle && { kind: found.obstacle.kind, text: found.obstacle.text };
  if (!statuses.some(holds)) return { ...nothing, obstacle };
  const isBounded = statuses.some(({ kind }) => kind === 'bounded');
  return {
    statuses,
    bounds: isBounded ? within(found.bounds, { sized: ['the calls that make an object'] }) : null,
    assumptions: [...driver.assumptions, ...found.assumptions],
  };
}

/** The contracts of a class's methods, with the mark of each line that its driver proves. */
export async function withProofs(
  job: JobContext,
  input: ProblemInput,
  name: string,
  contracts: ReadonlyMap<string, Result>,
): Promise<ReadonlyMap<string, Result>> {
  const entries = [...contracts].flatMap(([method, { tested = [] }]) =>
    tested.map((entry) => ({ method, entry })),
  );
  const lines = entries.map(({ method, entry }) => ({ method, typescript: entry.typescript }));
  const proofs = await proveClaims(job, input, name, lines).catch((error) => {
    if (!(error instanceof Interruption)) throw error;
  });
  if (!proofs) return contracts;
  const statuses = new Map(entries.map(({ entry }, i) => [entry, proofs.statuses[i]]));
  const marked = (contract: Result): Result => {
    const { obstacle, tested = [], assumptions = [], ...rest } = contract;
    const held = tested.flatMap((entry) => {
      const status = statuses.get(entry);
      return holds(status) ? { smtlib: '', ...entry, soundness: status.kind } : [];
    });
    if (held.length === 0) return { ...contract, obstacle: proofs.obstacle ?? obstacle };
    return {
      ...rest,
      status: rest.status === 'tested' ? 'best' : rest.status,
      properties: [...rest.properties, ...held],
      tested: tested.filter((entry) => !holds(statuses.get(entry))),
      bounds: held.some(({ soundness }) => soundness === 'bounded') ? proofs.bounds : null,
      assumptions: [...new Set([...assumptions, ...proofs.assumptions])],
    };
  };
  return new Map([...contracts].map(([method, contract]) => [method, marked(contract)]));
}
