import { type Bits, difference, fullBits, has, isSubset, members } from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import type { Expression } from '../vocabulary/expression.js';
import type { Candidate } from './candidates.js';
import type { Negatives } from './negatives.js';

/** Every candidate is tried on so many of the negative rows, and so many candidates on all. */
const POLLED_ROWS = 56;
const SHORTLIST = 30;
/** What it costs to read one more line, however short. */
const LINE_COST = 8;
/** Above 1, so that a property which says it all beats a shorter one which says most of it. */
const THOROUGHNESS = 1.6;
const FINISHING_BONUS = 1.5;
const DEFINING_BONUS = 1.7;

/** The candidates that add the most to the rows that are `done`, for their cost, best first. */
export function shortlist(
  candidates: readonly Candidate[],
  negatives: Negatives,
  done: Bits,
  surcharge: (property: Expression) => number,
  earnsLine: (candidate: Candidate, worth: number) => boolean,
): Candidate[] {
  const open = difference(fullBits(negatives.rows.length), done);
  const rows = members(open);
  const polled = spread(rows, POLLED_ROWS);
  const worthOf = negatives.gauge(done);
  const ranked = (scores: [Candidate, number][]) =>
    scores
      .filter(([, score]) => score > 0)
      .sort((a, b) => b[1] - a[1])
      .map(([one]) => one);
  const scoreOf = ({ expression, isDefining, penalty }: Candidate, worth: number): number =>
    worth > 0
      ? ((isDefining ? DEFINING_BONUS : 1) * worth ** THOROUGHNESS) /
        (LINE_COST + expression.cost + penalty + surcharge(expression))
      : 0;
  const hitsOf = (one: Candidate) =>
    polled.reduce(
      (hits, row) => hits + Number(has(one.rejected, row) && negatives.counts(one, row)),
      0,
    );
  const likely = ranked(candidates.map((one) => [one, scoreOf(one, hitsOf(one.tryOn(polled)))]));
  for (let from = 0; from < Math.min(likely.length, 4 * SHORTLIST); from += SHORTLIST) {
    const best = ranked(
      likely.slice(from, from + SHORTLIST).map((one) => {
        const worth = worthOf(one.tryOn(rows));
        const bonus = isSubset(open, one.rejected) ? FINISHING_BONUS : 1;
        return [
          one,
          worth < one.leastWorth || !earnsLine(one, worth) ? 0 : bonus * scoreOf(one, worth),
        ];
      }),
    );
    if (best.length > 0) return best;
  }
  return [];
}
