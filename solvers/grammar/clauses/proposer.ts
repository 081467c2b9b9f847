import {
  bySimplicity,
  type Derivation,
  disjunction,
  type Term,
  TRUE,
} from '../../../language/index.js';
import { difference, members, nextMember } from '../../../search/bits.js';
import { irredundant } from '../../../search/cover.js';
import { firstResult } from '../../../search/lists.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import type { Clauses } from './shapes.js';
import { termsIn } from './shapes.js';
import { atomsOf, type Cover, cost, Subtable } from './subtable.js';
import type { TruthTable } from './truth-table.js';

/** All short clauses are tried before any longer one, so that the simplest are found first. */
const SIZES = [1, 2, 3, Infinity];
const LONGEST_PLAN = 24;

const UNDERIVABLE = unknown('the grammar does not derive the clause that was found');

/** Finds clauses that the table and the pool bear out. It asks no solver, so they may be unsound. */
export class Proposer {
  /** For a negative row, a size up to which no cover rejects it. More rows keep that true. */
  private readonly hopeless = new Map<number, number>();
  private plan: Derivation[] = [];

  constructor(
    private readonly clauses: Clauses,
    private readonly table: TruthTable,
  ) {}

  /**
   * A clause that rejects a row that `context` accepts. A whole answer is planned on the rows
   * first, so that no time goes into proving a clause that later ones would imply.
   */
  novel(context: readonly Term[]): Answer<Derivation> {
    for (let next = this.plan.shift(); next; next = this.plan.shift()) {
      if (!this.table.refutes(next.term) && this.rowRejectedBy(next.term, context))
        return found(next);
    }
    const answer = this.replan(context);
    return answer.kind === 'found' ? found(this.plan.shift() as Derivation) : answer;
  }

  /** What `novel` is going to give, as far as the rows tell. */
  plannedClauses(context: readonly Term[]): readonly Derivation[] {
    this.replan(context);
    return this.plan;
  }

  private replan(context: readonly Term[]): Answer<unknown> {
    const planned: Derivation[] = [];
    while (planned.length < LONGEST_PLAN) {
      const answer = this.stronger(TRUE, [...context, ...termsIn(planned)]);
      if (answer.kind === 'found') planned.push(answer.value);
      else if (planned.length > 0) break;
      else return answer;
    }
    planned.sort((a, b) => bySimplicity(a.term, b.term));
    this.plan = irredundant(
      planned,
      ({ term }, others) => !this.rowRejectedBy(term, [...context, ...termsIn(others)]),
    );
    return found(this.plan);
  }

  /** A clause that rejects all the rows that `property` does, and one more that `context` accepts. */
  stronger(property: Term, context: readonly Term[]): Answer<Derivation> {
    for (;;) {
      const subtable = this.subtable(property, context);
      let best: Cover | undefined;
      // A lone atom may be best only as a long clause. Then a pair of atoms may read better.
      for (const size of SIZES) {
        const first = this.coverOf(subtable, size, best ? size : 1);
        const strongest = first && this.strengthened(first, context);
        if (strongest && (!best || cost(strongest) < cost(best))) best = strongest;
        if (best && (best.length <= size || size > 1)) break;
      }
      if (!best) return NONE;
      const clause = this.clauses.assemble(atomsOf(best));
      if (!clause) return UNDERIVABLE;
      if (!this.table.refutes(clause.term)) return found(clause);
    }
  }

  /** A clause that rejects all these negative examples. */
  rejecting(entries: readonly PooledExample[]): Answer<Derivation> {
    const { table, clauses } = this;
    const rows = entries.map((entry) => table.row(entry));
    for (;;) {
      const subtable = new Subtable(table, table.only(rows));
      const first = subtable.anyCover(SIZES)?.cover;
      if (!first) return NONE;
      const clause = clauses.assemble(atomsOf(subtable.bestCover(first, first.length)));
      if (!clause) return UNDERIVABLE;
      if (!this.table.refutes(clause.term)) return found(clause);
    }
  }

  /** The covers that imply `property` on the rows, and the rows that it and `context` accept. */
  subtable(property: Term, context: readonly Term[]): Subtable {
    const { table } = this;
    const rejected = table.verdicts.where(property, false);
    return new Subtable(table, rejected, table.verdicts.whereAll([property, ...context]));
  }

  /** A cover of at most this size that rejects a live row. */
  coverOf(subtable: Subtable, size: number, fewest = 1): Cover | undefined {
    const rows = members(subtable.live).filter((row) => (this.hopeless.get(row) ?? 0) < size);
    const best = rows.length > 0 ? subtable.bestOfAll(size, fewest) : 'none';
    if (best) return best === 'none' ? undefined : best;
    // One clause that finishes the answer reads better than many that each do a little.
    const finishing = subtable.shortestCover([size], subtable.live);
    if (finishing) return finishing;
    for (const row of rows) {
      const cover = subtable.shortestCover([size], this.table.only([row]));
      if (cover) return cover;
      if (!subtable.isConfined) this.hopeless.set(row, size);
    }
    return undefined;
  }

  /** A negative row that `context` accepts and `clause` rejects. */
  rowRejectedBy(clause: Term, context: readonly Term[]): PooledExample | undefined {
    const { negatives, verdicts } = this.table;
    return negatives[nextMember(difference(verdicts.whereAll(context), verdicts.where(clause)), 0)];
  }

  /** Strengthens a cover within the context, and then everywhere. */
  private strengthened(first: Cover, context: readonly Term[]): Cover {
    let cover = first;
    for (const scope of [context, []]) {
      for (let stronger: Cover | undefined = cover; stronger; ) {
        cover = stronger;
        const subtable = this.subtable(disjunction(termsIn(atomsOf(cover))), scope);
        stronger = firstResult(SIZES, (size) => this.coverOf(subtable, size));
      }
    }
    return cover;
  }
}
