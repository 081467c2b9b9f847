import type { Derivation, Term } from '../../../language/index.js';
import type { Decider } from '../decider.js';
import { exampleWith, Stuck } from '../inquiry.js';
import type { Pattern } from '../linear/arithmetic.js';
import type { Relation } from '../linear/constraint.js';
import { final } from '../strategy.js';
import { primitive, type Vector } from './cone.js';
import { Extent } from './extent.js';
import type { Section } from './section.js';
import type { Space } from './space.js';

const UNPROVED = 'no proof was found that the grammar has nothing stronger';
const TILTING = 'an inequality can be tilted ever closer to a limit, and is stronger each time';
const HEAVIEST = 2n ** 16n;
/** Equations are mixed with powers of these as weights, so that no small errors cancel. */
const BASES = [2n, 5n, 11n, 23n, 101n];

/**
 * Looks among the sums of a section's atoms for one that strengthens a property. Where the examples
 * have a limit, a tilted inequality can reject all that a side of the hull does, and more.
 */
export class Tilts {
  constructor(
    private readonly section: Section,
    private readonly property: Term,
    /** The property, and what else must accept the example that is to be rejected. */
    private readonly accepted: readonly Term[],
    private readonly space: Space,
    private readonly decider: Decider,
  ) {}

  /** Nothing if there is none. Throws `Stuck` if that is not known. */
  find(): Derivation | undefined {
    const { section, property, decider } = this;
    if (section.cones.length === 0) return undefined;
    if (exampleWith(decider, { accepted: [section.guard], rejected: [property] })) return undefined;
    const rejected = new Extent(decider, this.space, undefined, property);
    for (const pattern of section.cones) {
      const form =
        pattern.relation === '=' ? this.equation(pattern) : this.inequality(pattern, rejected);
      if (!form) continue;
      const atom = section.write(form, pattern.relation);
      if (!atom) throw new Stuck(UNPROVED);
      return atom;
    }
    return undefined;
  }

  private inequality(pattern: Pattern, rejected: Extent): Vector | undefined {
    const cone = this.section.soundForms(pattern);
    const matters = (form: Vector): boolean => this.newlyRejected(form, '>=') !== undefined;
    rejected.confine(cone, -1n, matters);
    if (!cone.generators.some(matters)) return undefined;
    rejected.confine(cone, -1n);
    const { generators } = cone;
    if (generators.length === 0 || !this.section.meets(cone, pattern.box)) return undefined;
    // No generator is positive on a rejected example, so where their sum is zero, all are.
    const inner = generators.reduce((sum, form) => sum.map((n, i) => n + form[i]));
    if (this.missedBy([inner], '>=')) return undefined;
    for (const form of generators.filter(matters)) {
      // A generator may be zero on a rejected example, which a little of the sum makes up for.
      const leaning = (weight: bigint): Vector =>
        primitive(inner.map((n, i) => n + weight * form[i]));
      const isAsStrong = (other: Vector): boolean =>
        !this.accepts([other], '>=', this.space.termOf(form));
      if (!this.missedBy([form], '>=')) return form;
      if (!isAsStrong(leaning(HEAVIEST))) continue;
      let weight = 1n;
      while (!isAsStrong(leaning(weight))) weight *= 2n;
      return leaning(weight);
    }
    throw new Stuck(final(TILTING));
  }

  private equation(pattern: Pattern): Vector | undefined {
    const { lines, edges } = this.section.soundForms(pattern);
    const forms = [...lines, ...edges];
    if (!forms.some((form) => this.newlyRejected(form, '=')) || this.missedBy(forms, '='))
      return undefined;
    for (const base of BASES) {
      const mixed = forms.reduce((sum, form) => sum.map((n, i) => base * n + form[i]));
      if (!this.missedBy([mixed], '=') && this.newlyRejected(mixed, '=')) return primitive(mixed);
    }
    throw new Stuck(UNPROVED);
  }

  /** Whether all the constraints accept some example that the property rejects. */
  private missedBy(forms: readonly Vector[], relation: Relation): boolean {
    return this.accepts(forms, relation, this.property);
  }

  private accepts(forms: readonly Vector[], relation: Relation, rejecting: Term): boolean {
    const accepted = forms.map((form) => this.space.termOf(form, relation));
    const rejected = [this.section.guard, rejecting];
    return exampleWith(this.decider, { accepted, rejected }) !== undefined;
  }

  private newlyRejected(form: Vector, relation: Relation): Vector | undefined {
    const { accepted, space } = this;
    const rejected = [this.section.guard, space.termOf(form, relation)];
    const entry = exampleWith(this.decider, { accepted, rejected });
    return entry && space.pointOf(entry.example);
  }
}
