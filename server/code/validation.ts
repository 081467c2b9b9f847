// Translation validation: a solver finds an input for each branch of the model that no real call
// has taken, and the reader runs it and compares. What is left must be dead, or it is a gap.
import type { Unreached } from '../../code/analysis/draft.js';
import type { Bounds } from '../result.js';
import type { Job } from './job.js';
import { discharge, type ProofContext } from './sessions.js';
import { holds } from './standing.js';

const EFFORT = 0.19;
const DEEPENING_SHARE = 0.5;
const MOST_ROUNDS = 6;

/** The branches that no call has confirmed in the end. */
export interface Unconfirmed {
  /** The model's declarations, and a term over them for the inputs that take such a branch. */
  readonly source: string;
  readonly term: string;
  /** Present if no input within these bounds does. */
  readonly deadWithin?: Bounds;
}

/** A job's drafts all have the same model. */
const known = new WeakMap<Job, Unconfirmed | undefined>();

/** Gives nothing if each branch is confirmed or dead, or if a call has shown the model to be wrong. */
export async function validate(
  unreached: Unreached | null,
  context: ProofContext,
): Promise<Unconfirmed | undefined> {
  const { job } = context;
  if (unreached && !known.has(job)) known.set(job, await search(unreached, context, 1));
  return unreached ? known.get(job) : undefined;
}

async function search(
  { source, term, goals, hasFailures }: Unreached,
  context: ProofContext,
  round: number,
): Promise<Unconfirmed | undefined> {
  if (goals.length === 0 || round > MOST_ROUNDS) return term ? { source, term } : undefined;
  const { each, bounds } = await discharge(
    goals.map((goal) => ({ condition: goal.term })),
    { source, effort: EFFORT, deepeningShare: DEEPENING_SHARE, isBounded: true },
    context,
  );
  const witnesses = each.flatMap((outcome, i) =>
    outcome.kind === 'found' ? [{ branches: goals[i].branches, example: outcome.value }] : [],
  );
  if (witnesses.length > 0) {
    const rest = await context.job.ask('validate', context.assignment, witnesses);
    return rest ? search(rest, context, round + 1) : undefined;
  }
  const modelled = each.filter((_, i) => !goals[i].isUnmodelled);
  const isDead = !hasFailures && modelled.every(holds);
  if (!term || (isDead && modelled.every(({ kind }) => kind === 'proved'))) return undefined;
  return { source, term, ...(isDead && bounds && { deadWithin: bounds }) };
}
