import {
  admitsConstant,
  type ConstantRule,
  constantsOf,
  countDerivations,
  type Derivation,
  type Example,
  type Integer,
  type Problem,
  subterms,
  type Term,
} from '../../../language/index.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Pool, PooledExample } from '../../checker/pool/pool.js';
import { type Answer, found, unknown } from '../../solver.js';
import { termsIn } from '../clauses/shapes.js';
import type { Improver } from '../strategy.js';
import { pairRulesOf, type SplitRule, sourcesOf, splitRulesOf } from './pair-rules.js';
import { scattered } from './pair-search.js';
import { bestPair, derivationOf, type PairRule, PairTable } from './pair-table.js';
import { WrappedIntervals } from './wrapped-intervals.js';

const WIDEST = 8;
const MOST_TERMS = 8_000;
/** How many values of each constant to list. The first that fits is taken. */
const CONSTANT_COUNTS = [32, 24, 20, 16, 12, 8, 6];
const FIRST_POSITIVES = 100;
const REFUTATIONS_AT_ONCE = 12;
const MOST_POSITIVES = 400;
const NEGATIVES_AT_ONCE = 200;
/** The tables are slow, so they wait for the arcs to run out once these have done as well so often. */
const MOST_LOST_ROUNDS = 2;
const CHOOSING_STEPS = 20_000_000;

const TOO_MANY = unknown('the grammar has too many comparisons to try them all');

/**
 * Where the sides of a comparison are too many to tabulate, searches those with likely constants,
 * on a sample of a small domain. It finds sound properties, and never proves that there is none.
 */
export class SampledPairs implements Improver {
  private readonly entries: readonly PooledExample[];
  /** The positive examples that the tables know, by position. */
  private readonly positives: number[] = [];
  private readonly tables: readonly PairTable[];
  private readonly arcs: readonly WrappedIntervals[];
  /** The negative examples, by position, that the terms of the last context accept. */
  private live?: { readonly context: readonly Term[]; readonly positions: readonly number[] };
  private lostRounds = 0;

  /** The search for this problem, if it is of the right form. */
  static for(pool: Pool): SampledPairs | undefined {
    const { judge } = pool;
    const { start } = judge.problem.grammar;
    if (!pool.isExhaustive || countDerivations(start) === Infinity) return undefined;
    const splits = splitRulesOf(start, { widest: WIDEST, knowsAll: false });
    const fits = (most: number): boolean =>
      sourcesOf(splits).every((source) => countDerivations(source, most) <= MOST_TERMS);
    const most = CONSTANT_COUNTS.find(fits);
    if (!most || fits(Infinity)) return undefined;
    const constants = (rule: ConstantRule) => likeliestFirst(rule, judge.problem).slice(0, most);
    const rules = pairRulesOf(splits, judge, constants);
    return rules && new SampledPairs(splits, rules, pool);
  }

  private constructor(
    splits: readonly SplitRule[],
    rules: readonly PairRule[],
    private readonly pool: Pool,
  ) {
    this.entries = scattered(pool.entries);
    this.tables = rules.map((rule) => new PairTable(rule, this.positives));
    this.positives.push(...this.sample(FIRST_POSITIVES, ({ isPositive }) => isPositive));
    const all = this.entries.map(({ example }) => example);
    const positives = all.filter((_, i) => this.entries[i].isPositive);
    this.arcs = splits.flatMap(
      (split) => WrappedIntervals.for(split, pool.judge, all, positives) ?? [],
    );
  }

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    if (property !== TOP) return TOO_MANY;
    const { judge } = this.pool;
    const wanted = this.liveIn(termsIn(context)).slice(0, NEGATIVES_AT_ONCE);
    const examples = wanted.map((position) => this.entries[position].example);
    const rejectedBy = ({ term }: Derivation): Example[] =>
      examples.filter((example) => !judge.accepts(term, example));
    const [arc] = this.arcs
      .flatMap((arcs) => arcs.best(examples) ?? [])
      .filter(({ term }) => !this.pool.refutation(term))
      .sort((a, b) => rejectedBy(b).length - rejectedBy(a).length);
    const toBeat = arc ? rejectedBy(arc).length : 0;
    const isWorthIt =
      toBeat < wanted.length && (toBeat === 0 || this.lostRounds < MOST_LOST_ROUNDS);
    const pair = isWorthIt ? this.soundPair(wanted, toBeat + 1) : undefined;
    this.lostRounds = pair ? 0 : this.lostRounds + 1;
    const best = pair ?? arc;
    const [negative] = best ? rejectedBy(best) : [];
    return negative ? found({ negative, property: best }) : TOO_MANY;
  }

  private liveIn(context: readonly Term[]): readonly number[] {
    const { entries, pool } = this;
    const last = this.live?.context.every((term) => context.includes(term)) ? this.live : undefined;
    const added = context.filter((term) => !last?.context.includes(term));
    const before = last?.positions ?? entries.flatMap(({ isPositive }, i) => (isPositive ? [] : i));
    const positions = before.filter((i) => pool.judge.acceptsAll(added, entries[i].example));
    this.live = { context, positions };
    return positions;
  }

  /** A sound pair that rejects at least `fewest` of the wanted examples. */
  private soundPair(wanted: readonly number[], fewest: number): Derivation | undefined {
    const { entries, pool, positives } = this;
    for (const table of this.tables)
      for (const position of wanted) table.addRow(position, entries[position].example);
    while (positives.length <= MOST_POSITIVES) {
      const pair = bestPair(this.tables, { rejected: [], wanted, fewest }, CHOOSING_STEPS);
      if (!pair) break;
      // The tables only suggest: at 8 bits they cannot tell an undefined side from a value.
      const candidate = derivationOf(pair);
      const isRejected = ({ example }: PooledExample): boolean =>
        !pool.judge.accepts(candidate.term, example);
      const refutations = this.sample(
        REFUTATIONS_AT_ONCE,
        (entry) => entry.isPositive && isRejected(entry),
      );
      if (refutations.length === 0) return candidate;
      positives.push(...refutations);
    }
    return undefined;
  }

  /** The positions of the first examples that pass the test, which get rows in the tables. */
  private sample(most: number, passes: (entry: PooledExample) => boolean): number[] {
    const positions: number[] = [];
    for (const [position, entry] of this.entries.entries()) {
      if (!passes(entry)) continue;
      for (const table of this.tables) table.addRow(position, entry.example);
      if (positions.push(position) === most) break;
    }
    return positions;
  }
}

/** Units, the problem's own numbers, and the multiples of high powers of two, which isolate low bits. */
function likeliestFirst(rule: ConstantRule, problem: Problem): Integer[] {
  const { sort } = rule;
  const size = sort.kind === 'bitvec' ? 2 ** sort.width : undefined;
  const own = [...subterms(...termsOf(problem))].flatMap((term) =>
    term.kind === 'literal' && typeof term.value === 'number' ? [term.value] : [],
  );
  const high = size ? [size / 2, size / 2 - 1, size / 4, -size / 4, size / 8, size / 16] : [];
  const likeliest = [0, 1, -1, 2, ...own, ...high.slice(0, 2)];
  const likely = [...likeliest, ...own.map((n) => -n), -2, ...high, 3, 4];
  const wrapped = likely.map((n) => (size ? ((Math.trunc(n) % size) + size) % size : n + 0));
  return [...new Set([...wrapped.filter((n) => admitsConstant(rule, n)), ...constantsOf(rule)])];
}
