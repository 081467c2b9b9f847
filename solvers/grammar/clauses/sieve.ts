import { disjunction, type Term } from '../../../language/index.js';
import type { Entry, Pool } from '../../checker/pool/pool.js';
import type { Escape } from './escape.js';
import type { Atom, Table } from './table.js';

/** So few covers are tried on every positive example, also on those past the bounds. */
const FEW_COVERS = 40;

/** Looks in the pool for examples that covers reject, which spares the solver from finding them. */
export class Sieve {
  /** The covers that rejected none of the samples. */
  private readonly passed = new Set<string>();

  constructor(
    private readonly table: Table,
    private readonly pool: Pool,
  ) {}

  /** Doubles the samples. */
  grow(): void {
    const { pool } = this;
    const before = pool.entries.length;
    pool.grow();
    if (pool.entries.length > before) this.passed.clear();
  }

  /** Gives rows to the pooled examples that some cover rejects, but for one, which it returns. */
  sift(covers: Escape, accepted: readonly Term[]): Entry | undefined {
    const { table, passed } = this;
    const { judge, entries } = this.pool;
    const cellsOf = (cover: readonly Atom[]): number[] => cover.map(({ cell }) => cell);
    const untried = covers.simplest.filter((cover) => !passed.has(`${cellsOf(cover)}`));
    for (const cover of untried.length <= FEW_COVERS ? untried : []) {
      const refutation = this.pool.refutation(disjunction(cover.map(({ term }) => term)));
      if (refutation && !table.hasRow(refutation)) return refutation;
    }
    let standing = untried.map(cellsOf);
    const run = table.runnerFor(standing.flat());
    const rejected: Entry[] = [];
    for (const entry of entries.slice(-table.affordableRuns * 4)) {
      if (standing.length === 0) break;
      if (!entry.isWithinBounds || table.hasRow(entry)) continue;
      if (!entry.isPositive && !accepted.every((term) => judge.accepts(term, entry.example)))
        continue;
      const cells = run(entry);
      const accepts = (cover: readonly number[]): boolean => {
        for (const cell of cover) if (cells[cell] === true) return true;
        return false;
      };
      if (standing.every(accepts)) continue;
      standing = standing.filter(accepts);
      rejected.push(entry);
    }
    for (const cover of standing) passed.add(`${cover}`);
    for (const entry of rejected.slice(1)) table.row(entry);
    return rejected[0];
  }
}
