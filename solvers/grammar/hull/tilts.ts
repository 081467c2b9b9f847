import { type Derivation, FALSE, isApplicationOf, type Term } from '../../../language/index.js';
import type { Decider } from '../../checker/decider.js';
import { exampleWith, Stuck } from '../../checker/inquiry.js';
import { unknown } from '../../solver.js';
import type { Arithmetic, Pattern } from '../linear/arithmetic.js';
import { comparisonOf, constraintOf, type Relation, reduced } from '../linear/constraint.js';
import { factorsOf } from '../linear/polynomial.js';
import { final } from '../strategy.js';
import { dot, primitive, type Vector } from './cone.js';
import { Extent } from './extent.js';
import type { Section } from './section.js';
import { isConstant, type Space } from './space.js';

const UNPROVED = unknown('no proof was found that the grammar has nothing stronger');
const TILTING = final(
  'an inequality can be tilted ever closer to a limit, and is stronger each time',
);
const HEAVIEST = 2n ** 16n;
/** Equations are mixed with powers of these as weights, so that no small errors cancel. */
const BASES = [2n, 5n, 11n, 23n, 101n];

/** A property, and the clauses in which something stronger is sought. */
interface Quest {
  readonly property: Term;
  /** The property, and what else must accept the example that is to be rejected. */
  readonly accepted: readonly Term[];
  readonly section: Section;
}

/**
 * Looks among the sums of a section's atoms for one that strengthens a property. Where the examples
 * have a limit, a tilted inequality can reject all that a side of the hull does, and more.
 */
export class Tilts {
  /** The examples that each property rejects. */
  private readonly rejected = new Map<Term, Extent>();
  /** What a sound property rejects is negative anyway. Saying so keeps out examples that run too deep. */
  private readonly polarity?: 'negative';

  constructor(
    private readonly space: Space,
    private readonly arithmetic: Arithmetic,
    private readonly decider: Decider,
  ) {
    this.polarity = decider.encoding.bounds.maxDepth === undefined ? undefined : 'negative';
  }

  /** Where any integers make an example, only a parallel constraint implies another. */
  areRuledOut(property: Term, { positives, guard }: Section): boolean {
    const { arithmetic } = this;
    const { problem } = this.decider.encoding;
    const isFree =
      problem.assumptions.length === 0 &&
      arithmetic.operands.every(({ kind }) => kind === 'variable') &&
      arithmetic.monomials.every((monomial) => factorsOf(monomial).length === 1);
    const own = isFree && guard === FALSE ? this.constraintIn(property) : undefined;
    const extreme = own && own.relation !== 'distinct' && positives.lowest(own.form);
    if (!extreme || extreme.isEndless || dot(own.form, extreme.vector) !== 0n) return false;
    const hasEquations = [...arithmetic.readings.values()].some((reading) =>
      reading?.patterns.some(({ relation }) => relation === '='),
    );
    return own.relation === '=' || !hasEquations || positives.deviation(own.form) !== undefined;
  }

  /** Nothing if there is none. Throws `Stuck` if that is not known. */
  find(property: Term, accepted: readonly Term[], section: Section): Derivation | undefined {
    if (section.cones.length === 0) return undefined;
    if (exampleWith(this.decider, { accepted: [section.guard], rejected: [property] }))
      return undefined;
    const quest = { property, accepted, section };
    for (const pattern of section.cones) {
      const form =
        pattern.relation === '=' ? this.equation(pattern, quest) : this.inequality(pattern, quest);
      if (!form) continue;
      const atom = section.write(form, pattern.relation);
      if (!atom) throw new Stuck(UNPROVED);
      return atom;
    }
    return undefined;
  }

  private inequality(pattern: Pattern, quest: Quest): Vector | undefined {
    const { space, decider } = this;
    const { property, section } = quest;
    const rejected =
      this.rejected.get(property) ?? new Extent(decider, space, this.polarity, property);
    this.rejected.set(property, rejected);
    const cone = section.soundForms(pattern);
    const matters = (form: Vector): boolean => this.rejectsMore(form, '>=', quest);
    rejected.confine(cone, -1n, matters);
    if (!cone.generators.some(matters)) return undefined;
    rejected.confine(cone, -1n);
    const { generators } = cone;
    if (!generators.some(matters) || !section.meets(cone, pattern.box)) return undefined;
    // No generator is positive on a rejected example, so where their sum is zero, all are.
    const total = generators.reduce((sum, form) => sum.map((n, i) => n + form[i]));
    if (!this.imply([total], '>=', property, section)) return undefined;

    const own = this.constraintIn(property);
    const isInside = own?.relation === '>=' && cone.cuts.every((cut) => dot(cut, own.form) >= 0n);
    const inner = isInside ? own.form : total;
    for (const form of generators.filter(matters)) {
      if (this.imply([form], '>=', property, section)) return form;
      // It is zero on a rejected example, which a little of an inner form makes up for.
      const leaning = (weight: bigint): Vector =>
        primitive(inner.map((n, i) => n + weight * form[i]));
      const isEnough = (weight: bigint): boolean =>
        this.imply([leaning(weight)], '>=', space.termOf(form), section);
      if (!isEnough(HEAVIEST)) continue;
      let weight = 1n;
      while (weight < HEAVIEST && !isEnough(weight)) weight += 1n + weight / 4n;
      return leaning(weight);
    }
    throw new Stuck(TILTING, true);
  }

  private equation(pattern: Pattern, quest: Quest): Vector | undefined {
    const { property, section } = quest;
    const { lines, edges } = section.soundForms(pattern);
    const forms = [...lines, ...edges];
    const isOfUse = forms.some((form) => this.rejectsMore(form, '=', quest));
    if (!isOfUse || !this.imply(forms, '=', property, section)) return undefined;
    for (const base of BASES) {
      const mixed = forms.reduce((sum, form) => sum.map((n, i) => base * n + form[i]));
      if (this.imply([mixed], '=', property, section) && this.rejectsMore(mixed, '=', quest))
        return primitive(mixed);
    }
    throw new Stuck(UNPROVED);
  }

  /** Whether the constraints together imply the term, where the section's guard does not hold. */
  private imply(
    forms: readonly Vector[],
    relation: Relation,
    term: Term,
    { guard }: Section,
  ): boolean {
    const accepted = forms.map((form) => this.space.termOf(form, relation));
    return !exampleWith(this.decider, {
      polarity: this.polarity,
      accepted,
      rejected: [guard, term],
    });
  }

  private rejectsMore(form: Vector, relation: Relation, { accepted, section }: Quest): boolean {
    const rejected = [section.guard, this.space.termOf(form, relation)];
    return exampleWith(this.decider, { polarity: this.polarity, accepted, rejected }) !== undefined;
  }

  private constraintIn(property: Term): { form: Vector; relation: Relation } | undefined {
    const { space } = this;
    const isNegated = isApplicationOf(property, 'not');
    const comparison = comparisonOf(isNegated ? property.args[0] : property, isNegated);
    if (!comparison) return undefined;
    const { form, relation } = reduced(constraintOf(comparison, this.arithmetic.features));
    const vector = space.vectorOf(form);
    const isInSpace = [...form.keys()].every((monomial) => space.monomials.includes(monomial));
    return isInSpace && !isConstant(vector) ? { form: vector, relation } : undefined;
  }
}
