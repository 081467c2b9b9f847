import type { Derivation, Term } from '../../../language/index.js';
import { between } from '../../../language/index.js';
import { difference } from '../../../search/bits.js';
import { irredundant } from '../../../search/cover.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import type { Answer } from '../../solver.js';
import { printedCost } from '../clauses/printed-cost.js';
import { termsIn } from '../clauses/shapes.js';
import { atomsOf, CHOOSING_STEPS, Subtable } from '../clauses/subtable.js';
import type { TruthTable } from '../clauses/truth-table.js';
import type { PlanContext } from './slice-search.js';

/** A negative example that the terms accept, unless no sound property rejects any. */
export type FindNegative = (accepted: readonly Term[]) => Answer<PooledExample>;

const MOST_CLAUSES = 48;
const MOST_REFUTATIONS = 80;
const COVERING_STEPS = 4_000;
const MOST_OBVIOUS = 16;
const MOST_TRIES = 6;
/** The sizes of a clause that replaces others. */
const SHORT = [1, 2, 3];
/** In a longer answer, only single clauses are replaced. */
const MOST_TO_PAIR = 6;

export function weightOf(clauses: readonly Derivation[]): number {
  return clauses.reduce((sum, { term }) => sum + printedCost(term), 0);
}

/** Picks short, sound clauses from a table. It never lengthens one to make it stronger. */
export class ShortClauses {
  private subtable?: Subtable;
  private rowCount = 0;
  private refutations = 0;

  constructor(
    private readonly table: TruthTable,
    /** The most atoms in a clause. */
    private readonly longest: number,
    private readonly context: PlanContext,
  ) {}

  /** Clauses that leave nothing for any sound property to reject, if the table seems to have them. */
  finish(findNegative: FindNegative): Derivation[] | undefined {
    let plan: Derivation[] = [];
    for (let count = 0; count < MOST_CLAUSES && this.refutations < MOST_REFUTATIONS; ) {
      const negative = findNegative([...this.context.known, ...termsIn(plan)]);
      if (negative.kind === 'unknown') return undefined;
      if (negative.kind === 'found') {
        const clause = this.rejecting(negative.value, between(1, this.longest));
        if (!clause) return undefined;
        plan.push(clause);
        count++;
        continue;
      }
      const needed = this.pruned(plan);
      const verdicts = needed.map((clause) => this.soundness(clause));
      if (verdicts.includes('unknown')) return undefined;
      if (!verdicts.includes('found')) return this.pruned(this.simplified(needed, findNegative));
      plan = needed.filter((_, i) => verdicts[i] === 'none');
    }
    return undefined;
  }

  /** One clause that says all that a finishing plan does. */
  single(plan: readonly Derivation[], findNegative: FindNegative): Derivation | undefined {
    return this.replacement(plan, [], Infinity, findNegative);
  }

  /** Adds clauses of this many atoms that reject sampled examples. */
  obvious(earlier: readonly Derivation[], size: number): Derivation[] {
    const { judge } = this.context.grammar.decider.pool;
    this.refutations = 0;
    const plan: Derivation[] = [];
    const known = [...this.context.known, ...termsIn(earlier)];
    for (const entry of [...this.table.negatives]) {
      const isLive = [...known, ...termsIn(plan)].every((term) =>
        judge.accepts(term, entry.example),
      );
      if (!isLive || earlier.length + plan.length >= MOST_OBVIOUS) continue;
      const clause = this.rejecting(entry, [size]);
      if (clause && this.soundness(clause) === 'none') plan.push(clause);
    }
    return [...earlier, ...this.pruned(plan, known)];
  }

  /** The plan, with each pair of clauses, and then each one, replaced by a simpler one if there is any. */
  private simplified(plan: readonly Derivation[], findNegative: FindNegative): Derivation[] {
    const pairs = plan.flatMap((a, i) => plan.slice(0, i).map((b) => [a, b]));
    pairs.sort((a, b) => weightOf(b) - weightOf(a));
    const groups = [...(plan.length > MOST_TO_PAIR ? [] : pairs), ...plan.map((one) => [one])];
    let current = [...plan];
    for (const old of groups) {
      const rest = current.filter((clause) => !old.includes(clause));
      const isIntact = rest.length + old.length === current.length;
      const clause = isIntact && this.replacement(old, rest, weightOf(old), findNegative);
      if (clause) current = [...rest, clause];
    }
    return current;
  }

  /** A clause of less than this weight that does the work of `old` beside `rest`. */
  private replacement(
    old: readonly Derivation[],
    rest: readonly Derivation[],
    weight: number,
    findNegative: FindNegative,
  ) {
    const { table } = this;
    const { clauses, decider } = this.context.grammar;
    const others = [...this.context.known, ...termsIn(rest)];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      table.catchUp();
      const rows = difference(
        table.verdicts.whereAll(others),
        table.verdicts.whereAll(termsIn(old)),
      );
      const subtable = new Subtable(table, rows, table.only([]));
      const cover = subtable.shortestCover(SHORT, undefined, CHOOSING_STEPS);
      const clause = cover && clauses.assemble(atomsOf(cover));
      if (!clause || printedCost(clause.term) >= weight) return undefined;
      let fault = findNegative([...others, clause.term]);
      if (fault.kind === 'none') fault = decider.refute(clause.term);
      if (fault.kind !== 'found') return fault.kind === 'none' ? clause : undefined;
      table.row(fault.value);
    }
    return undefined;
  }

  private soundness({ term }: Derivation) {
    const { kind } = this.context.grammar.decider.refute(term);
    // Giving up costs z3 far more than a counterexample does.
    this.refutations += { none: 0, found: 1, unknown: MOST_REFUTATIONS / 4 }[kind];
    return kind;
  }

  /** Without those that the rest imply, of which the most complex go first. */
  private pruned(plan: readonly Derivation[], known = this.context.known): Derivation[] {
    const simplestFirst = plan.toSorted((a, b) => printedCost(a.term) - printedCost(b.term));
    return irredundant(simplestFirst, ({ term }, others) => {
      const filter = { accepted: [...known, ...termsIn(others)], rejected: [term] };
      return this.context.grammar.decider.find(filter).kind === 'none';
    });
  }

  /** Of the shortest clauses that reject this example and no sampled positive one, one that rejects much. */
  private rejecting(entry: PooledExample, sizes: readonly number[]): Derivation | undefined {
    const { table } = this;
    const row = table.row(entry);
    for (; this.refutations < MOST_REFUTATIONS; this.refutations++) {
      table.catchUp();
      const rowCount = table.negatives.length + table.positives.length;
      if (!this.subtable || this.rowCount !== rowCount) this.subtable = new Subtable(table);
      this.rowCount = rowCount;
      const cover = this.subtable.shortestCover(sizes, table.only([row]), COVERING_STEPS);
      const clause = cover && this.context.grammar.clauses.assemble(atomsOf(cover));
      if (!clause || !table.refutes(clause.term)) return clause;
    }
    return undefined;
  }
}
