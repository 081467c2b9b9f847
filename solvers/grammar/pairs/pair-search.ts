import { countDerivations, type Derivation, type Term } from '../../../language/index.js';
import type {
  Improvement,
  PrecisionQuestion,
  SynthesisQuestion,
} from '../../../sygus-templates/questions.js';
import type { Entry, Pool } from '../../checker/pool/pool.js';
import { type Answer, found, NONE } from '../../solver.js';
import { constantsOf } from '../clauses/listing.js';
import type { Strategy } from '../strategy.js';
import { accepts, bestPair, derivationOf, type Pair } from './pair.js';
import { cutsOf, pairRulesOf, sourcesOf } from './pair-rules.js';
import { PairTable } from './pair-table.js';

/** A grammar with fewer properties is listed like any other. */
const FEWEST_PROPERTIES = 20_000;
const MOST_TERMS = 2 ** 16;
const MOST_CELLS = 2 ** 27;
/** Wider values leave no codes for what is undefined or excused, and take too many masks. */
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
  private readonly verdicts = new WeakMap<Term, readonly boolean[]>();

  /** The search for this problem, if it is of the right form. */
  static for(pool: Pool): PairSearch | undefined {
    const { judge } = pool;
    const { start } = judge.problem.grammar;
    const count = countDerivations(start);
    if (!pool.isExhaustive || count < FEWEST_PROPERTIES || count === Infinity) return undefined;
    const cuts = cutsOf(start, { widest: WIDEST, knowsAll: true });
    const counts = sourcesOf(cuts).map((source) => countDerivations(source));
    const cells = counts.reduce((sum, terms) => sum + terms, 0) * pool.entries.length;
    if (counts.some((terms) => terms > MOST_TERMS) || cells > MOST_CELLS) return undefined;

    const entries = scattered(pool.entries);
    const positives = entries.flatMap(({ isPositive }, i) => (isPositive ? [i] : []));
    const examples = entries.map(({ example }) => example);
    const tables = pairRulesOf(cuts, judge, constantsOf, examples)?.map(
      (rule) => new PairTable(rule, positives),
    );
    return tables && new PairSearch(tables, entries, pool);
  }

  private constructor(
    private readonly tables: readonly PairTable[],
    private readonly entries: readonly Entry[],
    private readonly pool: Pool,
  ) {
    this.negatives = entries.flatMap(({ isPositive }, i) => (isPositive ? [] : [i]));
  }

  synthesize({ negatives }: SynthesisQuestion): Answer<Derivation> {
    const rejected = negatives.map((example) => this.entries.indexOf(this.pool.learn(example)));
    const pair = this.best(rejected, this.negatives, 0);
    return pair ? found(derivationOf(pair)) : NONE;
  }

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    if (this.strongest.has(property)) return NONE;
    const own = this.verdictsOf(property.term);
    const others = context.map(({ term }) => this.verdictsOf(term));
    const rejected = this.negatives.filter((example) => !own[example]);
    const live = this.negatives.filter(
      (example) => own[example] && others.every((accepts) => accepts[example]),
    );
    let pair = rejected.length > 0 ? this.best(rejected, live, 1) : this.firstCut(live);
    if (!pair) return NONE;

    const { example } =
      this.entries[live.find((candidate) => !accepts(pair as Pair, candidate)) as number];
    for (const wanted of [live, this.negatives]) {
      for (let stronger: Pair | undefined = pair; stronger; ) {
        const current: Pair = stronger;
        pair = current;
        const cut = this.negatives.filter((candidate) => !accepts(current, candidate));
        stronger = this.best(
          cut,
          wanted.filter((candidate) => accepts(current, candidate)),
          1,
        );
      }
    }
    const best = derivationOf(pair);
    this.strongest.add(best);
    return found({ negative: example, property: best });
  }

  private firstCut(live: readonly number[]): Pair | undefined {
    for (const example of live.filter((candidate) => !this.hopeless.has(candidate))) {
      const pair = this.best([example], live, 1);
      if (pair) return pair;
      this.hopeless.add(example);
    }
    return undefined;
  }

  private best(
    rejected: readonly number[],
    wanted: readonly number[],
    fewest: number,
  ): Pair | undefined {
    return bestPair(this.tables, { rejected, wanted, fewest }, CHOOSING_STEPS);
  }

  private verdictsOf(term: Term): readonly boolean[] {
    if (!this.verdicts.has(term))
      this.verdicts.set(
        term,
        this.entries.map(({ example }) => this.pool.judge.accepts(term, example)),
      );
    return this.verdicts.get(term) as boolean[];
  }
}

/** Neighbouring examples get the same verdicts, so a scattered order narrows a scan sooner. */
export function scattered(entries: readonly Entry[]): Entry[] {
  return entries
    .map((entry, i) => ({ entry, key: Math.imul(i, 0x9e3779b1) }))
    .sort((a, b) => a.key - b.key)
    .map(({ entry }) => entry);
}
