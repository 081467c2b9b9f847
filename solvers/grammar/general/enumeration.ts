import {
  admitsConstant,
  type ConstantRule,
  countDerivations,
  type Derivation,
  derive,
  deriveConstant,
  type Example,
  type Integer,
  type Judge,
  type Nonterminal,
  type Outcome,
  type Term,
  type TermRule,
  ValuesMap,
} from '../../../language/index.js';
import { constantsOf, product } from '../clauses/listing.js';

interface Representative {
  readonly derivation: Derivation;
  /** Its value on each probe. */
  readonly values: readonly Outcome[];
}

/** A constant rule with no more values than this is listed whole. */
const MOST_CONSTANTS = 64;
/** The most rules in one enumerated term. */
const LARGEST = 450;

/** Lists what nonterminals derive by size, keeping one term for each behaviour on the probes. */
export class Enumeration {
  /** For each nonterminal, what was kept at each size. */
  readonly kept = new Map<Nonterminal, Representative[][]>();
  /** Each dropped term with the kept one that it agrees with on the probes. */
  readonly suspicions: (readonly [Term, Term])[] = [];
  /** Whether, if the suspicions hold, every term of the grammar is equivalent to a kept one. */
  readonly isSaturated: boolean;
  private readonly seen = new Map<Nonterminal, ValuesMap<Derivation>>();
  private readonly compiled = new Map<TermRule, (values: readonly Outcome[]) => Outcome>();
  private hasAllConstants = true;

  constructor(
    nonterminals: readonly Nonterminal[],
    private readonly judge: Judge,
    private readonly probes: readonly Example[],
    /** What an open-ended constant is tried at, the likeliest first. */
    private readonly constants: readonly Integer[],
    private budget: number,
  ) {
    for (const nonterminal of nonterminals) {
      this.kept.set(nonterminal, []);
      this.seen.set(nonterminal, new ValuesMap());
    }
    let size = 1;
    const isDone = (): boolean =>
      nonterminals.every((nonterminal) => size > this.largestPossible(nonterminal));
    for (; !isDone() && this.budget > 0 && size <= LARGEST; size++) {
      for (const nonterminal of nonterminals) this.grow(nonterminal, size);
    }
    this.isSaturated = this.budget > 0 && isDone() && this.hasAllConstants;
  }

  /** The size of the largest derivation that one rule makes of kept terms. */
  largestPossible({ rules }: Nonterminal): number {
    const sizes = rules.map((rule) =>
      rule.kind === 'constant'
        ? constantSize(this.constantsFor(rule).length - 1)
        : rule.holes.reduce(
            (sum, hole) => sum + Math.max(0, (this.kept.get(hole)?.length ?? 0) - 1),
            1,
          ),
    );
    return Math.max(...sizes);
  }

  /** Every way to fill the rule's holes with kept terms, for a derivation of this size. */
  *fillings({ holes }: TermRule, size: number): Generator<Representative[]> {
    const bySize = holes.map((hole) => this.kept.get(hole) ?? []);
    function* choose(
      hole: number,
      left: number,
      lists: Representative[][],
    ): Generator<Representative[]> {
      if (hole === holes.length) {
        if (left === 0) yield* product(lists);
        return;
      }
      const least = hole === holes.length - 1 ? left : 1;
      for (let part = least; part <= left && part < bySize[hole].length; part++) {
        if (bySize[hole][part])
          yield* choose(hole + 1, left - part, [...lists, bySize[hole][part]]);
      }
    }
    yield* choose(0, size - 1, []);
  }

  private grow(nonterminal: Nonterminal, size: number): void {
    for (const rule of nonterminal.rules) {
      if (rule.kind === 'constant') {
        for (const value of this.constantsFor(rule).filter(
          (_, rank) => constantSize(rank) === size,
        )) {
          this.offer(
            nonterminal,
            size,
            deriveConstant(rule, value),
            this.probes.map(() => value),
          );
        }
        continue;
      }
      const { evaluator, problem } = this.judge;
      const run =
        this.compiled.get(rule) ??
        evaluator.compile(rule.body, problem.variables, rule.holes.length);
      this.compiled.set(rule, run);
      for (const parts of this.fillings(rule, size)) {
        if (--this.budget <= 0) return;
        const values = this.probes.map((probe, i) =>
          run([...probe, ...parts.map((part) => part.values[i])]),
        );
        this.offer(
          nonterminal,
          size,
          derive(
            rule,
            parts.map((part) => part.derivation),
          ),
          values,
        );
      }
    }
  }

  private offer(
    nonterminal: Nonterminal,
    size: number,
    derivation: Derivation,
    values: Outcome[],
  ): void {
    const seen = this.seen.get(nonterminal) as ValuesMap<Derivation>;
    const twin = seen.find(values)?.item;
    if (twin) {
      this.suspicions.push([derivation.term, twin.term]);
      return;
    }
    seen.add(values, derivation);
    const bySize = this.kept.get(nonterminal) as Representative[][];
    bySize[size] ??= [];
    bySize[size].push({ derivation, values });
  }

  private constantsFor(rule: ConstantRule): Integer[] {
    if (countDerivations({ name: '', sort: rule.sort, rules: [rule] }) <= MOST_CONSTANTS) {
      return constantsOf(rule).sort((a, b) => Math.abs(Number(a)) - Math.abs(Number(b)));
    }
    this.hasAllConstants = false;
    const ends = [rule.low, rule.high].filter((end) => end !== undefined);
    return [...new Set([...this.constants, ...ends])]
      .filter((value) => admitsConstant(rule, value))
      .slice(0, MOST_CONSTANTS);
  }
}

/** The likeliest few constants count as small terms, and the others as ever larger ones. */
function constantSize(rank: number): number {
  return 1 + Math.floor(Math.log2(1 + Math.max(0, rank) / 3));
}
