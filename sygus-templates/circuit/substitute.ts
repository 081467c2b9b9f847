import type { Circuit } from './circuit.js';
import { coneOf, type Gate } from './gate.js';

/** The gate made anew in `circuit`, which may be another one, with a gate for each unknown. */
export function substituted(root: Gate, circuit: Circuit, gateFor: (unknown: Gate) => Gate): Gate {
  const made = new Map<Gate, Gate>();
  for (const gate of coneOf([root])) {
    const inputs = gate.inputs.map((input) => made.get(input) as Gate);
    made.set(gate, gate.kind === 'unknown' ? gateFor(gate) : remade(gate, inputs, circuit));
  }
  return made.get(root) as Gate;
}

function remade(gate: Exclude<Gate, { kind: 'unknown' }>, inputs: Gate[], circuit: Circuit): Gate {
  const [a, b, c] = inputs;
  switch (gate.kind) {
    case 'constant':
      return circuit.constant(gate.value, gate.sort);
    case 'not':
      return circuit.not(a);
    case 'and':
      return circuit.all(inputs);
    case 'ite':
      return circuit.ite(a, b, c);
    case 'equal':
      return circuit.equal(a, b);
    case 'sum':
      return inputs.reduce(
        (sum, input, i) => circuit.plus(sum, input, gate.weights[i]),
        circuit.integer(gate.offset),
      );
    case 'atLeast':
      return circuit.atLeast(a, circuit.integer(gate.bound));
    case 'exactly':
      return circuit.equal(a, circuit.integer(gate.bound));
    case 'operator':
      return circuit.apply(gate.operator, gate.indices, inputs, gate.sort);
  }
}
