import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BOOL, INT } from '../../../language/index.js';
import { Exploration } from '../../../solvers/checker/hidden/exploration.js';
import { operatorGate } from '../../../solvers/checker/hidden/witness-terms.js';
import { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import { product } from '../../oracle/grammars.js';

const steps = fc.array(fc.tuple(fc.nat(8), fc.nat(), fc.nat(), fc.nat()), {
  minLength: 8,
  maxLength: 40,
});

it('exploring finds a witness just if there is one, whatever it has learnt from other examples', () => {
  const agrees = (recipe) => {
    const circuit = new Circuit();
    const given = circuit.unknown(INT);
    const hidden = [BOOL, INT, BOOL, INT, INT].map((sort) => circuit.unknown(sort));
    const tests = hidden.filter(({ sort }) => sort === BOOL);
    const numbers = [given, circuit.integer(1), ...hidden.filter(({ sort }) => sort === INT)];
    for (const [kind, ...picks] of recipe) {
      const [p, q, r] = picks.map((i) => tests[i % tests.length]);
      const [a, b] = picks.map((i) => numbers[i % numbers.length]);
      const gate = [
        () => circuit.and(p, circuit.not(q)),
        () => circuit.or(p, q),
        () => circuit.ite(p, q, r),
        () => circuit.equal(p, q),
        () => circuit.equal(a, b),
        () => circuit.atLeast(a, b, 1),
        () => circuit.plus(a, b, (picks[2] % 5) - 2),
        () => circuit.ite(r, a, b),
        () => operatorGate(circuit, '*', [a, b]),
      ][kind]();
      (gate.sort === BOOL ? tests : numbers).push(gate);
    }
    const goal = circuit.all([...tests.slice(-2), circuit.equal(numbers.at(-1), given)]);
    const choices = hidden.map((gate) => [gate, { low: 0, high: gate.sort === BOOL ? 1 : 2 }]);
    const exploration = new Exploration(goal, choices);
    const all = product(hidden.map(({ sort }) => (sort === BOOL ? [false, true] : [0, 1, 2])));
    for (const value of [-1, 0, 1, 2, 3]) {
      const holds = (values) =>
        new CircuitModel([[given, value], ...hidden.map((gate, i) => [gate, values[i]])]).get(goal);
      const answer = exploration.search(() => value, Infinity);
      expect(answer.kind).toBe(all.some(holds) ? 'found' : 'none');
      if (answer.kind === 'found') expect(new CircuitModel(answer.value).get(goal)).toBe(true);
    }
  };
  fc.assert(fc.property(steps, agrees), { seed: 1, numRuns: 300 });
});
