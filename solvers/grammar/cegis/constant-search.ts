import {
  type Derivation,
  disjunction,
  FALSE,
  INT,
  type Integer,
  memoized,
  type Term,
} from '../../../language/index.js';
import { dot, opposite, type Vector } from '../../../search/linear.js';
import { type Gate, isNonlinear } from '../../../sygus-templates/circuit/gate.js';
import type { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, found, NONE } from '../../solver.js';
import { fallsAlong } from '../hull/differences.js';
import { ExampleHull } from '../hull/example-hull.js';
import { confinedTo } from '../hull/space.js';
import { constraintTerm, holdsAt } from '../linear/constraint.js';
import { constant, plus } from '../linear/polynomial.js';
import { DEFERRED, ENDLESS_CHAIN, type Improver, UNPROVED } from '../strategy.js';
import type { GrammarView } from '../view.js';
import { type AtomSchema, countTuples, schemasOf, tuplesOf } from './schemas.js';
import { tighten } from './tighten.js';

const MOST_TUPLES = 1_000;
const EFFORT = 200_000;

/**
 * For clauses of a few comparisons in a few directions, with free constants. z3 is lost in a
 * template that chooses the directions too, but soon settles the constants of each choice.
 */
export class ConstantSearch implements Improver {
  /** For a tuple, properties that leave it nothing to reject. Nor then do any that include them. */
  private readonly spent = new Map<readonly AtomSchema[], readonly Gate[]>();
  /** The constant of each place of a clause. */
  private readonly constants: Gate[] = [];
  private readonly positives: ExampleHull;

  /** The search for this problem, if it is of the right form. */
  static for(grammar: GrammarView): ConstantSearch | undefined {
    const { clauses, linear, decider } = grammar;
    const { any, positive, circuit, bounds } = decider.encoding;
    // Within bounds, a constant can be sound only because of them.
    if ((bounds.maxSize ?? bounds.maxDepth) !== undefined) return undefined;
    if (clauses.conjoin || !decider.hasPlainCircuit('positive')) return undefined;
    const schemas = schemasOf(clauses, linear);
    if (!schemas || !(countTuples(clauses, schemas) <= MOST_TUPLES)) return undefined;
    const terms = linear.monomials.map((monomial) => linear.features.termOf(monomial));
    const isPlain = (example: SymbolicExample, term: Term): boolean => {
      const { defined, exceeded, value } = example.evaluate(term);
      const isTotal = defined === circuit.true && exceeded === circuit.false;
      return isTotal && !isNonlinear(example.constraint) && !isNonlinear(value as Gate);
    };
    if (!terms.every((term) => isPlain(any, term) && isPlain(positive, term))) return undefined;
    return new ConstantSearch([...tuplesOf(clauses, schemas)], grammar);
  }

  private constructor(
    private readonly tuples: readonly (readonly AtomSchema[])[],
    private readonly grammar: GrammarView,
  ) {
    this.positives = new ExampleHull(grammar.decider, grammar.space, 'positive', FALSE);
  }

  checkPrecision({ property, context, isBrief }: PrecisionQuestion): Answer<Improvement> {
    // It takes dozens of calls to prove one property best, which is wasted if there is no end to them.
    if (isBrief) return DEFERRED;
    const { circuit, any } = this.grammar.decider.encoding;
    const accepted = [property, ...context].map(({ term }) => any.accepts(term));
    const isLive = circuit.all([any.constraint, ...accepted]);
    // A clause implies the property only if each of its atoms does.
    const mayImply = memoized(
      (schema: AtomSchema) => this.solve([schema], circuit.true, property, false).kind !== 'none',
    );
    for (const tuple of this.tuples) {
      if (this.isRefuted(tuple)) continue;
      if (this.spent.get(tuple)?.every((gate) => accepted.includes(gate))) continue;
      if (property !== TOP && !tuple.every(mayImply)) continue;
      const rejects = circuit.and(isLive, circuit.not(this.holds(tuple, any)));
      const answer = this.solve(tuple, rejects, property, true);
      if (answer.kind === 'found') return this.improvement(tuple, answer.value);
      if (answer.kind === 'unknown') return UNPROVED;
      if (property === TOP) this.spent.set(tuple, accepted);
    }
    return NONE;
  }

  /** Constants with which the goal is met, and the clause implies the property. */
  private solve(tuple: readonly AtomSchema[], goal: Gate, property: Derivation, isSound: boolean) {
    const { circuit, any, positive } = this.grammar.decider.encoding;
    const constants = tuple.map((_, place) => this.constantAt(place));
    const limits = tuple.flatMap((schema, i) =>
      confinedTo(schema.constants, constants[i], circuit),
    );
    const faults = [
      circuit.all([any.constraint, this.holds(tuple, any), any.rejects(property.term)]),
      isSound
        ? circuit.and(positive.constraint, circuit.not(this.holds(tuple, positive)))
        : circuit.false,
    ];
    const claim = circuit.not(circuit.any(faults));
    return this.grammar.decider.satisfyForAll(
      circuit.all([goal, ...limits]),
      claim,
      constants,
      EFFORT,
    );
  }

  private holds(tuple: readonly AtomSchema[], example: SymbolicExample): Gate {
    const { circuit } = this.grammar.decider.encoding;
    const zero = circuit.integer(0);
    return circuit.any(
      tuple.map(({ direction, relation }, place) => {
        const { value } = example.evaluate(this.grammar.linear.features.sumOf(direction));
        const form = circuit.plus(value as Gate, this.constantAt(place));
        if (relation === '>=') return circuit.atLeast(form, zero);
        return relation === '='
          ? circuit.equal(form, zero)
          : circuit.not(circuit.equal(form, zero));
      }),
    );
  }

  /** Whether samples or an endless row of examples show that no constants make it sound. */
  private isRefuted(tuple: readonly AtomSchema[]): boolean {
    const { space, decider } = this.grammar;
    const isFixed = ({ constants: { low, high } }: AtomSchema) => low === high;
    if (tuple.every(isFixed)) {
      const atoms = tuple.map((schema) =>
        constraintTerm(constraintIn(schema, schema.constants.low), this.grammar.linear.features),
      );
      return decider.pool.refutation(disjunction(atoms)) !== undefined;
    }
    const failsAtLast = (schema: AtomSchema, ray: readonly Vector[]): boolean => {
      const form = space.vectorOf(schema.direction);
      if (fallsAlong(form, ray)) return schema.relation !== 'distinct';
      if (fallsAlong(opposite(form), ray)) return schema.relation === '=';
      if (!isFixed(schema)) return false;
      const value = dot(form, ray[0]) + BigInt(schema.constants.low);
      return !holdsAt(value, schema.relation);
    };
    const { rays } = this.positives;
    return rays?.includes((ray) => tuple.every((schema) => failsAtLast(schema, ray))) === true;
  }

  private improvement(tuple: readonly AtomSchema[], model: CircuitModel): Answer<Improvement> {
    const { decider } = this.grammar;
    const atoms = tuple.flatMap((schema, place) => {
      const constraint = constraintIn(schema, model.get(this.constantAt(place)) as Integer);
      const derivation = this.grammar.linear.write(schema.family, constraint);
      return derivation ? [{ family: schema.family, derivation }] : [];
    });
    const clause = atoms.length === tuple.length ? this.grammar.clauses.assemble(atoms) : undefined;
    if (!clause) return UNPROVED;
    const property = tighten(clause, decider);
    return property
      ? found({ property, negative: decider.encoding.any.decode(model) })
      : ENDLESS_CHAIN;
  }

  private constantAt(place: number): Gate {
    this.constants[place] ??= this.grammar.decider.encoding.circuit.unknown(INT);
    return this.constants[place];
  }
}

function constraintIn({ direction, relation }: AtomSchema, offset: Integer) {
  return { form: plus(direction, constant(BigInt(offset))), relation };
}
