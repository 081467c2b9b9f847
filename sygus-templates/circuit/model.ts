import { type Integer, Integers } from '../../language/index.js';
import { operatorValue } from './circuit.js';
import type { Gate } from './gate.js';
import { gateName } from './print.js';

type Scalar = boolean | Integer;

/** Values for unknowns, and so for all gates. An unknown that is not given is 0 or false. */
export class CircuitModel {
  private readonly values: Map<Gate, Scalar>;

  constructor(assignment: Iterable<readonly [Gate, Scalar]> = []) {
    this.values = new Map(assignment);
  }

  get(root: Gate): Scalar {
    const pending = [root];
    for (let gate = pending.at(-1); gate; gate = pending.at(-1)) {
      const missing = this.values.has(gate)
        ? []
        : gate.inputs.filter((input) => !this.values.has(input));
      for (const input of missing) pending.push(input);
      if (missing.length > 0) continue;
      if (!this.values.has(gate)) this.values.set(gate, this.compute(gate));
      pending.pop();
    }
    return this.values.get(root) as Scalar;
  }

  private compute(gate: Gate): Scalar {
    const inputs = gate.inputs.map((input) => this.values.get(input) as Scalar);
    const [a, b, c] = inputs;
    switch (gate.kind) {
      case 'unknown':
        return gate.sort.kind === 'bool' ? false : 0;
      case 'constant':
        return gate.value;
      case 'not':
        return !a;
      case 'and':
        return inputs.every(Boolean);
      case 'ite':
        return a ? b : c;
      case 'equal':
        return a === b;
      case 'sum':
        return gate.weights.reduce(
          (sum, weight, i) => Integers.add(sum, Integers.multiply(weight, inputs[i] as Integer)),
          gate.offset,
        );
      case 'atLeast':
        return (a as Integer) >= gate.bound;
      case 'exactly':
        return a === gate.bound;
      case 'operator':
        return operatorValue(gate.operator, gate.indices, gate.inputs, inputs);
    }
  }
}

/** The command that asks a solver for these unknowns; nothing if there are none. */
export function printGetValue(unknowns: readonly Gate[]): string {
  return unknowns.length > 0 ? `(get-value (${unknowns.map(gateName).join(' ')}))\n` : '';
}

const BINDING = /\((u\d+)\s+(true|false|\d+|\(-\s+\d+\)|#b[01]+|#x[\da-f]+|\(_ bv\d+ \d+\))\)/gi;

/** Reads a solver's answer to `printGetValue`. Nothing, unless every unknown has a value. */
export function readModel(output: string, unknowns: readonly Gate[]): CircuitModel | undefined {
  const texts = new Map([...output.matchAll(BINDING)].map(([, name, text]) => [name, text]));
  const assignment: [Gate, Scalar][] = [];
  for (const unknown of unknowns) {
    const text = texts.get(gateName(unknown));
    if (text === undefined) return undefined;
    assignment.push([unknown, readScalar(text)]);
  }
  return new CircuitModel(assignment);
}

function readScalar(text: string): Scalar {
  if (text === 'true' || text === 'false') return text === 'true';
  if (text.startsWith('#')) return Integers.integer(BigInt(`0${text.slice(1)}`));
  const magnitude = BigInt(/\d+/.exec(text)?.[0] ?? 0);
  return Integers.integer(text.startsWith('(-') ? -magnitude : magnitude);
}
