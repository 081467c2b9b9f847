import { type Bits, bitsWhere, count, difference, fullBits } from './bits.js';
import { bestOf } from './lists.js';

/**
 * Greedy weighted set cover: takes at most `most` sets, each the one that covers the most of what is
 * left for its cost. `offers` gives the sets to choose from, given what is left.
 */
export function greedyCover<T extends { readonly rows: Bits }>(
  rows: Bits,
  most: number,
  offers: (left: Bits) => readonly T[],
  costOf: (set: T) => number,
): T[] {
  const chosen: T[] = [];
  for (let left = rows; chosen.length < most; ) {
    const best = bestOf(offers(left), (set) => count(set.rows, left) / costOf(set), 0);
    if (!best) break;
    chosen.push(best);
    left = difference(left, best.rows);
  }
  return chosen;
}

/** At most `most` items that have as many features as they can, besides those of the `known` items. */
export function coverOfFeatures<T>(
  items: readonly T[],
  most: number,
  featuresOf: (item: T) => readonly unknown[],
  known: readonly T[] = [],
): T[] {
  const covered = new Set(known.flatMap(featuresOf));
  const open = [...new Set(items.flatMap(featuresOf))].filter((one) => !covered.has(one));
  const sets = items.map((item) => {
    const own = new Set(featuresOf(item));
    return { item, rows: bitsWhere(open.length, (i) => own.has(open[i])) };
  });
  const chosen = greedyCover(
    fullBits(open.length),
    most,
    () => sets,
    () => 1,
  );
  return chosen.map(({ item }) => item);
}

/** Drops each item that the others still kept make redundant, starting with the last. */
export function irredundant<T>(
  items: readonly T[],
  isRedundant: (item: T, others: T[]) => boolean,
): T[] {
  return items.reduceRight(
    (kept, item) => {
      const others = kept.filter((other) => other !== item);
      return isRedundant(item, others) ? others : kept;
    },
    [...items],
  );
}
