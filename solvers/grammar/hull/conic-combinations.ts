import {
  cached,
  type Derivation,
  FALSE,
  isApplicationOf,
  type Term,
} from '../../../language/index.js';
import { dot, primitive, type Vector } from '../../../search/linear.js';
import { comparisonOf, constraintOf, reduced, type SignRelation } from '../linear/constraint.js';
import type { ConstraintBox } from '../linear/linear-grammar.js';
import { factorsOf } from '../linear/polynomial.js';
import { final, UNPROVED } from '../strategy.js';
import type { GrammarView } from '../view.js';
import { ExampleHull } from './example-hull.js';
import type { GuardedHull } from './guarded-hull.js';
import { isConstant } from './space.js';
import { exampleWith, Stuck } from './stuck.js';

const NO_STRONGEST = final(
  'an inequality can be tilted ever closer to a limit, and is stronger each time',
);
const HEAVIEST = 2n ** 16n;
/** Equations are mixed with powers of these as weights, so that no small errors cancel. */
const BASES = [2n, 5n, 11n, 23n, 101n];

/** A property, and the clauses in which something stronger is sought. */
interface Strengthening {
  readonly property: Term;
  /** The property, and what else must accept the example that is to be rejected. */
  readonly accepted: readonly Term[];
  readonly hull: GuardedHull;
}

/**
 * Looks among the conic combinations of a hull's facets for one that strengthens a property. Under
 * assumptions, such an inequality can reject all that a facet does, and more: for the maximum of `x`
 * and `y` from 0 to 10, `11o ≥ 10x + y` implies `o ≥ x`.
 */
export class ConicCombinations {
  /** The examples that each property rejects. */
  private readonly rejected = new Map<Term, ExampleHull>();
  /** What a sound property rejects is negative anyway. Saying so keeps out examples that run too deep. */
  private readonly polarity?: 'negative';

  constructor(private readonly grammar: GrammarView) {
    this.polarity = grammar.decider.encoding.bounds.maxDepth === undefined ? undefined : 'negative';
  }

  /** Where any integers make an example, only a parallel constraint implies another. */
  areRuledOut(property: Term, { positives, guard }: GuardedHull): boolean {
    const { linear } = this.grammar;
    const { problem } = this.grammar.decider.encoding;
    const isFree =
      problem.assumptions.length === 0 &&
      linear.operands.every(({ kind }) => kind === 'variable') &&
      linear.monomials.every((monomial) => factorsOf(monomial).length === 1);
    const own = isFree && guard === FALSE ? this.constraintIn(property) : undefined;
    const extreme = own && own.relation !== 'distinct' && positives.lowest(own.form);
    if (!extreme || extreme.isEndless || dot(own.form, extreme.vector) !== 0n) return false;
    const hasEquations = [...linear.readings.values()].some((reading) =>
      reading?.patterns.some(({ relation }) => relation === '='),
    );
    return own.relation === '=' || !hasEquations || positives.deviation(own.form) !== undefined;
  }

  /** Nothing if there is none. Throws `Stuck` if that is not known. */
  find(property: Term, accepted: readonly Term[], hull: GuardedHull): Derivation | undefined {
    if (hull.cones.length === 0) return undefined;
    if (exampleWith(this.grammar.decider, { accepted: [hull.guard], rejected: [property] }))
      return undefined;
    const task = { property, accepted, hull };
    for (const pattern of hull.cones) {
      const form =
        pattern.relation === '=' ? this.equation(pattern, task) : this.inequality(pattern, task);
      if (!form) continue;
      const atom = hull.write(form, pattern.relation);
      if (!atom) throw new Stuck(UNPROVED);
      return atom;
    }
    return undefined;
  }

  private inequality(pattern: ConstraintBox, task: Strengthening): Vector | undefined {
    const { space, decider } = this.grammar;
    const { property, hull } = task;
    const rejected = cached(
      this.rejected,
      property,
      () => new ExampleHull(decider, space, this.polarity, property),
    );
    const cone = hull.soundForms(pattern);
    const matters = (form: Vector): boolean => this.rejectsMore(form, '>=', task);
    rejected.confine(cone, -1n, matters);
    if (!cone.generators.some(matters)) return undefined;
    rejected.confine(cone, -1n);
    const { generators } = cone;
    if (!generators.some(matters) || !hull.meets(cone, pattern.box)) return undefined;
    // No generator is positive on a rejected example, so where their sum is zero, all are.
    const total = generators.reduce((sum, form) => sum.map((n, i) => n + form[i]));
    if (!this.imply([total], '>=', property, hull)) return undefined;

    const own = this.constraintIn(property);
    const isInside = own?.relation === '>=' && cone.cuts.every((cut) => dot(cut, own.form) >= 0n);
    const inner = isInside ? own.form : total;
    for (const form of generators.filter(matters)) {
      if (this.imply([form], '>=', property, hull)) return form;
      // It is zero on a rejected example, which a little of an inner form makes up for.
      const combined = (weight: bigint): Vector =>
        primitive(inner.map((n, i) => n + weight * form[i]));
      const isEnough = (weight: bigint): boolean =>
        this.imply([combined(weight)], '>=', space.termOf(form), hull);
      if (!isEnough(HEAVIEST)) continue;
      let weight = 1n;
      while (weight < HEAVIEST && !isEnough(weight)) weight += 1n + weight / 4n;
      return combined(weight);
    }
    throw new Stuck(NO_STRONGEST, true);
  }

  private equation(pattern: ConstraintBox, task: Strengthening): Vector | undefined {
    const { property, hull } = task;
    const { lines, edges } = hull.soundForms(pattern);
    const forms = [...lines, ...edges];
    const isOfUse = forms.some((form) => this.rejectsMore(form, '=', task));
    if (!isOfUse || !this.imply(forms, '=', property, hull)) return undefined;
    for (const base of BASES) {
      const mixed = forms.reduce((sum, form) => sum.map((n, i) => base * n + form[i]));
      if (this.imply([mixed], '=', property, hull) && this.rejectsMore(mixed, '=', task))
        return primitive(mixed);
    }
    throw new Stuck(UNPROVED);
  }

  /** Whether the constraints together imply the term, where the hull's guard does not hold. */
  private imply(
    forms: readonly Vector[],
    relation: SignRelation,
    term: Term,
    { guard }: GuardedHull,
  ) {
    const { space, decider } = this.grammar;
    const accepted = forms.map((form) => space.termOf(form, relation));
    return !exampleWith(decider, { polarity: this.polarity, accepted, rejected: [guard, term] });
  }

  private rejectsMore(
    form: Vector,
    relation: SignRelation,
    { accepted, hull }: Strengthening,
  ): boolean {
    const rejected = [hull.guard, this.grammar.space.termOf(form, relation)];
    return (
      exampleWith(this.grammar.decider, { polarity: this.polarity, accepted, rejected }) !==
      undefined
    );
  }

  private constraintIn(property: Term): { form: Vector; relation: SignRelation } | undefined {
    const { space } = this.grammar;
    const isNegated = isApplicationOf(property, 'not');
    const comparison = comparisonOf(isNegated ? property.args[0] : property, isNegated);
    if (!comparison) return undefined;
    const { form, relation } = reduced(constraintOf(comparison, this.grammar.linear.features));
    const vector = space.vectorOf(form);
    const isInSpace = [...form.keys()].every((monomial) => space.monomials.includes(monomial));
    return isInSpace && !isConstant(vector) ? { form: vector, relation } : undefined;
  }
}
