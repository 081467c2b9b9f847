import { apply, INT, type Integer, Integers, literal, type Term } from '../../../language/index.js';
import { INTEGERS, linearRelations } from '../../../search/linear.js';
import { type Experiment, FEWEST_ROWS } from './experiments.js';

/** An equation that gives the subject, called `name`, in terms of the features where `guard` holds. */
export function linearLaw(
  experiment: Experiment,
  subject: Term,
  features: readonly Term[],
  guard?: Term,
  name = subject,
): Term | undefined {
  const rows = experiment.rowsWhere(subject, guard);
  const usable = [literal(1, INT), ...features].filter((feature) =>
    rows.every((row) => experiment.column(feature)[row] !== undefined),
  );
  if (rows.length < Math.max(FEWEST_ROWS, 2 * usable.length)) return undefined;
  const columns = [...usable, subject].map((term) =>
    rows.map((row) => BigInt(experiment.column(term)[row] as Integer)),
  );
  const weights = linearRelations(columns, INTEGERS).at(-1);
  const summands = [...usable, name].flatMap((term, i) =>
    weights?.[i] ? [apply('*', [literal(Integers.integer(weights[i]), INT), term])] : [],
  );
  return weights && apply('=', [apply('+', summands), literal(0, INT)]);
}
