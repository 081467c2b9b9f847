import {
  type Application,
  binaryForm,
  type Derivation,
  INT,
  isApplicationOf,
  type Nonterminal,
  Shapes,
  type Term,
  withArgs,
} from '../../../language/index.js';
import { firstResult } from '../../../search/lists.js';
import { contains, negated, sum } from './box.js';
import {
  type Constraint,
  comparisonOf,
  constraintOf,
  meaningOf,
  negation,
  reduced,
} from './constraint.js';
import { type FormAnalysis, hasHoles } from './forms.js';
import {
  constant,
  factorsOf,
  keyOf,
  type Polynomial,
  plus,
  scaled,
  summandsOf,
  UNIT,
  ZERO,
} from './polynomial.js';
import { factoringsOf, quotient, sharesOf } from './splits.js';

/** What a term is to mean: an Int polynomial, a Bool constraint, or just what another term does. */
export type MatchGoal = Polynomial | Constraint | Term;

/** Derivations for the holes of a part of a rule, by index. */
type Filling = readonly (readonly [hole: number, Derivation])[];
type Holes = readonly Nonterminal[];

/** What fills the holes. */
export interface Supplier {
  derivation(nonterminal: Nonterminal, goal: MatchGoal): Derivation | undefined;
  /** Does work on the operands of a feature, which may be of any size. */
  apart<T>(work: () => T): T;
}

/** A constraint is also tried at these multiples, for a grammar that has only even terms, say. */
const MULTIPLES = [1n, 2n, 3n];

/** Shares out a goal among the holes of a rule. */
export class RuleMatcher {
  private readonly shapes = new Shapes();

  constructor(
    private readonly forms: FormAnalysis,
    private readonly supplier: Supplier,
  ) {}

  private goalOf(term: Term): MatchGoal {
    const { features } = this.forms;
    if (term.sort === INT) return features.polynomialOf(term);
    const comparison = comparisonOf(term);
    return comparison ? constraintOf(comparison, features) : term;
  }

  keyOf(goal: MatchGoal): string {
    if ('kind' in goal) return `#${this.shapes.of(goal)}`;
    return 'relation' in goal ? meaningOf(goal) : keyOf(goal);
  }

  match(part: Term, holes: Holes, goal: MatchGoal): Filling | undefined {
    if (part.kind === 'hole') {
      const child = this.supplier.derivation(holes[part.index], goal);
      return child && [[part.index, child]];
    }
    if (!hasHoles(part)) return this.keyOf(this.goalOf(part)) === this.keyOf(goal) ? [] : undefined;
    if ('kind' in goal) return this.matchAlike(part, holes, goal);
    if ('relation' in goal) return this.matchConstraint(part, holes, goal);
    const hull = this.forms.hullOf(part, holes);
    if (hull && !contains(hull, goal)) return undefined;
    const summands = summandsOf(part);
    if (summands) return this.matchSum(summands, holes, goal);
    if (isApplicationOf(part, '*')) return this.matchProduct(part as Application, holes, goal);
    const [[monomial, n] = [UNIT, 0n]] = goal;
    const isFeature = goal.size === 1 && n === 1n && factorsOf(monomial).length === 1;
    return isFeature
      ? this.matchAlike(part, holes, this.forms.features.termOf(monomial))
      : undefined;
  }

  /** The same operation on operands that mean the same. */
  private matchAlike(part: Term, holes: Holes, goal: Term): Filling | undefined {
    const { args } = part;
    const isSame =
      args.length === goal.args.length &&
      args.every((arg, i) => arg.sort === goal.args[i].sort) &&
      this.shapes.of(withArgs(part, goal.args)) === this.shapes.of(goal);
    if (!isSame) return undefined;
    const goals = goal.args.map((arg) => this.goalOf(arg));
    const [test, yes, no] = goals;
    const isChoice = isApplicationOf(part, 'ite') && 'relation' in test;
    return this.supplier.apart(() =>
      firstResult(isChoice ? [goals, [negation(test), no, yes]] : [goals], (wanted) =>
        this.matchAll(args, holes, wanted),
      ),
    );
  }

  private matchAll(parts: readonly Term[], holes: Holes, goals: readonly MatchGoal[]) {
    return parts.reduce<Filling | undefined>((filling, part, i) => {
      const own = filling && this.match(part, holes, goals[i]);
      return own && filling.concat(own);
    }, []);
  }

  private matchConstraint(part: Term, holes: Holes, goal: Constraint): Filling | undefined {
    if (isApplicationOf(part, 'not')) return this.match(part.args[0], holes, negation(goal));
    const comparison = comparisonOf(part);
    if (comparison?.relation !== goal.relation) return undefined;
    const { greater, lesser, margin, relation } = comparison;
    const { form } = reduced(goal);
    const equivalents = (factor: bigint): Polynomial[] => {
      const multiple = scaled(form, factor);
      if (relation !== '>=') return [multiple, scaled(multiple, -1n)];
      return MULTIPLES.filter((n) => n <= factor).map((n) => plus(multiple, constant(n - 1n)));
    };
    const sides = [[greater, 1n] as const, [lesser, -1n] as const];
    return firstResult(MULTIPLES, (factor) =>
      firstResult(equivalents(factor), (equivalent) =>
        this.matchSum(sides, holes, plus(equivalent, constant(margin)), true),
      ),
    );
  }

  private matchSum(
    [[first, sign], ...rest]: readonly (readonly [Term, bigint])[],
    holes: Holes,
    goal: Polynomial,
    areSides = false,
  ): Filling | undefined {
    if (rest.length === 0) return this.match(first, holes, scaled(goal, sign));
    const [own, ...others] = [[first, sign] as const, ...rest].map(([part, factor]) => {
      const hull = this.forms.hullOf(part, holes);
      return hull && factor < 0n ? negated(hull) : hull;
    });
    const remaining = others.reduce((a, b) => a && b && sum(a, b));
    if (own && remaining && !contains(sum(own, remaining), goal)) return undefined;
    const shares = sharesOf(goal, own, remaining);
    if (areSides) {
      // Sides read best without a minus. Where a side cannot be 0, both get something more.
      const added = new Map([...goal].filter(([, n]) => n > 0n));
      const extras = [UNIT, ...goal.keys()].map((monomial) => new Map([[monomial, 1n]]));
      shares.unshift(added);
      shares.push(...extras.map((extra) => plus(added, extra)));
    }
    return firstResult(shares, (share) => {
      const head = this.match(first, holes, scaled(share, sign));
      const tail = head && this.matchSum(rest, holes, plus(goal, share, -1n));
      return tail && [...head, ...tail];
    });
  }

  private matchProduct(part: Application, holes: Holes, goal: Polynomial): Filling | undefined {
    if (part.args.length === 1) return this.match(part.args[0], holes, goal);
    const { args } = binaryForm(part);
    if (goal.size === 0) return firstResult(args, (factor) => this.match(factor, holes, ZERO));
    const fixed = args.findIndex((factor) => !hasHoles(factor));
    if (fixed < 0)
      return firstResult(factoringsOf(goal), (both) => this.matchAll(args, holes, both));
    const other = quotient(goal, this.forms.features.polynomialOf(args[fixed]));
    return other && this.match(args[1 - fixed], holes, other);
  }
}
