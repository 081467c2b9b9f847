// Puts questions about a function's model to the solvers.
import type { Assignment, Inputs } from '../../code/analysis/draft.js';
import { ProblemError, parseProblem, type Variable } from '../../language/index.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
import { exampleCodec } from '../../solvers/wire/examples.js';
import { type Outcomes, outcomesOf } from '../solve/ruling.js';
import { type Session, withSession } from '../solve/session.js';
import type { Job } from './job.js';

/** Of an effort, what samples and higher bounds may take where they matter little. */
export const MODEST_EFFORT = 0.04;

/** What the steps that follow the proofs of one draft share. */
export interface ProofContext {
  readonly job: Job;
  readonly assignment: Assignment;
  readonly inputs: Inputs;
  readonly mayMoveBounds: boolean;
  /** Whether any bounds will do, so that little effort goes into raising them. */
  readonly isModest: boolean;
}

/** That wherever the `condition` on the inputs holds, the `duty` does, whatever the outputs are. */
export interface Obligation {
  readonly condition: string;
  /** Absent if the condition must never hold. */
  readonly duty?: string;
}

export interface Attempt {
  /** A model's declarations, without a query. */
  readonly source: string;
  readonly effort: number;
  readonly deepeningShare: number;
  /** Whether to do without induction. */
  readonly isBounded: boolean;
}

/** What becomes of each obligation. A counterexample is as the reader takes it. */
export async function discharge(
  obligations: readonly Obligation[],
  { source, effort, deepeningShare, isBounded }: Attempt,
  { job, mayMoveBounds }: ProofContext,
): Promise<Outcomes<unknown>> {
  // The prover follows the loops of a query, so each condition is one.
  const conditions = [...new Set(obligations.map(({ condition }) => condition))];
  const nameOf = (condition: string) => `|condition ${conditions.indexOf(condition)}|`;
  const queries = conditions.map(
    (one) => `(declare-var ${nameOf(one)} Bool)\n(query (= ${nameOf(one)} ${one}))\n`,
  );
  const texts = obligations.map(({ condition, duty }) =>
    duty ? `(or (not ${nameOf(condition)}) ${duty})` : `(not ${nameOf(condition)})`,
  );
  const found = await inSession(source + queries.join(''), job, effort, async (session) => {
    const { problem } = session;
    const outcomes = await outcomesOf(session, {
      properties: texts.map((text) => ({ term: problem.parseProperty(text), text })),
      mayMoveBounds,
      isExactWanted: false,
      onlyBounded: isBounded ? [...texts.keys()] : [],
      deepeningShare,
    });
    return forWire(outcomes, problem.variables.slice(0, -conditions.length));
  });
  return 'kind' in found ? { each: texts.map(() => found), bounds: null, exact: null } : found;
}

/** With each counterexample as the reader takes it: the values of these first variables. */
export function forWire(outcomes: Outcomes, variables: readonly Variable[]): Outcomes<unknown> {
  const { encode } = exampleCodec(variables.map(({ sort }) => sort));
  const each = outcomes.each.map((one) =>
    one.kind === 'found' ? { ...one, value: encode(one.value.slice(0, variables.length)) } : one,
  );
  return { ...outcomes, each };
}

export function examplesIn({ each }: Outcomes<unknown>): unknown[] {
  return each.flatMap((outcome) => (outcome.kind === 'found' ? [outcome.value] : []));
}

/** The text is ours, so a limit that it runs into is no fault of the user's. */
export async function inSession<Found>(
  source: string,
  job: Job,
  effort: number,
  work: (session: Session) => Promise<Found>,
): Promise<Found | Unknown> {
  const input = { source };
  try {
    const problem = parseProblem(input);
    return await withSession({ input, problem }, { effort, ...job.options }, async (session) => {
      job.announce('prove');
      try {
        return await work(session);
      } finally {
        job.count(session.stats());
      }
    });
  } catch (error) {
    if (error instanceof ProblemError) return unknown(error.message);
    throw error;
  }
}
