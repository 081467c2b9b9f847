import {
  type Bits,
  BitsMap,
  count,
  difference,
  fullBits,
  intersection,
  intersects,
  isEmpty,
  isSubset,
} from '../../solvers/checker/clauses/bits.js';
import { type Expression, isUseOf, negation, Use } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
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
const MOST_PARTS = 4;
/** A conjunction that fewer rows meet is likely to be an accident of those rows. */
const LEAST_PAIR_SUPPORT = 8;

function isOfOutputs({ uses }: Expression): boolean {
  return uses === Use.output;
}

function guardOf(parts: readonly Expression[], rows: Bits): Guard {
  const cost = parts.reduce((sum, one) => sum + one.cost + (isOfOutputs(one) ? 3 : 1), 0);
  return { parts, rows, support: count(rows), cost };
}

/** The cases of a table, as sets of rows. */
export class Guards {
  private readonly conditions: readonly Expression[];
  private known?: { size: number; singles: Guard[]; pairs: Guard[]; limits: Guard[] };

  constructor(
    private readonly table: Table,
    conditions: readonly Expression[],
    private readonly domain: readonly Expression[] = [],
  ) {
    this.conditions = [...conditions.flatMap((one) => [one, negation(one)]), ...domain].sort(
      (a, b) => a.cost - b.cost,
    );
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

  /** The widest guards within `rows` that start with as little of the domain as they need. */
  inDomain(rows: Bits, isAllowed: (guard: Guard) => boolean): Guard[] {
    const { limits } = this.current();
    const loose = limits.filter(({ parts }) => !isUseOf(parts[0], W.equal));
    return (loose.length < limits.length ? [loose, limits] : [limits]).flatMap(
      (some) => this.inside(some, rows, isAllowed) ?? [],
    );
  }

  private inside(
    limits: readonly Guard[],
    rows: Bits,
    isAllowed: (guard: Guard) => boolean,
  ): Guard | undefined {
    const { singles, pairs } = this.current();
    if (limits.length === 0) return undefined;
    const all = fullBits(this.table.rows.length);
    const common = (guards: readonly Guard[]) =>
      guards.reduce((both, one) => intersection(both, one.rows), all);
    const inside = common(limits);
    if (count(inside, rows) < LEAST_PAIR_SUPPORT) return undefined;
    const exceptions = difference(inside, rows);
    const worth = (guard: Guard) => count(guard.rows, inside) / (guard.cost + 12);
    const [best] = isEmpty(exceptions)
      ? [guardOf([], all)]
      : [...singles, ...pairs]
          .filter((guard) => !intersects(guard.rows, exceptions) && isAllowed(guard))
          .sort((a, b) => worth(b) - worth(a));
    if (!best || count(best.rows, inside) < LEAST_PAIR_SUPPORT) return undefined;
    const needed = limits.reduceRight((kept, limit) => {
      const others = kept.filter((other) => other !== limit);
      return isSubset(common([...others, best]), rows) ? others : kept;
    }, limits);
    const parts = [...needed, best].flatMap((guard) => guard.parts);
    return parts.length > MOST_PARTS ? undefined : guardOf(parts, common([...needed, best]));
  }

  private current() {
    const size = this.table.rows.length;
    if (this.known?.size !== size)
      this.known = {
        size,
        ...this.build(size),
        limits: this.domain.map((one) => guardOf([one], this.table.where(one))),
      };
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
