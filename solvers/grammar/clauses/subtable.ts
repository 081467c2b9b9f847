import { cached } from '../../../language/index.js';
import {
  type Bits,
  BitsMap,
  count,
  fullBits,
  intersection,
  intersects,
  isSubset,
  unite,
} from '../../../search/bits.js';
import { firstResult } from '../../../search/lists.js';
import { CoverSearch, type Option } from '../../../search/prime-covers.js';
import type { Family } from './skeletons.js';
import type { AtomClass, ClauseAtom, TruthTable } from './truth-table.js';

/** Classes of atoms that agree within a subtable, the simplest first. */
export interface Group extends Option {
  readonly family: Family;
  readonly columns: AtomClass[];
}

export type Cover = readonly Group[];

export function atomsOf(cover: Cover): ClauseAtom[] {
  return cover.map(({ columns }) => columns[0].atoms[0]).sort((a, b) => a.cost - b.cost);
}

export function cost(cover: Cover): number {
  return cover.reduce((sum, { columns }) => sum + columns[0].atoms[0].cost, 0);
}

/** Steps spent looking for a better cover than the first. */
export const CHOOSING_STEPS = 2_000;

/** The table as one question sees it: the atoms that may be used, and the rows that may be rejected. */
export class Subtable {
  /** The simplest first. Their negative rows are cut down to `live`. */
  readonly groups: readonly Group[];
  /** Whether some atoms are ruled out, by rows that a cover must reject. */
  readonly isConfined: boolean;
  private whole?: CoverSearch<Group>;
  private widestFirst?: readonly Group[];

  constructor(
    readonly table: TruthTable,
    /** The negative rows that a cover has to reject. */
    mustReject = table.only([]),
    /** The negative rows that are worth rejecting. */
    readonly live = fullBits(table.negatives.length),
  ) {
    table.fuel?.spend(2 * table.columns.length);
    const byFamily = new Map<Family, BitsMap<Group>>();
    const groups: Group[] = [];
    const usable = table.columns.filter(({ negatives }) => !intersects(negatives, mustReject));
    for (const column of usable.sort((a, b) => a.atoms[0].cost - b.atoms[0].cost)) {
      const { family, positives } = column;
      const negatives = intersection(column.negatives, live);
      const key = positives.concat(negatives);
      const fresh = { family, positives, negatives, width: count(key), columns: [] };
      const group = cached(byFamily, family, () => new BitsMap<Group>()).intern(key, fresh);
      if (group.columns.push(column) === 1) groups.push(group);
    }
    this.groups = groups;
    this.isConfined = usable.length < table.columns.length;
  }

  /**
   * A search that tells quickly whether any cover rejects the negative rows, if some are given.
   * It has only the groups whose positive rows no other's include, since those do as well.
   */
  private decision(rows?: Bits): CoverSearch<Group> {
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
    const { best, isThrough } = this.bestIn(this.whole, size, count(this.live), fewest);
    return isThrough ? (best ?? 'none') : undefined;
  }

  /** A cover that rejects the rows, at the first size that has one. Without a limit of steps, none is a proof. */
  anyCover(sizes: readonly number[], rows?: Bits, steps = Infinity) {
    const search = this.decision(rows);
    return firstResult(sizes, (size) => {
      let first: { cover: Cover; size: number } | undefined;
      search.run(this.table.shapes, size, steps, (cover) => {
        first = { cover, size: size === Infinity ? cover.length : size };
        return false;
      });
      return first;
    });
  }

  /** The best that a short search finds among the covers of that size. */
  shortestCover(sizes: readonly number[], rows?: Bits, steps?: number): Cover | undefined {
    const first = this.anyCover(sizes, rows, steps);
    return first && this.bestCover(first.cover, first.size, rows);
  }

  /** Like `first`, a cover that rejects the rows; but one that rejects the most, and then the simplest. */
  bestCover(first: Cover, size: number, rows?: Bits): Cover {
    const groups = this.groups.filter(({ negatives }) => !rows || !intersects(negatives, rows));
    return this.bestIn(this.searchAmong(groups), size, this.rank(first)).best ?? first;
  }

  searchAmong(groups: readonly Group[]): CoverSearch<Group> {
    this.table.fuel?.spend(this.groups.length);
    return new CoverSearch(groups, this.table.positives.length, this.table.fuel);
  }

  /** The cover of the lowest rank below `toBeat`. */
  private bestIn(search: CoverSearch<Group>, size: number, toBeat: number, fewest = 0) {
    let [best, lowest]: [Cover | undefined, number] = [undefined, toBeat];
    const isThrough = search.run(this.table.shapes, size, CHOOSING_STEPS, (cover) => {
      const rank = cover.length < fewest ? Infinity : this.rank(cover);
      if (rank < lowest) [best, lowest] = [cover, rank];
      return true;
    });
    return { best: best as Cover | undefined, isThrough };
  }

  /** The number of live rows that the cover accepts. Its cost breaks ties. */
  private rank(cover: Cover): number {
    const accepted = this.table.only([]);
    for (const { negatives } of cover) unite(accepted, negatives);
    return count(accepted) + cost(cover) / (cost(cover) + 1);
  }
}
