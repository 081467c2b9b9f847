import {
  countDerivations,
  type Derivation,
  type Grammar,
  holesOf,
  INT,
  isApplicationOf,
  type Nonterminal,
  reachableFrom,
  subterms,
  type Term,
  type TermRule,
} from '../../../language/index.js';
import type { Family } from '../clauses/skeletons.js';
import { type Box, boxOf, isConstant, merged, negated, sum } from './box.js';
import { type Constraint, comparisonOf, negation, type SignRelation } from './constraint.js';
import { FormAnalysis, hasHoles, instancesOf, pairwise } from './forms.js';
import {
  constant,
  type Features,
  type Monomial,
  productOf,
  summandsOf,
  UNIT,
} from './polynomial.js';
import { Writer } from './writer.js';

/** The constraints with this relation whose form lies in the box. */
export interface ConstraintBox {
  readonly box: Box;
  readonly relation: SignRelation;
}

/** The equations `dividend mod d = r`, for numbers `d` and `r` in these boxes. */
export interface Congruence {
  readonly dividend: Term;
  readonly divisors: readonly Box[];
  readonly remainders: readonly Box[];
}

/** The atoms of a family: each is one of `others`, or equivalent to a member of a pattern or a congruence. */
export interface LinearAtoms {
  readonly patterns: readonly ConstraintBox[];
  readonly congruences: readonly Congruence[];
  /** The family's source, cut down to the rules that have few derivations and compare no integers. */
  readonly others: Nonterminal;
}

const MOST_OTHERS = 500;

/** A grammar's comparisons of integers, seen as coefficients instead of trees. */
export class LinearGrammar {
  readonly features: Features;
  /** Absent for a family with atoms that are too many to list and not linear. */
  readonly readings: ReadonlyMap<Family, LinearAtoms | undefined>;
  /** Every feature of the readings. */
  readonly operands: readonly Term[];
  /** What small forms are made of. Where products have no limit, these go up to squares. */
  readonly monomials: readonly Monomial[];
  private readonly writer: Writer;

  constructor(
    readonly grammar: Grammar,
    families: readonly Family[],
    private readonly forms = new FormAnalysis(),
    leeway = 0n,
  ) {
    this.features = forms.features;
    this.readings = new Map(families.map((family) => [family, this.read(family)]));
    this.operands = this.features.all;
    const monomials = families.flatMap((family) => {
      const boxes = this.readings.get(family)?.patterns.map(({ box }) => box);
      return boxes?.flatMap((box) => [...box.keys()]) ?? this.likelyMonomials(family.source);
    });
    this.monomials = [...new Set(monomials)].filter((monomial) => monomial !== UNIT);
    this.writer = new Writer(grammar, forms, leeway);
  }

  /** Whether some coefficient or constant has no limit. */
  get isEndless(): boolean {
    const patterns = [...this.readings.values()].flatMap((reading) => reading?.patterns ?? []);
    return patterns.some(({ box }) =>
      [...box.values()].some(({ low, high }) => high - low === Infinity),
    );
  }

  /** An atom of the family that says this, as a derivation of its source. */
  write(family: Family, constraint: Constraint): Derivation | undefined {
    return this.writer.write(family.source, family.negated ? negation(constraint) : constraint);
  }

  private read({ source, negated }: Family): LinearAtoms | undefined {
    const each = source.rules.map((rule) =>
      rule.kind === 'term' ? this.patternsOf(rule.body, rule.holes, negated, []) : undefined,
    );
    const modular = source.rules.map((rule, i) =>
      each[i] || rule.kind !== 'term' ? undefined : this.congruencesOf(rule, negated),
    );
    const others = { ...source, rules: source.rules.filter((_, i) => !each[i] && !modular[i]) };
    if (countDerivations(others) > MOST_OTHERS) return undefined;
    const all = each.flatMap((patterns) => patterns ?? []);
    const patterns = (['>=', '=', 'distinct'] as const).flatMap((relation) =>
      merged(all.filter((pattern) => pattern.relation === relation).map(({ box }) => box)).map(
        (box) => ({ box, relation }),
      ),
    );
    return { patterns, congruences: modular.flatMap((own) => own ?? []), others };
  }

  private congruencesOf({ body, holes }: TermRule, isNegated: boolean): Congruence[] | undefined {
    const comparison = comparisonOf(body, isNegated);
    const sides = comparison?.relation === '=' ? [comparison.greater, comparison.lesser] : [];
    const at = sides.findIndex((side) => isApplicationOf(side, 'mod'));
    if (at < 0) return undefined;
    const [dividend, divisor] = sides[at].args;
    const [divisors, remainders] = [divisor, sides[1 - at]].map((part) =>
      this.forms.ofPart(part, holes),
    );
    if (!divisors?.every(isConstant) || !remainders?.every(isConstant)) return undefined;
    return instancesOf(dividend, holes)?.map((one) => ({ dividend: one, divisors, remainders }));
  }

  /** `above` is the nonterminals that lead here, by negation or by standing for one another. */
  private patternsOf(
    term: Term,
    holes: readonly Nonterminal[],
    isNegated: boolean,
    above: readonly Nonterminal[],
  ): ConstraintBox[] | undefined {
    if (isApplicationOf(term, 'not'))
      return this.patternsOf(term.args[0], holes, !isNegated, above);
    if (term.kind === 'hole') {
      const inner = holes[term.index];
      if (above.includes(inner)) return undefined;
      const each = inner.rules.map((rule) =>
        rule.kind === 'term'
          ? this.patternsOf(rule.body, rule.holes, isNegated, [...above, inner])
          : undefined,
      );
      return each.every((patterns) => patterns !== undefined) ? each.flat() : undefined;
    }
    const comparison = comparisonOf(term, isNegated);
    if (!comparison) return undefined;
    const { greater, lesser, margin, relation } = comparison;
    const [added, taken] = [greater, lesser].map((side) => this.forms.ofPart(side, holes));
    if (!added || !taken) return undefined;
    const offset = boxOf(constant(-margin));
    return pairwise(added, taken.map(negated), sum).map((box) => ({
      box: sum(box, offset),
      relation,
    }));
  }

  private likelyMonomials(source: Nonterminal): Monomial[] {
    let multiplies = false;
    const leavesOf = (term: Term, holes: readonly Nonterminal[]): Term[] => {
      if (term.kind === 'hole') return [];
      if (!hasHoles(term) && term.sort === INT) return [term];
      const isOperation = summandsOf(term) || isApplicationOf(term, '*') || term.sort !== INT;
      const instances = isOperation ? undefined : instancesOf(term, holes);
      return instances ?? term.args.flatMap((arg) => leavesOf(arg, holes));
    };
    const leaves = [...reachableFrom(source)].flatMap(({ rules }) =>
      rules.flatMap((rule) => {
        if (rule.kind !== 'term') return [];
        multiplies ||= [...subterms(rule.body)].some(
          (part) =>
            isApplicationOf(part, '*') &&
            part.args.filter((arg) => this.mayVary(arg, holesOf(rule))).length > 1,
        );
        return leavesOf(rule.body, rule.holes);
      }),
    );
    const plain = leaves.flatMap((leaf) => [...this.features.polynomialOf(leaf).keys()]);
    return multiplies
      ? [...plain, ...plain.flatMap((a) => plain.map((b) => productOf(a, b)))]
      : plain;
  }

  private mayVary(term: Term, holes: readonly Nonterminal[]): boolean {
    const hull = this.forms.hullOf(term, holes);
    return !hull || [...hull.keys()].some((monomial) => monomial !== UNIT);
  }
}
