import { disjunction, type Term } from '../../../language/index.js';
import type { Pool, PooledExample } from '../../checker/pool/pool.js';
import type { CoverQuery } from './cover-query.js';
import { termsIn } from './shapes.js';
import type { ClauseAtom, TruthTable } from './truth-table.js';

/** So few covers are tried on every positive example, also on those past the bounds. */
const FEW_COVERS = 40;

/** Looks in the pool for examples that covers reject, which spares the solver from finding them. */
export class CoverTester {
  /** The covers that rejected none of the samples. */
  private readonly passed = new Set<string>();

  constructor(
    private readonly table: TruthTable,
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
  findRejected(covers: CoverQuery, accepted: readonly Term[]): PooledExample | undefined {
    const { table, passed } = this;
    const { judge, entries } = this.pool;
    const cellsOf = (cover: readonly ClauseAtom[]): number[] => cover.map(({ cell }) => cell);
    const untried = covers.simplest.filter((cover) => !passed.has(`${cellsOf(cover)}`));
    for (const cover of untried.length <= FEW_COVERS ? untried : []) {
      const refutation = this.pool.refutation(disjunction(termsIn(cover)));
      if (refutation && !table.hasRow(refutation)) return refutation;
    }
    let unrefuted = untried.map(cellsOf);
    const run = table.runnerFor(unrefuted.flat());
    const rejected: PooledExample[] = [];
    for (const entry of entries.slice(-table.affordableRuns * 4)) {
      if (unrefuted.length === 0) break;
      if (!entry.isWithinBounds || table.hasRow(entry)) continue;
      if (!entry.isPositive && !accepted.every((term) => judge.accepts(term, entry.example)))
        continue;
      const cells = run(entry);
      const accepts = (cover: readonly number[]): boolean => {
        for (const cell of cover) if (cells[cell] === true) return true;
        return false;
      };
      if (unrefuted.every(accepts)) continue;
      unrefuted = unrefuted.filter(accepts);
      rejected.push(entry);
    }
    for (const cover of unrefuted) passed.add(`${cover}`);
    for (const entry of rejected.slice(1)) table.row(entry);
    return rejected[0];
  }
}
