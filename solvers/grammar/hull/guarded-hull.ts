import {
  type Derivation,
  disjunction,
  findOperator,
  INT,
  type Operator,
  type Term,
} from '../../../language/index.js';
import { Cone } from '../../../search/cone.js';
import { axis, dot, opposite, type Vector } from '../../../search/linear.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { unknown } from '../../solver.js';
import type { Family } from '../clauses/skeletons.js';
import { type Box, hasOneDirection, rangeIn } from '../linear/box.js';
import {
  comparisonOf,
  constraintOf,
  holdsAt,
  type IntComparison,
  type SignRelation,
} from '../linear/constraint.js';
import type { ConstraintBox } from '../linear/linear-grammar.js';
import { Offsets } from '../linear/offsets.js';
import { UNIT } from '../linear/polynomial.js';
import type { GrammarView } from '../view.js';
import { likelyEquations } from './congruences.js';
import { directionsIn } from './directions.js';
import type { ExampleHull } from './example-hull.js';
import { confinedTo, gateOf, isConstant, tidied } from './space.js';
import { Stuck } from './stuck.js';

/** With more directions than this, it is quicker to find the hull than the bound in each. */
const MANY_DIRECTIONS = 40;

const TIMES = findOperator('*', 2) as Operator;

/** A constraint that the grammar may or may not derive, or come close to. */
export interface Underived {
  readonly term: Term;
  /** Present if the term seems to hold only because the samples have a size. */
  readonly artefact?: Vector;
}

/**
 * The sound clauses that join one guard to one linear atom of a family. Each such atom follows
 * from those of `atoms` and `underived` that are sound beside the guard. Throws `Stuck` if these are not found.
 */
export class GuardedHull {
  readonly atoms: Derivation[] = [];
  readonly underived: Underived[] = [];
  /** The patterns whose sound members are sums of `atoms` and `underived`, and may imply what none of those does. */
  readonly cones: ConstraintBox[] = [];
  /** The clauses that were found sound, on which all this rests. */
  private readonly premises: Term[] = [];

  constructor(
    readonly guard: Term,
    readonly family: Family,
    /** The positive examples that the guard rejects. */
    readonly positives: ExampleHull,
    private readonly grammar: GrammarView,
  ) {
    const { linear, decider } = grammar;
    const { patterns = [], congruences = [] } = linear.readings.get(family) ?? {};
    if (patterns.filter(({ relation }) => relation === '>=').length > MANY_DIRECTIONS)
      positives.span();
    for (const pattern of patterns) {
      if (hasOneDirection(pattern.box)) this.addTightest(pattern);
      else this.addGenerators(pattern);
    }
    for (const term of congruences.flatMap((one) => likelyEquations(one, guard, decider))) {
      const constraint = constraintOf(comparisonOf(term) as IntComparison, linear.features);
      const atom = linear.write(family, constraint);
      if (atom) this.atoms.push(atom);
      else this.underived.push({ term });
    }
  }

  /** Whether a new sample, past the bounds, refutes what was sound within them. */
  get isOutdated(): boolean {
    return this.premises.some((clause) => this.grammar.decider.pool.refutation(clause));
  }

  /** The sound forms whose coefficients have the signs that the pattern allows. */
  soundForms({ box, relation }: ConstraintBox): Cone {
    const { dimension, monomials } = this.grammar.space;
    const cone = new Cone(dimension);
    for (const [i, monomial] of monomials.entries()) {
      const { low, high } = rangeIn(box, monomial);
      if (low >= 0) cone.cut(axis(dimension, i));
      if (high <= 0) cone.cut(opposite(axis(dimension, i)));
    }
    if (relation === '=') this.positives.flatten(cone);
    else this.positives.confine(cone);
    return cone;
  }

  /** Holds of each example that the guard and some sound inequality or equation both reject. */
  someFormRejects(): Gate {
    const { linear, space, decider } = this.grammar;
    const { circuit, any } = decider.encoding;
    const zero = circuit.integer(0);
    const point = space.terms.map((term) => (any.evaluate(term).value ?? zero) as Gate);
    const patterns = linear.readings.get(this.family)?.patterns ?? [];
    const cases = patterns.map(({ box, relation }) => {
      if (relation === 'distinct') return circuit.false;
      const ranges = space.monomials.map((monomial) => rangeIn(box, monomial));
      const form = ranges.map(({ low, high }) =>
        low === high ? circuit.integer(low) : circuit.unknown(INT),
      );
      const holds = (value: Gate): Gate =>
        relation === '=' ? circuit.equal(value, zero) : circuit.atLeast(value, zero);
      const products = form.map((factor, i) => circuit.apply(TIMES, [], [factor, point[i]], INT));
      return circuit.all([
        ...ranges.flatMap((range, i) => confinedTo(range, form[i], circuit)),
        ...this.positives.generators.map((generator) => holds(gateOf(generator, form, circuit))),
        circuit.not(holds(products.reduce((sum, product) => circuit.plus(sum, product)))),
      ]);
    });
    return circuit.and(any.rejects(this.guard), circuit.any(cases));
  }

  /** Whether the cone has forms with each sign that the box insists on. */
  meets(cone: Cone, box: Box): boolean {
    return this.grammar.space.monomials.every((monomial, i) => {
      const { low, high } = rangeIn(box, monomial);
      return (low <= 0 && high >= 0) || cone.generators.some((form) => form[i] !== 0n);
    });
  }

  write(form: Vector, relation: SignRelation): Derivation | undefined {
    return this.grammar.linear.write(this.family, this.grammar.space.constraintOf(form, relation));
  }

  private addGenerators(pattern: ConstraintBox): void {
    const cone = this.soundForms(pattern);
    if (!this.meets(cone, pattern.box)) return;
    const lines = [...cone.lines];
    for (const [i, line] of lines.entries()) lines[i] = tidied(line, lines.toSpliced(i, 1));
    const halves = pattern.relation === '=' ? lines : lines.flatMap((one) => [one, opposite(one)]);
    const forms = [...halves, ...cone.edges.map((edge) => tidied(edge, lines))];
    const isWritten = (form: Vector) => isConstant(form) || this.write(form, pattern.relation);
    const few = forms.every(isWritten)
      ? undefined
      : directionsIn(pattern.box, cone, this.grammar.space, this.grammar.decider);
    for (const box of few ?? []) this.addTightest({ box, relation: pattern.relation });
    if (few) return;
    this.cones.push(pattern);
    for (const form of forms) this.add(form, pattern.relation);
  }

  private addTightest({ box, relation }: ConstraintBox): void {
    const { positives } = this;
    const { low, high } = rangeIn(box, UNIT);
    const direction = this.grammar.space.monomials.map((m, i) => BigInt(i && rangeIn(box, m).low));
    if (relation === 'distinct') {
      for (let n = low; n <= high; n++)
        this.addNearest(direction.with(0, BigInt(n)), relation, high);
      return;
    }
    const extreme = positives.lowest(relation === '=' ? direction.map(() => 0n) : direction);
    if (!extreme) throw new Stuck(unknown('a guard leaves no positive example'));
    if (extreme.isEndless) return;
    const tightest = -dot(direction, extreme.vector);
    if (tightest > high || (relation === '=' && tightest < low)) return;
    const form = direction.with(0, tightest < low ? BigInt(low) : tightest);
    if (relation !== '=' || !positives.deviation(form)) this.addNearest(form, relation, high);
  }

  /** Where the grammar skips the form's constant, its next one up to `high` gives the tightest bound. */
  private addNearest(form: Vector, relation: SignRelation, high: number): void {
    const isMissing =
      !this.write(form, relation) && !(relation === '>=' && this.positives.restsOnBounds(form));
    if (!isMissing || isConstant(form)) {
      this.add(form, relation);
      return;
    }
    const offsets = Offsets.of(this.family, this.grammar.linear);
    const constraint = this.grammar.space.constraintOf(form, relation);
    if (relation !== '>=' && !offsets.mayHave(constraint)) return;
    const nearest = relation === '>=' ? form.with(0, offsets.nextConstant(constraint, high)) : form;
    if (nearest[0] <= high) this.add(nearest, relation, offsets);
  }

  private add(form: Vector, relation: SignRelation, offsets?: Offsets): void {
    if (isConstant(form) && holdsAt(form[0], relation)) return;
    const term = this.grammar.space.termOf(form, relation);
    if (relation !== 'distinct') this.premises.push(disjunction([this.guard, term]));
    const isArtefact = relation === '>=' && this.positives.restsOnBounds(form);
    const atom = isArtefact
      ? undefined
      : (this.write(form, relation) ??
        offsets?.write(this.grammar.space.constraintOf(form, relation)));
    if (atom) this.atoms.push(atom);
    else this.underived.push({ term, artefact: isArtefact ? form : undefined });
  }
}
