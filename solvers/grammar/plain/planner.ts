import type { Derivation, Term } from '../../../language/index.js';
import { inquire } from '../../checker/inquiry.js';
import type { Entry } from '../../checker/pool/pool.js';
import type { Answer } from '../../solver.js';
import { emptyBits, fullBits, insert } from '../clauses/bits.js';
import { burden } from '../clauses/burden.js';
import { atomsOf, type Cover, Region } from '../clauses/region.js';
import type { Table } from '../clauses/table.js';
import type { Setting } from './plain-search.js';
import { type Replace, simplified } from './simplified.js';

/** A negative example that the terms accept, unless no sound property rejects any. */
export type Gap = (accepted: readonly Term[]) => Answer<Entry>;

const MOST_CLAUSES = 48;
const MOST_REFUTATIONS = 80;
const COVERING_STEPS = 4_000;
const MOST_OBVIOUS = 16;
const MOST_TRIES = 6;
/** The most atoms in a clause that replaces others. */
const SHORT = 3;

const termsOf = (clauses: readonly Derivation[]): Term[] => clauses.map(({ term }) => term);

/** Picks short, sound clauses from a table. It never lengthens one to make it stronger. */
export class Planner {
  private region?: Region;
  private rowCount = 0;
  private refutations = 0;

  constructor(
    private readonly table: Table,
    /** The most atoms in a clause. */
    private readonly longest: number,
    private readonly setting: Setting,
  ) {}

  /** Clauses that leave nothing for any sound property to reject, if the table seems to have them. */
  finish(gapIn: Gap): Derivation[] | undefined {
    let plan: Derivation[] = [];
    for (let count = 0; count < MOST_CLAUSES && this.refutations < MOST_REFUTATIONS; ) {
      const gap = gapIn([...this.setting.known, ...termsOf(plan)]);
      if (gap.kind === 'unknown') return undefined;
      if (gap.kind === 'found') {
        const clause = this.rejecting(gap.value, 1, this.longest);
        if (!clause) return undefined;
        plan.push(clause);
        count++;
        continue;
      }
      const needed = this.pruned(plan);
      const verdicts = needed.map((clause) => this.soundness(clause));
      if (verdicts.includes('unknown')) return undefined;
      if (!verdicts.includes('found')) return this.pruned(simplified(needed, this.replacer(gapIn)));
      plan = needed.filter((_, i) => verdicts[i] === 'none');
    }
    return undefined;
  }

  /** One clause that says all that a finishing plan does. */
  single(plan: readonly Derivation[], gapIn: Gap): Derivation | undefined {
    return this.replacer(gapIn)(plan, [], Infinity);
  }

  /** Adds clauses of this many atoms that reject sampled examples. */
  obvious(earlier: readonly Derivation[], size: number): Derivation[] {
    const { judge } = this.setting.decider.pool;
    this.refutations = 0;
    const plan: Derivation[] = [];
    const known = [...this.setting.known, ...termsOf(earlier)];
    for (const entry of [...this.table.negatives]) {
      const isLive = [...known, ...termsOf(plan)].every((term) =>
        judge.accepts(term, entry.example),
      );
      if (!isLive || earlier.length + plan.length >= MOST_OBVIOUS) continue;
      const clause = this.rejecting(entry, size, size);
      if (clause && this.soundness(clause) === 'none') plan.push(clause);
    }
    return [...earlier, ...this.pruned(plan, known)];
  }

  private replacer(gapIn: Gap): Replace {
    const { table } = this;
    const { clauses, decider, known } = this.setting;
    return (old, rest, weight) => {
      const others = [...known, ...termsOf(rest)];
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        table.catchUp();
        const [rows, none] = [emptyBits(table.negatives.length), emptyBits(table.negatives.length)];
        for (const [row, { example }] of table.negatives.entries()) {
          const accepts = (term: Term): boolean => decider.pool.judge.accepts(term, example);
          if (others.every(accepts) && !termsOf(old).every(accepts)) insert(rows, row);
        }
        const cover = new Region(table, clauses.shapes, rows, none).bestOfAny(SHORT);
        const clause = cover && clauses.assemble(atomsOf(cover));
        if (!clause || burden(clause.term) >= weight) return undefined;
        let fault = gapIn([...others, clause.term]);
        if (fault.kind === 'none')
          fault = inquire(decider, { polarity: 'positive', rejected: [clause.term] });
        if (fault.kind !== 'found') return fault.kind === 'none' ? clause : undefined;
        table.row(fault.value);
      }
      return undefined;
    };
  }

  private soundness({ term }: Derivation) {
    const { kind } = inquire(this.setting.decider, { polarity: 'positive', rejected: [term] });
    // Giving up costs z3 far more than a counterexample does.
    this.refutations += { none: 0, found: 1, unknown: MOST_REFUTATIONS / 4 }[kind];
    return kind;
  }

  /** Without those that the rest imply, of which the most complex go first. */
  private pruned(plan: readonly Derivation[], known = this.setting.known): Derivation[] {
    const needed = new Set(plan.toSorted((a, b) => burden(a.term) - burden(b.term)));
    for (const clause of [...needed].reverse()) {
      const others = termsOf([...needed].filter((other) => other !== clause));
      const conditions = { accepted: [...known, ...others], rejected: [clause.term] };
      if (inquire(this.setting.decider, conditions).kind === 'none') needed.delete(clause);
    }
    return [...needed];
  }

  /** Of the shortest clauses that reject this example and no sampled positive one, one that rejects much. */
  private rejecting(entry: Entry, shortest: number, longest: number): Derivation | undefined {
    const { table } = this;
    const row = table.row(entry);
    for (; this.refutations < MOST_REFUTATIONS; this.refutations++) {
      const cover = this.coverOf(row, shortest, longest);
      const clause = cover && this.setting.clauses.assemble(atomsOf(cover));
      const refutation = clause && this.setting.decider.pool.refutation(clause.term);
      if (!refutation) return clause;
      table.row(refutation);
    }
    return undefined;
  }

  private coverOf(row: number, shortest: number, longest: number): Cover | undefined {
    const { table } = this;
    table.catchUp();
    const { length } = table.negatives;
    if (!this.region || this.rowCount !== length + table.positives.length)
      this.region = new Region(
        table,
        this.setting.clauses.shapes,
        emptyBits(length),
        fullBits(length),
      );
    this.rowCount = length + table.positives.length;
    const rows = emptyBits(length);
    insert(rows, row);
    const search = this.region.decision(rows);
    for (let size = shortest; size <= longest; size++) {
      const cover = this.region.anyCover(search, size, COVERING_STEPS);
      if (cover) return this.region.bestCover(cover, size, rows);
    }
    return undefined;
  }
}
