import {
  type Derivation,
  disjunction,
  FALSE,
  INT,
  type Integer,
  type Term,
} from '../../../language/index.js';
import { type Gate, isNonlinear } from '../../../sygus-templates/circuit/gate.js';
import type { Model } from '../../../sygus-templates/circuit/model.js';
import { assertionForAll } from '../../../sygus-templates/circuit/print.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import { hasPlainCircuit } from '../../checker/inquiry.js';
import { WITH_QUANTIFIERS } from '../../checker/tactics.js';
import { type Answer, found, NONE } from '../../solver.js';
import type { Clauses } from '../clauses/shapes.js';
import { dot, opposite, type Vector } from '../hull/cone.js';
import { fallsAlong } from '../hull/course.js';
import { Extent } from '../hull/extent.js';
import { Space } from '../hull/space.js';
import type { Arithmetic } from '../linear/arithmetic.js';
import { constraintTerm } from '../linear/constraint.js';
import { constant, plus } from '../linear/polynomial.js';
import { DEFERRED, type Strategy } from '../strategy.js';
import { countTuples, type Slot, slotsOf, tuplesOf } from './slots.js';
import { ENDLESS_CHAIN, UNSETTLED } from './template-search.js';
import { tighten } from './tighten.js';

const MOST_TUPLES = 1_000;
const EFFORT = 200_000;

/**
 * For clauses of a few comparisons in a few directions, with free constants. z3 is lost in a
 * template that chooses the directions too, but soon settles the constants of each choice.
 */
export class ConstantSearch implements Strategy {
  /** For a tuple, properties that leave it nothing to reject. Nor then do any that include them. */
  private readonly spent = new Map<readonly Slot[], readonly Gate[]>();
  /** The constant of each place of a clause. */
  private readonly constants: Gate[] = [];
  private readonly space: Space;
  private readonly positives: Extent;

  /** The search for this problem, if it is of the right form. */
  static for(
    clauses: Clauses,
    arithmetic: Arithmetic,
    decider: Decider,
  ): ConstantSearch | undefined {
    const { any, positive, circuit, bounds } = decider.encoding;
    // Within bounds, a constant can be sound only because of them.
    if ((bounds.maxSize ?? bounds.maxDepth) !== undefined) return undefined;
    if (clauses.conjoin || !hasPlainCircuit(decider, 'positive')) return undefined;
    const slots = slotsOf(clauses, arithmetic);
    if (!slots || !(countTuples(clauses, slots) <= MOST_TUPLES)) return undefined;
    const terms = arithmetic.monomials.map((monomial) => arithmetic.features.termOf(monomial));
    const isPlain = (example: SymbolicExample, term: Term): boolean => {
      const { defined, exceeded, value } = example.evaluate(term);
      const isTotal = defined === circuit.true && exceeded === circuit.false;
      return isTotal && !isNonlinear(example.constraint) && !isNonlinear(value as Gate);
    };
    if (!terms.every((term) => isPlain(any, term) && isPlain(positive, term))) return undefined;
    return new ConstantSearch([...tuplesOf(clauses, slots)], clauses, arithmetic, decider);
  }

  private constructor(
    private readonly tuples: readonly (readonly Slot[])[],
    private readonly clauses: Clauses,
    private readonly arithmetic: Arithmetic,
    private readonly decider: Decider,
  ) {
    this.space = new Space(arithmetic.monomials, arithmetic.features, decider.pool.judge);
    this.positives = new Extent(decider, this.space, 'positive', FALSE);
  }

  /** Every candidate of `checkPrecision` is sound, so none needs repair. */
  synthesize(): Answer<Derivation> {
    return UNSETTLED;
  }

  checkPrecision({ property, context, isBrief }: PrecisionQuestion): Answer<Improvement> {
    // It takes dozens of calls to prove one property best, which is wasted if there is no end to them.
    if (isBrief) return DEFERRED;
    const { circuit, any } = this.decider.encoding;
    const accepted = [property, ...context].map(({ term }) => any.accepts(term));
    const isLive = circuit.all([any.constraint, ...accepted]);
    const implying = new Map<Slot, boolean>();
    // A clause implies the property only if each of its atoms does.
    const mayImply = (slot: Slot): boolean => {
      if (!implying.has(slot))
        implying.set(slot, this.solve([slot], circuit.true, property, false).kind !== 'none');
      return implying.get(slot) === true;
    };
    for (const tuple of this.tuples) {
      if (this.isRefuted(tuple)) continue;
      if (this.spent.get(tuple)?.every((gate) => accepted.includes(gate))) continue;
      if (property !== TOP && !tuple.every(mayImply)) continue;
      const rejects = circuit.and(isLive, circuit.not(this.holds(tuple, any)));
      const answer = this.solve(tuple, rejects, property, true);
      if (answer.kind === 'found') return this.improvement(tuple, answer.value);
      if (answer.kind === 'unknown') return UNSETTLED;
      if (property === TOP) this.spent.set(tuple, accepted);
    }
    return NONE;
  }

  /** Constants with which the goal is met, and the clause implies the property. */
  private solve(tuple: readonly Slot[], goal: Gate, property: Derivation, isSound: boolean) {
    const { circuit, any, positive } = this.decider.encoding;
    const constants = tuple.map((_, place) => this.constantAt(place));
    const limits = tuple.flatMap(({ constants: { low, high } }, i) => [
      low > -Infinity ? circuit.atLeast(constants[i], circuit.integer(low)) : circuit.true,
      high < Infinity ? circuit.atLeast(circuit.integer(high), constants[i]) : circuit.true,
    ]);
    const faults = [
      circuit.all([any.constraint, this.holds(tuple, any), any.rejects(property.term)]),
      isSound
        ? circuit.and(positive.constraint, circuit.not(this.holds(tuple, positive)))
        : circuit.false,
    ];
    const { text } = assertionForAll(circuit.not(circuit.any(faults)), (gate) =>
      constants.includes(gate),
    );
    return this.decider.satisfy(
      circuit.all([goal, ...limits]),
      { effort: EFFORT, command: WITH_QUANTIFIERS },
      { text, unknowns: constants },
    );
  }

  private holds(tuple: readonly Slot[], example: SymbolicExample): Gate {
    const { circuit } = this.decider.encoding;
    const zero = circuit.integer(0);
    return circuit.any(
      tuple.map(({ direction, relation }, place) => {
        const { value } = example.evaluate(this.arithmetic.features.sumOf(direction));
        const form = circuit.plus(value as Gate, this.constantAt(place));
        if (relation === '>=') return circuit.atLeast(form, zero);
        return relation === '='
          ? circuit.equal(form, zero)
          : circuit.not(circuit.equal(form, zero));
      }),
    );
  }

  /** Whether samples or an endless row of examples show that no constants make it sound. */
  private isRefuted(tuple: readonly Slot[]): boolean {
    const { space, decider } = this;
    const isFixed = ({ constants: { low, high } }: Slot) => low === high;
    if (tuple.every(isFixed)) {
      const atoms = tuple.map((slot) =>
        constraintTerm(constraintIn(slot, slot.constants.low), this.arithmetic.features),
      );
      return decider.pool.refutation(disjunction(atoms)) !== undefined;
    }
    const failsAtLast = (slot: Slot, course: readonly Vector[]): boolean => {
      const form = space.vectorOf(slot.direction);
      if (fallsAlong(form, course)) return slot.relation !== 'distinct';
      if (fallsAlong(opposite(form), course)) return slot.relation === '=';
      if (!isFixed(slot)) return false;
      const value = dot(form, course[0]) + BigInt(slot.constants.low);
      return { '>=': value < 0n, '=': value !== 0n, distinct: value === 0n }[slot.relation];
    };
    const { rays } = this.positives;
    return rays?.includes((course) => tuple.every((slot) => failsAtLast(slot, course))) === true;
  }

  private improvement(tuple: readonly Slot[], model: Model): Answer<Improvement> {
    const { decider } = this;
    const atoms = tuple.flatMap((slot, place) => {
      const constraint = constraintIn(slot, model.get(this.constantAt(place)) as Integer);
      const derivation = this.arithmetic.write(slot.family, constraint);
      return derivation ? [{ family: slot.family, derivation }] : [];
    });
    const clause = atoms.length === tuple.length ? this.clauses.assemble(atoms) : undefined;
    if (!clause) return UNSETTLED;
    const property = tighten(clause, decider);
    return property
      ? found({ property, negative: decider.encoding.any.decode(model) })
      : ENDLESS_CHAIN;
  }

  private constantAt(place: number): Gate {
    this.constants[place] ??= this.decider.encoding.circuit.unknown(INT);
    return this.constants[place];
  }
}

function constraintIn({ direction, relation }: Slot, offset: Integer) {
  return { form: plus(direction, constant(BigInt(offset))), relation };
}
