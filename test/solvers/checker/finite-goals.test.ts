import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Domain, Judge, parseProblem, visibleVariables } from '../../../language/index.js';
import { FiniteGoals } from '../../../solvers/checker/hidden/finite-goals.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';

const joined = (heads, ...parts) =>
  fc.tuple(fc.constantFrom(...heads), ...parts).map((items) => `(${items.join(' ')})`);
const { test: queries } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 'y', 'g', 'h', '2', '-3'),
    joined(['+', '-', '*', 'div', 'mod'], tie('number'), tie('number')),
    joined(['ite'], tie('test'), tie('number'), tie('number')),
  ),
  test: fc.oneof(
    { maxDepth: 2 },
    joined(['<', '=', 'distinct'], tie('number'), tie('number')),
    joined(['and', 'or', 'xor'], tie('test'), tie('test')),
  ),
}));

const problemWith = (query) =>
  parseProblem({
    source: `(declare-var x Int) (declare-var y Int) (declare-hidden g Int) (declare-hidden h Int)
      (assume (and (<= -1 x 1) (<= 0 y 2))) (assume (<= -9 g 8)) (assume (<= 0 h 15))
      (query (not (not ${query}))) (grammar ((B Bool)) ((B Bool (true))))`,
  });

it('finds a witness, and an example without one, just where trying all hidden values does', () => {
  const agrees = (query) => {
    const problem = problemWith(query);
    const [encoding, judge] = [new Encoding(problem), new Judge(problem)];
    const { circuit, any, hidden } = encoding;
    const [goals, goal] = [FiniteGoals.for(encoding), hidden.goal(any)];
    const choices = new Domain(problem.queries).list(problem.hidden);
    const hasWitness = ([x, y]) => choices.some((choice) => judge.meetsQueries([x, y, ...choice]));
    const examples = new Domain(problem.assumptions).list(visibleVariables(problem));
    for (const example of examples) {
      const { kind, value } = goals.satisfyOn([...example, 0, 0], goal.succeeds);
      expect(kind).toBe(hasWitness(example) ? 'found' : 'none');
      if (value) expect(judge.meetsQueries(goal.example.decode(value))).toBe(true);
    }
    const { kind, value } = goals.satisfy(circuit.and(any.constraint, any.hasNoWitness));
    expect(kind).toBe(examples.every(hasWitness) ? 'none' : 'found');
    if (value) expect(hasWitness(any.decode(value))).toBe(false);
  };
  fc.assert(fc.property(queries, agrees), { seed: 1, numRuns: 60 });
});

it('leaves a goal that allows values out of range to a solver', () => {
  const encoding = new Encoding(problemWith('(= x (+ g h))'));
  expect(FiniteGoals.for(encoding).satisfy(encoding.any.hasNoWitness)).toBeUndefined();
});
