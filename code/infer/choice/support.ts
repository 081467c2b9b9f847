// Statistical support: a law is borne out by varied calls, and stops holding where its guard does.

import {
  type Bits,
  difference,
  fullBits,
  has,
  intersection,
  members,
} from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import { contains, isFields, same } from '../../runtime/values/index.js';
import { hashOf, type RowTable } from '../search/table.js';
import {
  type Expression,
  freeNames,
  hasUseOf,
  isUseOf,
  type Name,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, SIZES, W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import { factorOf } from './clauses.js';

const NEAREST_ROWS = 8;
const LEAST_FAILING = 0.4;
/** At 0 and 1 most terms are equal, so a bound has to be met at so many other values. */
const LEAST_ATTAINED = 3;
const MOST_SEARCHED = 100;
const LEAST_OFFERED = 0.08;

/** The rows of a table that meet some guards, under which a claim holds. */
export class CaseRows {
  readonly inside: Bits;

  constructor(
    private readonly table: RowTable,
    private readonly guards: readonly Expression[],
    private readonly claim: Expression,
  ) {
    this.inside = this.meeting(guards);
  }

  /** Whether the claim fails just beyond a guard's limit. If not, the true limit is another. */
  isSharp(guard: Expression): boolean {
    if (!isUseOf(guard, ...BOUNDS)) return true;
    const others = this.meeting(this.guards.filter((one) => one !== guard));
    const gaps = this.gapsOf(guard);
    const beyond = members(difference(others, this.inside))
      .filter((row) => !Number.isNaN(gaps[row]))
      .sort((a, b) => gaps[a] - gaps[b]);
    const reach = gaps[beyond[Math.min(NEAREST_ROWS, beyond.length) - 1]];
    const nearest = beyond.filter((row) => gaps[row] <= reach);
    const holding = this.table.where(this.claim);
    return nearest.filter((row) => !has(holding, row)).length >= LEAST_FAILING * nearest.length;
  }

  /** Whether calls attain the bound that is claimed. One on fractions need not be, but a size is none on them. */
  isTight(): boolean {
    const { claim, table } = this;
    if (claim.kind !== 'application') return true;
    const [values, limits] = claim.args.map((side) => table.column(side).map(numberOf));
    const rows = members(this.inside);
    const isDense = rows.some((row) => Math.abs(values[row] % 1) > 0);
    if (isDense) return !hasUseOf(claim, SIZES);
    const step = factorOf(claim.args[1]) ?? 1;
    const [gaps, least] = [this.gapsOf(claim), isUseOf(claim, W.above, W.below) ? step : 0];
    const attained = rows.filter((row) => gaps[row] <= least).map((row) => limits[row]);
    if (claim.args[1].uses === 0) return attained.length > 0;
    return new Set(attained.filter((limit) => limit !== 0 && limit !== 1)).size >= LEAST_ATTAINED;
  }

  /** Whether the input that an output is said to lack is often in another input, from which it could come. */
  isTempting(inputs: readonly Name[]): boolean {
    const { claim, table } = this;
    const [item, whole] = claim.kind === 'application' ? claim.args : [];
    if (item.uses === 0 || item.uses & Use.output || !(whole.uses & Use.output)) return true;
    const items = table.column(item);
    // An element is in its own list, so it has to be in a second one.
    const least = item.uses & Use.element ? 2 : 1;
    const others = inputs.filter((input) => !freeNames(item).has(input));
    const rows = spread(members(this.inside), MOST_SEARCHED);
    const offered = rows.filter(
      (row) =>
        others.filter(({ slot }) => holds(table.rows[row][slot], items[row])).length >= least,
    );
    return offered.length >= LEAST_OFFERED * rows.length;
  }

  /** Whether the term has at least so many values. */
  varies(term: Expression, least = 2): boolean {
    const values = this.table.column(term);
    const seen = new Set<number>();
    return members(this.inside).some(
      (row) => values[row] !== MISSING && seen.add(hashOf(values[row])).size >= least,
    );
  }

  private meeting(guards: readonly Expression[]): Bits {
    const { table } = this;
    return guards.reduce(
      (rows, guard) => intersection(rows, table.where(guard)),
      fullBits(table.rows.length),
    );
  }

  /** How far apart the two sides of a comparison are, in each row. */
  private gapsOf({ args }: Expression & { kind: 'application' }): number[] {
    const [left, right] = args.map((side) => this.table.column(side).map(numberOf));
    return left.map((value, row) => Math.abs(value - right[row]));
  }
}

/** As a part, a key or a substring. */
function holds(whole: unknown, item: unknown): boolean {
  if (item === '' || same(whole, item)) return false;
  return contains(
    whole,
    (part) =>
      same(part, item) ||
      (typeof item === 'string' &&
        (typeof part === 'string' ? part.includes(item) : isFields(part) && item in part)),
  );
}

function numberOf(value: unknown): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;
}
