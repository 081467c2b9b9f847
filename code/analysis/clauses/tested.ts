// The strongest clauses on a finite table, for where the solvers cannot settle the grammar.
import {
  bitsWhere,
  count,
  difference,
  emptyBits,
  fullBits,
  intersects,
  isSubset,
  unite,
} from '../../../search/bits.js';
import { greedyCover, irredundant } from '../../../search/cover.js';
import { times } from '../../../search/lists.js';
import { CoverSearch } from '../../../search/prime-covers.js';
import type { Valuation } from '../model/predicates.js';
import { isTrueOn, type WordClause } from './truth.js';

const STEPS_PER_SIZE = 150_000;
const MOST_CLAUSES = 30;

/**
 * Clauses that accept the positive examples, and reject all the negative ones that such a clause
 * can. Shorter ones are taken first, and earlier atoms are preferred.
 */
export function clausesBetween(
  positives: readonly Valuation[],
  negatives: readonly Valuation[],
  disjuncts: number,
): WordClause[] {
  const options = optionsOn(positives, negatives);
  const search = new CoverSearch(options, positives.length);
  const shape = new Map([[optionsOn, disjuncts]]);
  const chosen: { clause: WordClause; rows: number[] }[] = [];
  let left = fullBits(negatives.length);
  for (let size = 1; size <= disjuncts; size++) {
    const offers = new Set<string>();
    const found: typeof chosen = [];
    search.run([shape], size, STEPS_PER_SIZE, (cover) => {
      const rows = cover.reduce(
        (rest, one) => difference(rest, one.negatives),
        fullBits(negatives.length),
      );
      if (!intersects(rows, left) || offers.has(`${rows}`)) return true;
      offers.add(`${rows}`);
      found.push({ clause: cover.map(({ literal }) => literal), rows });
      return true;
    });
    const most = MOST_CLAUSES - chosen.length;
    for (const one of greedyCover(
      left,
      most,
      () => found,
      () => 1,
    )) {
      chosen.push(one);
      left = difference(left, one.rows);
    }
  }
  const needed = irredundant(chosen, ({ rows }, others) => {
    const rejected = emptyBits(negatives.length);
    for (const other of others) unite(rejected, other.rows);
    return isSubset(rows, rejected);
  });
  return needed.map(({ clause }) => clause);
}

/** One literal for each column of the table. */
function optionsOn(positives: readonly Valuation[], negatives: readonly Valuation[]) {
  const literals = times(2 * positives[0].length, (i) => ({ atom: i >> 1, isPositive: i % 2 < 1 }));
  const seen = new Set<string>();
  return literals.flatMap((literal) => {
    const [own, others] = [positives, negatives].map((rows) =>
      bitsWhere(rows.length, (row) => isTrueOn(rows[row], literal)),
    );
    const isUseful = count(own) > 0 && count(others) < negatives.length;
    if (!isUseful || seen.size === seen.add(`${own} ${others}`).size) return [];
    const width = count(own) + count(others);
    return { literal, family: optionsOn, positives: own, negatives: others, width };
  });
}
