// Statistical support: a law is borne out by varied calls, and stops holding where its guard does.

import {
  type Bits,
  difference,
  fullBits,
  has,
  intersection,
  members,
} from '../../../search/bits.js';
import { hashOf, type RowTable } from '../search/table.js';
import { type Expression, isUseOf } from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';

const NEAREST_ROWS = 8;
const LEAST_FAILING = 0.4;
/** At 0 and 1 most terms are equal, so a bound has to be met at so many other values. */
const LEAST_ATTAINED = 3;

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

  /** Whether calls attain the bound that is claimed. One on fractions need not be. */
  isTight(): boolean {
    const { claim, table } = this;
    if (claim.kind !== 'application') return true;
    const [values, limits] = claim.args.map((side) => table.column(side).map(numberOf));
    const rows = members(this.inside);
    if (rows.some((row) => Math.abs(values[row] % 1) > 0)) return true;
    const [gaps, least] = [this.gapsOf(claim), Number(isUseOf(claim, W.above, W.below))];
    const attained = rows.filter((row) => gaps[row] <= least).map((row) => limits[row]);
    if (claim.args[1].uses === 0) return attained.length > 0;
    return new Set(attained.filter((limit) => limit !== 0 && limit !== 1)).size >= LEAST_ATTAINED;
  }

  /** Whether the term has more than one value. */
  varies(term: Expression): boolean {
    const values = this.table.column(term);
    const [first, ...rest] = members(this.inside).filter((row) => values[row] !== MISSING);
    return rest.some((row) => hashOf(values[row]) !== hashOf(values[first]));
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

function numberOf(value: unknown): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;
}
