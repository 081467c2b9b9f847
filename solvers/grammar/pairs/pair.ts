import type { Derivation } from '../../../language/index.js';
import type { PairTable } from './pair-table.js';

/** A property, as the positions of its two terms in a table. */
export interface Pair {
  readonly table: PairTable;
  readonly left: number;
  readonly right: number;
}

export interface Wish {
  /** Examples, by position, that the pair must reject. */
  readonly rejected: readonly number[];
  /** Of these it must reject at least `fewest`, and the more the better. */
  readonly wanted: readonly number[];
  readonly fewest: number;
}

/** The pair that accepts the positives and best meets the wish, or after about `steps` evaluations the best so far. */
export function bestPair(
  tables: readonly PairTable[],
  { rejected, wanted, fewest }: Wish,
  steps: number,
): Pair | undefined {
  if (wanted.length < fewest) return undefined;
  let best: (Pair & { score: number }) | undefined;
  let stepsLeft = steps;
  tables.every((table) =>
    table.scan(rejected, (left, right) => {
      let cut = 0;
      for (const example of wanted) if (!table.accepts(left, right, example)) cut++;
      const score = cut + 1 / (1 + table.rule.left.costs[left] + table.rule.right.costs[right]);
      if (cut >= fewest && score > (best?.score ?? 0)) best = { table, left, right, score };
      stepsLeft -= wanted.length + 1;
      // Only the search for any pair at all has to go on to the end.
      return (!best && fewest <= 1) || stepsLeft > 0;
    }),
  );
  return best;
}

export function accepts({ table, left, right }: Pair, example: number): boolean {
  return table.accepts(left, right, example);
}

export function derivationOf({ table, left, right }: Pair): Derivation {
  return table.rule.derive(left, right);
}
