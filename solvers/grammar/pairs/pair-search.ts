import {
  constantsOf,
  countDerivations,
  type Derivation,
  type Term,
} from '../../../language/index.js';
import { TermTable } from '../../../search/table.js';
import type {
  Improvement,
  PrecisionQuestion,
  SynthesisQuestion,
} from '../../../sygus-templates/questions.js';
import type { Pool, PooledExample } from '../../checker/pool/pool.js';
import { type Answer, found, NONE } from '../../solver.js';
import type { Strategy } from '../strategy.js';
import { pairRulesOf, sourcesOf, splitRulesOf } from './pair-rules.js';
import { bestPair, derivationOf, type Pair, PairTable } from './pair-table.js';

/** A grammar with fewer properties is listed like any other. */
const FEWEST_PROPERTIES = 20_000;
const MOST_TERMS = 2 ** 16;
const MOST_CELLS = 2 ** 27;
/** Wider values leave no codes for what is undefined or guarded, and take too many masks. */
const WIDEST = 6;
/** Comparing candidates may take about this many evaluations before the best so far is taken. */
const CHOOSING_STEPS = 1_500_000;

/**
 * Searches a huge grammar of single comparisons on a small domain, from the value tables of the
 * two sides. It sees every example, so it needs no solver.
 */
export class PairSearch implements Strategy {
  /** The negative examples, by position. */
  private readonly negatives: readonly number[];
  /** Negative examples that no sound property rejects. */
  private readonly hopeless = new Set<number>();
  private readonly strongest = new WeakSet<Derivation>();
  private readonly verdicts: TermTable<Term, PooledExample>;

  /** The search for this problem, if it is of the right form. */
  static for(pool: Pool): PairSearch | undefined {
    const { judge } = pool;
    const { start } = judge.problem.grammar;
    const count = countDerivations(start);
    if (!pool.isExhaustive || count < FEWEST_PROPERTIES || count === Infinity) return undefined;
    const splits = splitRulesOf(start, { widest: WIDEST, knowsAll: true });
    const counts = sourcesOf(splits).map((source) => countDerivations(source));
    const cells = counts.reduce((sum, terms) => sum + terms, 0) * pool.entries.length;
    if (counts.some((terms) => terms > MOST_TERMS) || cells > MOST_CELLS) return undefined;

    const entries = scattered(pool.entries);
    const positives = entries.flatMap(({ isPositive }, i) => (isPositive ? [i] : []));
    const examples = entries.map(({ example }) => example);
    const tables = pairRulesOf(splits, judge, constantsOf, examples)?.map(
      (rule) => new PairTable(rule, positives),
    );
    return tables && new PairSearch(tables, entries, pool);
  }

  private constructor(
    private readonly tables: readonly PairTable[],
    private readonly entries: readonly PooledExample[],
    private readonly pool: Pool,
  ) {
    this.negatives = entries.flatMap(({ isPositive }, i) => (isPositive ? [] : [i]));
    this.verdicts = new TermTable(
      entries,
      (term) => (row) => pool.judge.accepts(term, row.example),
    );
  }

  synthesize({ negatives }: SynthesisQuestion): Answer<Derivation> {
    const rejected = negatives.map((example) => this.entries.indexOf(this.pool.learn(example)));
    const pair = this.best(rejected, this.negatives, 0);
    return pair ? found(derivationOf(pair)) : NONE;
  }

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    if (this.strongest.has(property)) return NONE;
    const own = this.verdicts.column(property.term);
    const others = context.map(({ term }) => this.verdicts.column(term));
    const rejected = this.negatives.filter((example) => !own[example]);
    const live = this.negatives.filter(
      (example) => own[example] && others.every((accepts) => accepts[example]),
    );
    let pair = rejected.length > 0 ? this.best(rejected, live, 1) : this.firstRejecting(live);
    if (!pair) return NONE;

    const accepts =
      ({ table, left, right }: Pair) =>
      (at: number) =>
        table.accepts(left, right, at);
    const isAccepted = accepts(pair);
    const { example } = this.entries[live.find((at) => !isAccepted(at)) as number];
    for (const wanted of [live, this.negatives]) {
      for (let stronger: Pair | undefined = pair; stronger; ) {
        pair = stronger;
        const isKept = accepts(pair);
        const rejects = this.negatives.filter((at) => !isKept(at));
        stronger = this.best(rejects, wanted.filter(isKept), 1);
      }
    }
    const best = derivationOf(pair);
    this.strongest.add(best);
    return found({ negative: example, property: best });
  }

  private firstRejecting(live: readonly number[]): Pair | undefined {
    for (const example of live.filter((candidate) => !this.hopeless.has(candidate))) {
      const pair = this.best([example], live, 1);
      if (pair) return pair;
      this.hopeless.add(example);
    }
    return undefined;
  }

  private best(rejected: readonly number[], wanted: readonly number[], fewest: number) {
    return bestPair(this.tables, { rejected, wanted, fewest }, CHOOSING_STEPS);
  }
}

/** Neighbouring examples get the same verdicts, so a scattered order narrows a scan sooner. */
export function scattered(entries: readonly PooledExample[]): PooledExample[] {
  return entries
    .map((entry, i) => ({ entry, key: Math.imul(i, 0x9e3779b1) }))
    .sort((a, b) => a.key - b.key)
    .map(({ entry }) => entry);
}
