// Translation validation: a solver finds an input for each branch of the model that no real call
// has taken, and the reader runs it and compares. What is left must be dead, or is not trusted.
import type { UnconfirmedBranches } from '../../../code/analysis/proposal.js';
import { holds } from '../conclusion.js';
import { discharge, type ProofContext } from './obligations.js';
import type { UntrustedInputs } from './untrusted.js';

const DEEPENING_SHARE = 0.5;
const MOST_ROUNDS = 6;

/** Gives nothing if each branch is confirmed or dead, or if a call has shown the model to be wrong. */
export async function validate(
  { source, term, goals, hasFailures }: UnconfirmedBranches,
  context: ProofContext,
  part: number,
  round = 1,
): Promise<UntrustedInputs | null> {
  if (goals.length === 0 || round > MOST_ROUNDS) return term ? { source, term } : null;
  const { statuses, bounds } = await discharge(
    source,
    goals.map((goal) => ({ condition: goal.term })),
    { deepeningShare: DEEPENING_SHARE, hasInduction: false },
    context,
  );
  const inputs = statuses.flatMap((one, i) =>
    one.kind === 'refuted' ? [{ branches: goals[i].branches, example: one.counterexample }] : [],
  );
  if (inputs.length > 0) {
    const rest = await context.job.ask('validate', context.operation, inputs, part);
    return rest && validate(rest, context, part, round + 1);
  }
  const modelled = statuses.filter((_, i) => !goals[i].isUnmodelled);
  const isDead = !hasFailures && modelled.every(holds);
  if (!term || (isDead && modelled.every(({ kind }) => kind === 'proved'))) return null;
  return { source, term, ...(isDead && bounds && { emptyWithin: bounds }) };
}
