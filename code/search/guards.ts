import {
  type Bits,
  BitsMap,
  count,
  difference,
  intersection,
  intersects,
  isEmpty,
  isSubset,
} from '../../solvers/checker/clauses/bits.js';
import { type Expression, negation, Use } from '../vocabulary/expression.js';
import { MISSING } from '../vocabulary/word.js';
import type { Table } from './table.js';

/** A conjunction of conditions that has a value on every row. */
export interface Guard {
  readonly parts: readonly Expression[];
  readonly rows: Bits;
  readonly support: number;
  readonly cost: number;
}

export interface Wish {
  readonly most: number;
  readonly mayPair: boolean;
  readonly leastSupport?: number;
  isAllowed?(guard: Guard): boolean;
}

const MOST_PAIRED = 64;
/** A conjunction that fewer rows meet is likely to be an accident of those rows. */
const LEAST_PAIR_SUPPORT = 8;

function isOfOutputs({ uses }: Expression): boolean {
  return uses === Use.output;
}

/** The cases of a table, as sets of rows. */
export class Guards {
  private readonly conditions: readonly Expression[];
  private known?: { size: number; singles: Guard[]; pairs: Guard[] };

  constructor(
    private readonly table: Table,
    conditions: readonly Expression[],
  ) {
    this.conditions = conditions
      .flatMap((one) => [one, negation(one)])
      .sort((a, b) => a.cost - b.cost);
  }

  get singles(): readonly Guard[] {
    return this.current().singles;
  }

  /** The guards that only `rows` meet, and that together cover the most of them for their cost. */
  within(rows: Bits, { most, mayPair, leastSupport = 1, isAllowed = () => true }: Wish): Guard[] {
    const { singles, pairs } = this.current();
    const size = count(rows);
    const isInside = (guard: Guard) =>
      guard.support <= size &&
      guard.support >= leastSupport &&
      isSubset(guard.rows, rows) &&
      isAllowed(guard);
    const inside = [...singles.filter(isInside), ...(mayPair ? pairs.filter(isInside) : [])];
    const chosen: Guard[] = [];
    for (let left = rows; chosen.length < most; ) {
      let [best, bestWorth]: [Guard | undefined, number] = [undefined, 0];
      for (const guard of inside) {
        const worth = count(guard.rows, left) / (guard.cost + 12);
        if (worth > bestWorth) [best, bestWorth] = [guard, worth];
      }
      if (!best) break;
      chosen.push(best);
      left = difference(left, best.rows);
    }
    return chosen;
  }

  private current() {
    const size = this.table.rows.length;
    if (this.known?.size !== size) this.known = { size, ...this.build(size) };
    return this.known;
  }

  private build(size: number): { singles: Guard[]; pairs: Guard[] } {
    // A case of the inputs says more than the same case of the outputs, so neither hides the other.
    const seen = [new BitsMap<unknown>(), new BitsMap<unknown>()];
    const isNew = (rows: Bits, parts: readonly Expression[]) =>
      seen[Number(parts.some(isOfOutputs))].intern(rows, rows) === rows;
    const all = this.conditions
      .map((one) => ({ one, rows: this.table.where(one), gaps: this.table.where(one, MISSING) }))
      .filter(
        ({ one, rows, gaps }) =>
          !isEmpty(rows) && count(rows) < size && (!isEmpty(gaps) || isNew(rows, [one])),
      );
    const guardOf = (parts: readonly Expression[], rows: Bits): Guard => ({
      parts,
      rows,
      support: count(rows),
      cost: parts.reduce((sum, one) => sum + one.cost + (isOfOutputs(one) ? 3 : 1), 0),
    });
    const paired = all.slice(0, MOST_PAIRED);
    const pairs = paired.flatMap((a, i) =>
      paired.flatMap((b, j) => {
        if (!isEmpty(a.gaps) || (isEmpty(b.gaps) ? j <= i : intersects(a.rows, b.gaps))) return [];
        const guard = guardOf([a.one, b.one], intersection(a.rows, b.rows));
        return guard.support >= LEAST_PAIR_SUPPORT ? [guard] : [];
      }),
    );
    return {
      singles: all.filter(({ gaps }) => isEmpty(gaps)).map(({ one, rows }) => guardOf([one], rows)),
      pairs: pairs.sort((a, b) => a.cost - b.cost).filter(({ rows, parts }) => isNew(rows, parts)),
    };
  }
}
