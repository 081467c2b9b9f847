import { createHash } from 'node:crypto';
import { type Integer, Integers, type Range } from '../../../language/index.js';
import { operatorValue } from '../../../sygus-templates/circuit/circuit.js';
import { coneOf, type Gate } from '../../../sygus-templates/circuit/gate.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import type { GateValues } from './witness-terms.js';

type Scalar = boolean | Integer;
type Tag = 'value' | 'subtotal' | 'summand';

const MOST_STATES = 500_000;

class OutOfSteps extends Error {}

/**
 * Tries the choices of a goal in their order, as a model checker does. What is left of the goal after
 * some choices is a state, and no state is tried twice. Schedules mostly lead to the same few states,
 * which a solver would have to learn again for each.
 */
export class Exploration {
  /** The gates that all searches have evaluated. */
  steps = 0;
  private readonly gates: readonly Gate[];
  private readonly inputs: readonly (readonly number[])[];
  /** For the unknown of a choice, its place among them. */
  private readonly turns: readonly (number | undefined)[];
  private readonly places: readonly number[];
  private values: (Scalar | undefined)[] = [];
  /** The gates that have values, in the order in which they got them. */
  private readonly trail: number[] = [];
  /** The latest state in which a gate was evaluated, and in which it was described. */
  private readonly evaluated: Int32Array;
  private readonly described: Int32Array;
  private state = 0;
  /** Digests of the states from which nothing succeeds. Many examples lead to the same ones. */
  private readonly hopeless = new Set<string>();

  /** Each choice is an unknown, with the values outside which the goal does not depend on it or fails. */
  constructor(
    goal: Gate,
    private readonly choices: readonly (readonly [Gate, Range])[],
  ) {
    this.gates = coneOf([goal]);
    const places = new Map(this.gates.map((gate, i) => [gate, i]));
    const turns = new Map(choices.map(([gate], turn) => [gate, turn]));
    this.inputs = this.gates.map(({ inputs }) => inputs.map((one) => places.get(one) as number));
    this.turns = this.gates.map((gate) => turns.get(gate));
    this.places = choices.map(([gate]) => places.get(gate) ?? -1);
    this.evaluated = new Int32Array(this.gates.length);
    this.described = new Int32Array(this.gates.length);
  }

  /** Values for all the goal's unknowns that make it true. `given` has those that are no choices. */
  search(given: (unknown: Gate) => Scalar, mostSteps: number): Answer<GateValues> {
    const { gates, turns, choices } = this;
    this.trail.length = 0;
    this.values = gates.map((gate, i) => {
      if (gate.kind === 'constant') return gate.value;
      return gate.kind === 'unknown' && turns[i] === undefined ? given(gate) : undefined;
    });
    try {
      if (!this.succeeds(this.steps + mostSteps)) return NONE;
    } catch (error) {
      if (!(error instanceof OutOfSteps || error instanceof RangeError)) throw error;
      return unknown('there are too many states');
    }
    const entries = gates.flatMap((gate, i) =>
      gate.kind === 'unknown'
        ? [[gate, this.values[i] ?? scalar(gate, choices[turns[i] as number][1].low)] as const]
        : [],
    );
    return found(new Map(entries));
  }

  private succeeds(limit: number): boolean {
    const { values, trail } = this;
    if (this.steps > limit) throw new OutOfSteps();
    this.state++;
    const root = this.gates.length - 1;
    const verdict = this.evaluate(root);
    if (verdict !== undefined) return verdict === true;
    const parts: (Tag | Scalar)[] = [];
    const turn = this.describe(root, parts);
    const state = createHash('sha256').update(parts.join()).digest('binary');
    if (this.hopeless.has(state)) return false;
    const [gate, { low, high }] = this.choices[turn];
    for (let value = low, mark = trail.length; value <= high; value++) {
      values[this.places[turn]] = scalar(gate, value);
      trail.push(this.places[turn]);
      if (this.succeeds(limit)) return true;
      while (trail.length > mark) values[trail.pop() as number] = undefined;
    }
    if (this.hopeless.size === MOST_STATES) this.hopeless.clear();
    this.hopeless.add(state);
    return false;
  }

  /** The gate's value, if the choices so far settle it. */
  private evaluate(i: number): Scalar | undefined {
    if (this.values[i] !== undefined || this.evaluated[i] === this.state) return this.values[i];
    this.evaluated[i] = this.state;
    this.steps++;
    const value = this.compute(this.gates[i], this.inputs[i]);
    if (value !== undefined) this.trail.push(i);
    this.values[i] = value;
    return value;
  }

  private compute(gate: Gate, inputs: readonly number[]): Scalar | undefined {
    if (gate.kind === 'unknown' || gate.kind === 'constant') return undefined;
    if (gate.kind === 'ite') {
      const test = this.evaluate(inputs[0]);
      if (test !== undefined) return this.evaluate(inputs[test ? 1 : 2]);
      const yes = this.evaluate(inputs[1]);
      return yes === this.evaluate(inputs[2]) ? yes : undefined;
    }
    let isSettled = true;
    for (const input of inputs) {
      const value = this.evaluate(input);
      if (value === false && gate.kind === 'and') return false;
      if (value === undefined) isSettled = false;
    }
    if (!isSettled) return undefined;
    const first = this.values[inputs[0]];
    switch (gate.kind) {
      case 'and':
        return true;
      case 'not':
        return !first;
      case 'equal':
        return first === this.values[inputs[1]];
      case 'atLeast':
        return (first as Integer) >= gate.bound;
      case 'exactly':
        return first === gate.bound;
      case 'sum':
        return this.total(gate, inputs);
      case 'operator': {
        const operands = inputs.map((input) => this.values[input] as Scalar);
        return operatorValue(gate.operator, gate.indices, gate.inputs, operands);
      }
      default:
        return undefined;
    }
  }

  /** Of the inputs that have values. */
  private total({ weights, offset }: Gate & { kind: 'sum' }, inputs: readonly number[]): Integer {
    return inputs.reduce<Integer>(
      (sum, input, k) =>
        Integers.add(sum, Integers.multiply(weights[k], (this.values[input] ?? 0) as Integer)),
      offset,
    );
  }

  /**
   * Lists the settled gates that an unsettled one still depends on, each with its value; those of a
   * sum share one. That list fixes what is left of it. Gives the first choice that it waits for.
   * Each entry has a tag, since a sum that is settled and one that has got that far are not alike.
   */
  private describe(i: number, parts: (Tag | Scalar)[]): number {
    const { values } = this;
    const gate = this.gates[i];
    const inputs = this.inputs[i];
    if (this.described[i] === this.state) return Infinity;
    this.described[i] = this.state;
    const test = gate.kind === 'ite' ? values[inputs[0]] : undefined;
    let turn = this.turns[i] ?? Infinity;
    if (gate.kind === 'sum') parts.push('subtotal', i, this.total(gate, inputs));
    for (const input of test === undefined ? inputs : [inputs[0], inputs[test ? 1 : 2]]) {
      const value = values[input];
      if (value === undefined) turn = Math.min(turn, this.describe(input, parts));
      else if (gate.kind === 'sum') parts.push('summand', input, i);
      else if (this.described[input] !== this.state) {
        this.described[input] = this.state;
        parts.push('value', input, value);
      }
    }
    return turn;
  }
}

/** True comes first, which ends a list. */
function scalar({ sort }: Gate, value: number): Scalar {
  return sort.kind === 'bool' ? value === 0 : value;
}
