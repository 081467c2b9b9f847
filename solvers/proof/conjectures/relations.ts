import { apply, INT, type Integer, Integers, literal, type Term } from '../../../language/index.js';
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
  const weights = linearRelation(columns);
  const summands = [...usable, name].flatMap((term, i) =>
    weights?.[i] ? [apply('*', [literal(Integers.integer(weights[i]), INT), term])] : [],
  );
  return weights && apply('=', [apply('+', summands), literal(0, INT)]);
}

function reduced(row: readonly bigint[]): bigint[] {
  const divisor = BigInt(row.map(Integers.integer).reduce(Integers.gcd, 0) || 1);
  return row.map((entry) => entry / divisor);
}

/**
 * Integer weights, the last one positive, that make the columns sum to zero in every row: the last
 * column as a linear function of the others. Earlier columns are preferred to later ones.
 */
function linearRelation(columns: readonly (readonly bigint[])[]): bigint[] | undefined {
  const height = columns[0].length;
  const basis: { pivot: number; row: bigint[] }[] = [];
  for (const [index, column] of columns.entries()) {
    // Each vector carries, after its entries, the combination of columns that it is.
    let row = [...column, ...columns.map((_, i) => (i === index ? 1n : 0n))];
    for (const { pivot, row: other } of basis) {
      const factor = row[pivot];
      if (factor !== 0n)
        row = reduced(row.map((entry, i) => entry * other[pivot] - other[i] * factor));
    }
    const pivot = row.findIndex((entry) => entry !== 0n);
    if (pivot < height) basis.push({ pivot, row });
    else if (index === columns.length - 1) {
      const weights = row.slice(height);
      return weights[index] > 0n ? weights : weights.map((weight) => -weight);
    }
  }
  return undefined;
}
