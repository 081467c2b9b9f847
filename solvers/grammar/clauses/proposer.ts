import {
  bySimplicity,
  type Derivation,
  disjunction,
  type Term,
  TRUE,
} from '../../../language/index.js';
import type { Entry, Pool } from '../../checker/pool/pool.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import {
  type Bits,
  difference,
  emptyBits,
  fullBits,
  insert,
  intersection,
  isSubset,
  members,
  nextMember,
} from './bits.js';
import { atomsOf, type Cover, cost, Region } from './region.js';
import type { Clauses } from './shapes.js';
import type { Table } from './table.js';

/** All short clauses are tried before any longer one, so that the simplest are found first. */
const SIZES = [1, 2, 3, Infinity];
const LONGEST_PLAN = 24;

const UNDERIVABLE = unknown('the grammar does not derive the clause that was found');

/** Finds clauses that the table and the pool bear out. It asks no solver, so they may be unsound. */
export class Proposer {
  /** For a negative row, a size up to which no cover rejects it. More rows keep that true. */
  private readonly hopeless = new Map<number, number>();
  private readonly verdicts = new WeakMap<Term, boolean[]>();
  private plan: Derivation[] = [];

  constructor(
    private readonly clauses: Clauses,
    private readonly table: Table,
    private readonly pool: Pool,
  ) {}

  /**
   * A clause that rejects a row that `context` accepts. A whole answer is planned on the rows
   * first, so that no time goes into proving a clause that later ones would imply.
   */
  novel(context: readonly Term[]): Answer<Derivation> {
    for (let next = this.plan.shift(); next; next = this.plan.shift()) {
      if (!this.isRefuted(next) && this.rowRejectedBy(next.term, context)) return found(next);
    }
    const answer = this.replan(context);
    return answer.kind === 'found' ? found(this.plan.shift() as Derivation) : answer;
  }

  /** What `novel` is going to give, as far as the rows tell. */
  draft(context: readonly Term[]): readonly Derivation[] {
    this.replan(context);
    return this.plan;
  }

  private replan(context: readonly Term[]): Answer<unknown> {
    const planned: Derivation[] = [];
    while (planned.length < LONGEST_PLAN) {
      const answer = this.stronger(TRUE, [...context, ...planned.map(({ term }) => term)]);
      if (answer.kind === 'found') planned.push(answer.value);
      else if (planned.length > 0) break;
      else return answer;
    }
    const needed = new Set(planned.sort((a, b) => bySimplicity(a.term, b.term)));
    for (const clause of planned.toReversed()) {
      const others = [...needed].filter((other) => other !== clause).map(({ term }) => term);
      if (isSubset(this.acceptedRows([...context, ...others]), this.acceptedRows([clause.term])))
        needed.delete(clause);
    }
    this.plan = [...needed];
    return found(this.plan);
  }

  /** A clause that rejects all the rows that `property` does, and one more that `context` accepts. */
  stronger(property: Term, context: readonly Term[]): Answer<Derivation> {
    for (;;) {
      const region = this.region(property, context);
      let best: Cover | undefined;
      // A lone atom may be best only as a long clause. Then a pair of atoms may read better.
      for (const size of SIZES) {
        const first = this.coverOf(region, size, best ? size : 1);
        const strongest = first && this.strengthened(first, context);
        if (strongest && (!best || cost(strongest) < cost(best))) best = strongest;
        if (best && (best.length <= size || size > 1)) break;
      }
      if (!best) return NONE;
      const clause = this.clauses.assemble(atomsOf(best));
      if (!clause) return UNDERIVABLE;
      if (!this.isRefuted(clause)) return found(clause);
    }
  }

  /** A clause that rejects all these negative examples. */
  rejecting(entries: readonly Entry[]): Answer<Derivation> {
    const { table, clauses } = this;
    const rows = entries.map((entry) => table.row(entry));
    for (;;) {
      const mustReject = emptyBits(table.negatives.length);
      for (const row of rows) insert(mustReject, row);
      const region = new Region(
        table,
        clauses.shapes,
        mustReject,
        fullBits(table.negatives.length),
      );
      const search = region.decision();
      let first: Cover | undefined;
      for (const size of SIZES) first ??= region.anyCover(search, size);
      if (!first) return NONE;
      const clause = clauses.assemble(atomsOf(region.bestCover(first, first.length)));
      if (!clause) return UNDERIVABLE;
      if (!this.isRefuted(clause)) return found(clause);
    }
  }

  /** The covers that imply `property` on the rows, and the rows that it and `context` accept. */
  region(property: Term, context: readonly Term[]): Region {
    const rejected = difference(
      fullBits(this.table.negatives.length),
      this.acceptedRows([property]),
    );
    return new Region(
      this.table,
      this.clauses.shapes,
      rejected,
      this.acceptedRows([property, ...context]),
    );
  }

  /** A cover of at most this size that rejects a live row. */
  coverOf(region: Region, size: number, fewest = 1): Cover | undefined {
    const rows = members(region.live).filter((row) => (this.hopeless.get(row) ?? 0) < size);
    const best = rows.length > 0 ? region.bestOfAll(size, fewest) : 'none';
    if (best) return best === 'none' ? undefined : best;
    const rejecting = (wanted: Bits): Cover | undefined => {
      const cover = region.anyCover(region.decision(wanted), size);
      return cover && region.bestCover(cover, size === Infinity ? cover.length : size, wanted);
    };
    // One clause that finishes the answer reads better than many that each do a little.
    const finishing = rejecting(region.live);
    if (finishing) return finishing;
    for (const row of rows) {
      const only = emptyBits(this.table.negatives.length);
      insert(only, row);
      const cover = rejecting(only);
      if (cover) return cover;
      if (!region.isConfined) this.hopeless.set(row, size);
    }
    return undefined;
  }

  /** A negative row that `context` accepts and `clause` rejects. */
  rowRejectedBy(clause: Term, context: readonly Term[]): Entry | undefined {
    return this.table.negatives[
      nextMember(difference(this.acceptedRows(context), this.acceptedRows([clause])), 0)
    ];
  }

  /** Strengthens a cover within the context, and then everywhere. */
  private strengthened(first: Cover, context: readonly Term[]): Cover {
    let cover = first;
    for (const scope of [context, []]) {
      for (let stronger: Cover | undefined = cover; stronger; ) {
        cover = stronger;
        const region = this.region(disjunction(atomsOf(cover).map(({ term }) => term)), scope);
        stronger = undefined;
        for (const size of SIZES) stronger ??= this.coverOf(region, size);
      }
    }
    return cover;
  }

  private isRefuted({ term }: Derivation): boolean {
    const refutation = this.pool.refutation(term);
    if (refutation) this.table.row(refutation);
    return refutation !== undefined;
  }

  /** The negative rows that all the terms accept. */
  private acceptedRows(terms: readonly Term[]): Bits {
    const { negatives } = this.table;
    return terms.reduce((accepted, term) => {
      const verdicts = this.verdicts.get(term) ?? [];
      this.verdicts.set(term, verdicts);
      const rows = emptyBits(negatives.length);
      for (let row = 0; row < negatives.length; row++) {
        verdicts[row] ??= this.pool.judge.accepts(term, negatives[row].example);
        if (verdicts[row]) insert(rows, row);
      }
      return intersection(accepted, rows);
    }, fullBits(negatives.length));
  }
}
