import {
  type Bits,
  BitsMap,
  count,
  emptyBits,
  intersection,
  intersects,
  isSubset,
  unite,
} from './bits.js';
import { CoverSearch, type Option } from './cover.js';
import type { Family, Shape } from './shapes.js';
import type { Atom, Column, Table } from './table.js';

/** Columns that agree within a region, the simplest first. */
export interface Group extends Option {
  readonly columns: Column[];
}

export type Cover = readonly Group[];

export function atomsOf(cover: Cover): Atom[] {
  return cover.map(({ columns }) => columns[0].atoms[0]).sort((a, b) => a.cost - b.cost);
}

export function cost(cover: Cover): number {
  return cover.reduce((sum, { columns }) => sum + columns[0].atoms[0].cost, 0);
}

/** Steps spent looking for a better cover than the first. */
const CHOOSING_STEPS = 2_000;

/** The table as one question sees it: the atoms that may be used, and the rows that may be cut. */
export class Region {
  /** The simplest first. Their negative rows are cut down to `live`. */
  readonly groups: readonly Group[];
  /** Whether some atoms are ruled out, by rows that a cover must reject. */
  readonly isConfined: boolean;
  private whole?: CoverSearch<Group>;
  private widestFirst?: readonly Group[];

  constructor(
    private readonly table: Table,
    readonly shapes: readonly Shape[],
    /** The negative rows that a cover has to reject. */
    mustReject: Bits,
    /** The negative rows that are worth rejecting. */
    readonly live: Bits,
  ) {
    table.fuel?.spend(2 * table.columns.length);
    const byFamily = new Map<Family, BitsMap<Group>>();
    const groups: Group[] = [];
    const usable = table.columns.filter(({ negatives }) => !intersects(negatives, mustReject));
    for (const column of usable.sort((a, b) => a.atoms[0].cost - b.atoms[0].cost)) {
      const { family, positives } = column;
      const negatives = intersection(column.negatives, live);
      const key = positives.concat(negatives);
      if (!byFamily.has(family)) byFamily.set(family, new BitsMap());
      const fresh = { family, positives, negatives, width: count(key), columns: [] };
      const group = byFamily.get(family)?.intern(key, fresh) as Group;
      if (group.columns.push(column) === 1) groups.push(group);
    }
    this.groups = groups;
    this.isConfined = usable.length < table.columns.length;
  }

  get rowCount(): number {
    return this.table.positives.length;
  }

  /**
   * A search that tells quickly whether any cover rejects the negative rows, if some are given.
   * It has only the groups whose positive rows no other's include, since those do as well.
   */
  decision(rows?: Bits): CoverSearch<Group> {
    this.widestFirst ??= this.groups
      .map((group) => ({ group, width: count(group.positives) }))
      .sort((a, b) => b.width - a.width)
      .map(({ group }) => group);
    const widest: Group[] = [];
    for (const group of this.widestFirst) {
      if (rows && intersects(group.negatives, rows)) continue;
      const isDominated = widest.some(
        (other) => other.family === group.family && isSubset(group.positives, other.positives),
      );
      if (!isDominated) widest.push(group);
    }
    return this.searchAmong(widest);
  }

  /**
   * The best cover of `fewest` to `size` atoms that rejects a live row, if the covers are few enough to
   * go through; `none` if there is no such cover.
   */
  bestOfAll(size: number, fewest: number): Cover | 'none' | undefined {
    this.whole ??= this.searchAmong(this.groups);
    let best: { cover: Cover | 'none'; rank: number } = { cover: 'none', rank: count(this.live) };
    const isThrough = this.whole.run(this.shapes, size, CHOOSING_STEPS, (cover) => {
      const rank = cover.length < fewest ? Infinity : this.rank(cover);
      if (rank < best.rank) best = { cover, rank };
      return true;
    });
    return isThrough ? best.cover : undefined;
  }

  /** The best that a short search finds among the shortest covers, of at most this size. */
  bestOfAny(size: number): Cover | undefined {
    const search = this.decision();
    for (let length = 1; length <= size; length++) {
      const first = this.anyCover(search, length, CHOOSING_STEPS);
      if (first) return this.bestCover(first, length);
    }
    return undefined;
  }

  /** Any cover of at most this size. Without a limit of steps, no cover is a proof that there is none. */
  anyCover(search: CoverSearch<Group>, size: number, steps = Infinity): Cover | undefined {
    let result: Cover | undefined;
    search.run(this.shapes, size, steps, (cover) => {
      result = cover;
      return false;
    });
    return result;
  }

  /** Like `first`, a cover that rejects the rows; but one that rejects the most, and then the simplest. */
  bestCover(first: Cover, size: number, rows?: Bits): Cover {
    const groups = this.groups.filter(({ negatives }) => !rows || !intersects(negatives, rows));
    let best = { cover: first, rank: this.rank(first) };
    this.searchAmong(groups).run(this.shapes, size, CHOOSING_STEPS, (cover) => {
      const rank = this.rank(cover);
      if (rank < best.rank) best = { cover, rank };
      return true;
    });
    return best.cover;
  }

  /** The live rows that the cover accepts. */
  accepted(cover: Cover): Bits {
    const rows = emptyBits(this.table.negatives.length);
    for (const { negatives } of cover) unite(rows, negatives);
    return rows;
  }

  searchAmong(groups: readonly Group[]): CoverSearch<Group> {
    this.table.fuel?.spend(this.groups.length);
    return new CoverSearch(groups, this.rowCount, this.table.fuel);
  }

  private rank(cover: Cover): number {
    return count(this.accepted(cover)) + cost(cover) / (cost(cover) + 1);
  }
}
