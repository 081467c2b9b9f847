// Proves claims about all the objects of a class, as properties of its driver.
import type { ObjectClaim } from '../../../code/analysis/induction/driver.js';
import type { Refutation } from '../../../code/analysis/proposal.js';
import type { ProblemInput } from '../../../language/index.js';
import type { Bounds, Obstacle } from '../../../language/result.js';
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
  claims: readonly ObjectClaim[],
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
  await job.ask('open', operation);
  const proposal = await job.ask('driverProposal', operation);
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
