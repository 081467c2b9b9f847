import {
  admitsConstant,
  type ConstantRule,
  cached,
  constantsOf,
  countConstants,
  type Derivation,
  derive,
  deriveConstant,
  type Example,
  hashValues,
  type Integer,
  type Judge,
  type Nonterminal,
  type Outcome,
  sameValues,
  type Term,
  type TermRule,
} from '../../../language/index.js';
import { operandsOfSize, TermBank } from '../../../search/enumeration.js';
import { product } from '../../../search/lists.js';

type Bank = TermBank<Derivation, Outcome>;

/** A constant rule with no more values than this is listed whole. */
const MOST_CONSTANTS = 64;
/** The most rules in one enumerated term. */
const LARGEST = 450;

/** Enumerates what nonterminals derive bottom-up, by observational equivalence on the probes. */
export class Enumeration {
  /** Each dropped term with the kept one that it agrees with on the probes. */
  readonly duplicates: (readonly [Term, Term])[] = [];
  /** Whether, if the duplicates are real ones, every term of the grammar is equivalent to a kept one. */
  readonly isSaturated: boolean;
  private readonly banks = new Map<Nonterminal, Bank>();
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
    for (const nonterminal of nonterminals)
      this.banks.set(nonterminal, new TermBank(hashValues, sameValues));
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
            (sum, hole) => sum + Math.max(0, this.bankOf(hole).bySize.length - 1),
            1,
          ),
    );
    return Math.max(...sizes);
  }

  /** Every derivation of this size that the rule makes of kept terms, with the classes of those. */
  *fillings(rule: TermRule, size: number) {
    for (const lists of operandsOfSize(rule.holes.map(this.bankOf), size - 1)) {
      for (const parts of product(lists)) {
        const children = parts.map(({ terms }) => terms[0]);
        yield { parts, derivation: derive(rule, children) };
      }
    }
  }

  private readonly bankOf = (nonterminal: Nonterminal) => this.banks.get(nonterminal) as Bank;

  private grow(nonterminal: Nonterminal, size: number): void {
    const { evaluator, problem } = this.judge;
    const offer = (derivation: Derivation, valueOn: (probe: Example, i: number) => Outcome) => {
      const { terms } = this.bankOf(nonterminal).classOf(this.probes.map(valueOn), size);
      if (terms.length === 0) terms.push(derivation);
      else this.duplicates.push([derivation.term, terms[0].term]);
    };
    for (const rule of nonterminal.rules) {
      if (rule.kind === 'constant') {
        for (const [rank, value] of this.constantsFor(rule).entries())
          if (constantSize(rank) === size) offer(deriveConstant(rule, value), () => value);
        continue;
      }
      const run = cached(this.compiled, rule, () =>
        evaluator.compile(rule.body, problem.variables, rule.holes.length),
      );
      for (const { parts, derivation } of this.fillings(rule, size)) {
        if (--this.budget <= 0) return;
        offer(derivation, (probe, i) => run([...probe, ...parts.map(({ values }) => values[i])]));
      }
    }
  }

  private constantsFor(rule: ConstantRule): Integer[] {
    if (countConstants(rule) <= MOST_CONSTANTS)
      return constantsOf(rule).sort((a, b) => Math.abs(Number(a)) - Math.abs(Number(b)));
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
