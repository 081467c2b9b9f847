// Puts questions about a function's model to the solvers.
import type {
  CandidateProperty,
  ModelSource,
  OperationSpec,
  Refutation,
} from '../../../code/analysis/proposal.js';
import { ProblemError, parseProblem, type Variable } from '../../../language/index.js';
import { type Unknown, unknown } from '../../../solvers/solver.js';
import { exampleCodec } from '../../../solvers/wire/examples.js';
import type { ProofStatus } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { type ProofList, proveAll } from '../solvers/prove.js';
import { Session } from '../solvers/session.js';

const EFFORT = 0.19;
/** For each obligation about a driver, since those have little in common. */
const EFFORT_EACH = 0.04;
/** Of an effort, what samples and higher bounds may take where they matter little. */
export const MODEST_EFFORT = 0.04;
export const MODEST_SHARE = MODEST_EFFORT / EFFORT;

/** The steps that follow the proofs on the model can only weaken these. */
export type Statuses = Map<CandidateProperty, ProofStatus<Refutation>>;

/** What those steps share. */
export interface ProofContext {
  readonly job: JobContext;
  readonly operation: OperationSpec;
  readonly model: ModelSource;
  /** Whether any bounds will do, so that little effort goes into raising them. */
  readonly isModest?: boolean;
}

/** That wherever the `condition` on the inputs holds, the `goal` does, whatever the outputs are. */
export interface InputObligation {
  readonly condition: string;
  /** Absent if the condition must never hold. */
  readonly goal?: string;
}

/** What becomes of each obligation. `source` is a model's declarations, without a query. */
export async function discharge(
  source: string,
  obligations: readonly InputObligation[],
  { deepeningShare, hasInduction }: { deepeningShare: number; hasInduction: boolean },
  { job, operation }: ProofContext,
): Promise<ProofList<unknown>> {
  // The prover follows the loops of a query, so each condition is one.
  const conditions = [...new Set(obligations.map(({ condition }) => condition))];
  const nameOf = (condition: string) => `|condition ${conditions.indexOf(condition)}|`;
  const queries = conditions.map(
    (one) => `(declare-var ${nameOf(one)} Bool)\n(query (= ${nameOf(one)} ${one}))\n`,
  );
  const texts = obligations.map(({ condition, goal }) =>
    goal ? `(or (not ${nameOf(condition)}) ${goal})` : `(not ${nameOf(condition)})`,
  );
  const effort = EFFORT + (operation.isDriver ? EFFORT_EACH * obligations.length : 0);
  const found = await inSession(source + queries.join(''), job, effort, async (session) => {
    const { problem } = session;
    const proofs = await proveAll(session, {
      properties: texts.map((text) => ({ term: problem.parseProperty(text), text })),
      mayMoveBounds: operation.input.maxSize === undefined,
      isExactWanted: false,
      onlyBounded: hasInduction ? [] : [...texts.keys()],
      deepeningShare,
    });
    return forReader(proofs, problem.variables.slice(0, -conditions.length));
  });
  return 'kind' in found ? { statuses: texts.map(() => found), bounds: null, exact: null } : found;
}

/** With each counterexample as the reader takes it: the encoded values of these first variables. */
export function forReader(proofs: ProofList, variables: readonly Variable[]): ProofList<unknown> {
  const { encode } = exampleCodec(variables.map(({ sort }) => sort));
  const statuses = proofs.statuses.map((one) =>
    one.kind === 'refuted'
      ? { ...one, counterexample: encode(one.counterexample.slice(0, variables.length)) }
      : one,
  );
  return { ...proofs, statuses };
}

export function examplesIn({ statuses }: ProofList<unknown>): unknown[] {
  return statuses.flatMap((status) => (status.kind === 'refuted' ? [status.counterexample] : []));
}

/** The text is ours, so a limit that it runs into is no fault of the user's. */
export async function inSession<Found>(
  source: string,
  job: JobContext,
  effort: number,
  work: (session: Session) => Promise<Found>,
): Promise<Found | Unknown> {
  const input = { source };
  try {
    const session = new Session(job, { input, problem: parseProblem(input) }, effort);
    return await work(session).finally(() => session.close());
  } catch (error) {
    if (error instanceof ProblemError) return unknown(error.message);
    throw error;
  }
}
