import { cached, INT, type Integer, Integers } from '../../../language/index.js';
import type { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import { type Gate, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import { addScaled, type Linear, linearOf, ZERO } from '../../../sygus-templates/circuit/linear.js';
import type { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import { substituted } from '../../../sygus-templates/circuit/substitute.js';
import { operatorGate } from './witness-terms.js';

const { absolute, add, divide, multiply, negate } = Integers;

/** `sum = 0`, or `sum ≥ 0`. */
interface Constraint {
  readonly sum: Linear;
  readonly isEquation: boolean;
}

/**
 * CircuitModel-based projection. Along the branches that a model takes, a goal is a set of linear
 * constraints. Each hidden integer is solved for in an equation, or else put at its tightest bound.
 * There are only so many such terms, where there is no end to the integer's values.
 */
export class Projection {
  /** The hidden unknowns that stand in a product, a quotient or the like, and cannot be solved for. */
  readonly unsolvable = new Set<Gate>();
  private constraints: Constraint[] = [];
  private readonly sums = new Map<Gate, Linear>();
  private readonly explained = new Set<Gate>();

  /** `goal` holds in `model`. */
  constructor(
    goal: Gate,
    private readonly model: CircuitModel,
    private readonly circuit: Circuit,
  ) {
    this.explained.add(goal);
    for (const gate of this.explained) this.explain(gate);
  }

  /** Adds to `terms` one for each of the unknowns that it lacks. No term mentions any of them. */
  solve(hidden: readonly Gate[], terms: Map<Gate, Gate>): void {
    const { circuit, model } = this;
    const open = new Set(hidden.filter((u) => u.sort === INT && !terms.has(u)));
    const solved: [Gate, Gate][] = [];
    for (let next = this.next(open); next; next = this.next(open)) {
      const [unknown, { sum }] = next;
      const weight = weightOf(unknown, sum);
      const rest = addScaled(sum, only(unknown), negate(weight));
      let value = addScaled(ZERO, rest, weight > 0 ? -1 : 1);
      if (absolute(weight) !== 1) {
        for (const [part] of rest.parts) open.delete(part);
        value = this.quotient(value, absolute(weight), weight > 0);
      }
      open.delete(unknown);
      solved.push([unknown, this.gateOf(value)]);
      const change = addScaled(value, only(unknown), -1);
      this.constraints = this.constraints.map((one) => ({
        ...one,
        sum: addScaled(one.sum, change, weightOf(unknown, one.sum)),
      }));
    }
    for (const unknown of hidden)
      if (!terms.has(unknown))
        terms.set(unknown, circuit.constant(model.get(unknown), unknown.sort));
    for (const [unknown, term] of solved.toReversed())
      terms.set(
        unknown,
        substituted(term, circuit, (u) => terms.get(u) ?? u),
      );
  }

  /** An unknown, and the constraint that it should meet exactly. */
  private next(open: ReadonlySet<Gate>): [Gate, Constraint] | undefined {
    const uses = this.constraints.flatMap((constraint) =>
      constraint.sum.parts.flatMap(([unknown, weight]) =>
        open.has(unknown) ? [{ unknown, weight, constraint }] : [],
      ),
    );
    const equations = uses.filter(({ constraint }) => constraint.isEquation);
    const first = equations.find(({ weight }) => absolute(weight) === 1) ?? equations[0] ?? uses[0];
    if (!first || first.constraint.isEquation) return first && [first.unknown, first.constraint];
    const slack = ({ constraint, weight }: typeof first): Integer =>
      divide(this.valueOf(constraint.sum), absolute(weight));
    const tightest = uses
      .filter(({ unknown, weight }) => unknown === first.unknown && weight > 0 === first.weight > 0)
      .reduce((best, use) => (slack(use) < slack(best) ? use : best));
    return [first.unknown, tightest.constraint];
  }

  /** Notes what makes a Bool gate have its value in the model. */
  private explain(gate: Gate): void {
    const { model, explained } = this;
    const { inputs } = gate;
    const holds = model.get(gate);
    if (gate.kind === 'atLeast' || gate.kind === 'exactly') {
      const sum = addScaled(this.sumOf(inputs[0]), ONE, negate(gate.bound));
      const sign = this.valueOf(sum) < 0 ? -1 : 1;
      this.constraints.push({
        sum: addScaled(holds ? ZERO : { parts: [], offset: -1 }, sum, sign),
        isEquation: gate.kind === 'exactly' && holds === true,
      });
    } else if (gate.kind === 'and' && !holds) {
      explained.add(inputs.find((input) => !model.get(input)) as Gate);
    } else if (gate.kind === 'ite') {
      explained.add(inputs[0]).add(inputs[model.get(inputs[0]) ? 1 : 2]);
    } else if (inputs.every(({ sort }) => sort.kind === 'bool')) {
      for (const input of inputs) explained.add(input);
    } else for (const unknown of unknownsOf([gate])) this.unsolvable.add(unknown);
  }

  private sumOf(gate: Gate): Linear {
    return cached(this.sums, gate, () => {
      const { inputs } = gate;
      if (gate.kind === 'constant') return linearOf(gate);
      if (gate.kind === 'sum')
        return inputs.reduce<Linear>(
          (total, input, i) => addScaled(total, this.sumOf(input), gate.weights[i]),
          { parts: [], offset: gate.offset },
        );
      if (gate.kind === 'ite') {
        this.explained.add(inputs[0]);
        return this.sumOf(inputs[this.model.get(inputs[0]) ? 1 : 2]);
      }
      for (const unknown of unknownsOf(inputs)) this.unsolvable.add(unknown);
      return linearOf(gate);
    });
  }

  private quotient(sum: Linear, divisor: Integer, roundsUp: boolean): Linear {
    const { circuit } = this;
    const dividend = this.gateOf(addScaled(sum, ONE, roundsUp ? add(divisor, -1) : 0));
    const gate = operatorGate(circuit, 'div', [dividend, circuit.integer(divisor)]);
    return gate.kind === 'constant' ? linearOf(gate) : only(gate);
  }

  private gateOf({ parts, offset }: Linear): Gate {
    const { circuit } = this;
    return parts.reduce(
      (sum, [gate, weight]) => circuit.plus(sum, gate, weight),
      circuit.integer(offset),
    );
  }

  private valueOf({ parts, offset }: Linear): Integer {
    return parts.reduce<Integer>(
      (sum, [gate, weight]) => add(sum, multiply(weight, this.model.get(gate) as Integer)),
      offset,
    );
  }
}

const ONE: Linear = { parts: [], offset: 1 };

function only(gate: Gate): Linear {
  return { parts: [[gate, 1]], offset: 0 };
}

function weightOf(unknown: Gate, { parts }: Linear): Integer {
  return parts.find(([gate]) => gate === unknown)?.[1] ?? 0;
}
