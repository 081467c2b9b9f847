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
  members,
} from '../../../search/bits.js';
import { greedyCover, irredundant } from '../../../search/cover.js';
import { cubeAround, rowsOf } from '../../../search/cubes.js';
import { spread } from '../../../search/lists.js';
import type { RowTable } from '../search/table.js';
import { type Expression, isAlike, isUseOf, negation, Use } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';

/** A conjunction of conditions that has a value on every row. */
export interface Guard {
  readonly parts: readonly Expression[];
  readonly rows: Bits;
  readonly support: number;
  readonly cost: number;
}

export interface GuardLimits {
  readonly most: number;
  readonly mayPair: boolean;
  readonly leastSupport?: number;
  isAllowed?(guard: Guard): boolean;
}

const MOST_PAIRED = 64;
const MOST_PARTS = 4;
/** So many rows are each the start of a long guard. */
const SEEDS = 24;
/** A conjunction that fewer rows meet is likely to be an accident of those rows. */
const LEAST_PAIR_SUPPORT = 8;

function isOfOutputs({ uses }: Expression): boolean {
  return uses === Use.output;
}

export function subjectOf(fact: Expression): Expression {
  return fact.kind === 'application' ? fact.args[0] : fact;
}

function guardOf(parts: readonly Expression[], rows: Bits): Guard {
  const cost = parts.reduce((sum, one) => sum + one.cost + (isOfOutputs(one) ? 3 : 1), 0);
  return { parts, rows, support: count(rows), cost };
}

/** The rows that meet none of the guards. */
export function without(guards: readonly Guard[], rows: Bits): Bits {
  return guards.reduce((left, guard) => difference(left, guard.rows), rows);
}

function cover(rows: Bits, most: number, offers: (left: Bits) => readonly Guard[]): Guard[] {
  return greedyCover(rows, most, offers, ({ cost }) => cost + 12);
}

/** The cases of a table, as sets of rows. */
export class Guards {
  private readonly conditions: readonly Expression[];
  private known?: ReturnType<Guards['build']> & { size: number; limits: Guard[] };

  constructor(
    private readonly table: RowTable,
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
  within(
    rows: Bits,
    { most, mayPair, leastSupport = 1, isAllowed = () => true }: GuardLimits,
  ): Guard[] {
    const { singles, pairs } = this.current();
    const size = count(rows);
    const isInside = (guard: Guard) =>
      guard.support <= size &&
      guard.support >= leastSupport &&
      isSubset(guard.rows, rows) &&
      isAllowed(guard);
    const inside = [...singles.filter(isInside), ...(mayPair ? pairs.filter(isInside) : [])];
    return cover(rows, most, () => inside);
  }

  /**
   * Guards of any length that only `allowed` rows meet, and that cover `rows`. If they cannot, only
   * the wide ones: the others are parts of some condition that has no words.
   */
  covering(rows: Bits, allowed: Bits, most: number): Guard[] {
    const { singles, pairs } = this.current();
    const short = [...singles, ...pairs].filter((guard) => isSubset(guard.rows, allowed));
    const chosen = cover(rows, most, (left) => [...short, ...this.grown(left, allowed, SEEDS)]);

    const least = isEmpty(without(chosen, rows)) ? 1 : Math.max(1, count(rows) / 5);
    return irredundant(chosen, (guard, others) => count(without(others, rows), guard.rows) < least);
  }

  /** One or two conditions of any length on the inputs, if just these rows meet one of them. */
  exactly(rows: Bits): Guard[] {
    if (count(rows) < LEAST_PAIR_SUPPORT) return [];
    const guards = cover(rows, 2, (left) => this.grown(left, rows, 1));
    return isEmpty(without(guards, rows)) ? guards : [];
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
    const needed = irredundant(limits, (_, others) => isSubset(common([...others, best]), rows));
    const parts = this.folded([...needed, best].flatMap((guard) => guard.parts));
    return parts.length > MOST_PARTS ? undefined : guardOf(parts, common([...needed, best]));
  }

  private grown(rows: Bits, allowed: Bits, seeds: number): Guard[] {
    const atoms = this.current().atoms.filter(({ one }) => !(one.uses & Use.output));
    const all = fullBits(this.table.rows.length);
    return spread(members(rows), seeds).flatMap((seed) => {
      const cube = cubeAround(seed, { wanted: rows, allowed, all }, atoms);
      const parts = cube?.map(({ one }) => one) ?? [];
      return cube ? guardOf(this.folded(parts), rowsOf(cube, all) as Bits) : [];
    });
  }

  /** Two conditions become one where that has their rows, as `x ≥ 0 ∧ x ≠ 0` is `x > 0`. */
  private folded(parts: readonly Expression[]): readonly Expression[] {
    for (const [j, b] of parts.entries()) {
      for (const [i, a] of parts.slice(0, j).entries()) {
        if (!isAlike(subjectOf(a), subjectOf(b))) continue;
        const rows = intersection(this.table.where(a), this.table.where(b));
        const both = this.singles.find(
          (one) =>
            isAlike(subjectOf(one.parts[0]), subjectOf(a)) &&
            one.support === count(rows) &&
            isSubset(rows, one.rows),
        );
        if (both) return this.folded(parts.with(i, both.parts[0]).toSpliced(j, 1));
      }
    }
    return parts;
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

  private build(size: number) {
    // A case of the inputs says more than the same case of the outputs, so neither hides the other.
    const seen = [new BitsMap<unknown>(), new BitsMap<unknown>()];
    const isNew = (rows: Bits, parts: readonly Expression[]) =>
      seen[Number(parts.some(isOfOutputs))].intern(rows, rows) === rows;
    const all = this.conditions
      .map((one) => ({
        one,
        cost: one.cost,
        rows: this.table.where(one),
        undefinedRows: this.table.where(one, MISSING),
      }))
      .filter(
        ({ one, rows, undefinedRows }) =>
          !isEmpty(rows) && count(rows) < size && (!isEmpty(undefinedRows) || isNew(rows, [one])),
      );

    const paired = all.slice(0, MOST_PAIRED);
    const pairs = paired.flatMap((a, i) =>
      paired.flatMap((b, j) => {
        if (
          !isEmpty(a.undefinedRows) ||
          (isEmpty(b.undefinedRows) ? j <= i : intersects(a.rows, b.undefinedRows))
        )
          return [];
        const guard = guardOf([a.one, b.one], intersection(a.rows, b.rows));
        return guard.support >= LEAST_PAIR_SUPPORT ? [guard] : [];
      }),
    );
    return {
      atoms: all,
      singles: all
        .filter(({ undefinedRows }) => isEmpty(undefinedRows))
        .map(({ one, rows }) => guardOf([one], rows)),
      pairs: pairs.sort((a, b) => a.cost - b.cost).filter(({ rows, parts }) => isNew(rows, parts)),
    };
  }
}
