import type { Example, Judge, Term } from '../../../language/index.js';
import { Integers } from '../../../language/index.js';
import { dot, primitive, type Vector } from '../../../search/linear.js';
import type { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Interval } from '../linear/box.js';
import { type Constraint, constraintTerm, type SignRelation } from '../linear/constraint.js';
import {
  type Features,
  type Monomial,
  type Polynomial,
  polynomial,
  UNIT,
} from '../linear/polynomial.js';

/** Examples and forms as vectors, so that a form's value is their product. An example's first entry is 1. */
export class Space {
  readonly monomials: readonly Monomial[];
  readonly terms: readonly Term[];
  private readonly points = new WeakMap<Example, Vector | undefined>();

  constructor(
    monomials: readonly Monomial[],
    private readonly features: Features,
    private readonly judge: Judge,
  ) {
    this.monomials = [UNIT, ...monomials];
    this.terms = this.monomials.map((monomial) => features.termOf(monomial));
  }

  get dimension(): number {
    return this.monomials.length;
  }

  /** Nothing if a feature is undefined there. */
  pointOf(example: Example): Vector | undefined {
    if (!this.points.has(example)) {
      const values = this.terms.map((term) => this.judge.evaluate(term, example));
      const isDefined = values.every((value) => value !== undefined);
      this.points.set(example, isDefined ? values.map((n) => BigInt(n as number)) : undefined);
    }
    return this.points.get(example);
  }

  vectorOf(form: Polynomial): Vector {
    return this.monomials.map((monomial) => form.get(monomial) ?? 0n);
  }

  constraintOf(form: Vector, relation: SignRelation = '>='): Constraint {
    return { form: polynomial(form.map((n, i) => [this.monomials[i], n])), relation };
  }

  termOf(form: Vector, relation: SignRelation = '>='): Term {
    return constraintTerm(this.constraintOf(form, relation), this.features);
  }
}

export const isConstant = (form: Vector): boolean => form.every((n, i) => i === 0 || n === 0n);

/** The form with the fewest and smallest coefficients that adding multiples of these gets to. */
export function tidied(form: Vector, lines: readonly Vector[]): Vector {
  const cost = (a: Vector): bigint => dot(a.with(0, 0n), a.with(0, 0n));
  const shorter = lines
    .flatMap((line) =>
      line.flatMap((pivot, at) => {
        const sign = pivot < 0n ? -1n : 1n;
        const without = form.map((n, i) => sign * (n * pivot - line[i] * form[at]));
        return pivot === 0n || at === 0 || isConstant(without) ? [] : [primitive(without)];
      }),
    )
    .find((other) => cost(other) < cost(form));
  return shorter ? tidied(shorter, lines) : form;
}

/** The value of a form on gates for the coordinates. */
export function gateOf(form: Vector, coordinates: readonly Gate[], circuit: Circuit): Gate {
  return coordinates.reduce(
    (sum, gate, i) => circuit.plus(sum, gate, Integers.integer(form[i])),
    circuit.integer(0),
  );
}

export function confinedTo({ low, high }: Interval, gate: Gate, circuit: Circuit): Gate[] {
  return [
    low > -Infinity ? circuit.atLeast(gate, circuit.integer(low)) : circuit.true,
    high < Infinity ? circuit.atLeast(circuit.integer(high), gate) : circuit.true,
  ];
}
