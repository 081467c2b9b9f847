import { describe, expect, it } from 'vitest';
import { oracleFor } from './oracle.js';
import { evaluate, read } from './terms.js';
import { THEORIES } from './theories.js';

describe('the oracle', () => {
  it.each([
    ['(div (- 3) 2)', -2],
    ['(div (- 3) (- 2))', 2],
    ['(mod (- 3) (- 2))', 1],
    ['(not (= (div 1 0) 0))', undefined],
    ['(or (= (head nil) 0) true)', true],
    ['(=> (= (mod 1 0) 0) false)', undefined],
    ['(forall-in (e (cons 1 nil)) (< 0 e))', true],
    ['(bvsle #b100 (bvudiv #b001 #b000))', true],
  ])('evaluates %s to %s', (text, value) => expect(evaluate(read(text), {})).toBe(value));

  const maximum = oracleFor({
    variables: THEORIES.integers.variables,
    assumptions: [],
    queries: [read('(= o (ite (< x y) y x))')],
    known: [],
    grammar: {
      B: { sort: 'Bool', rules: read('(A (or A B))') },
      A: { sort: 'Bool', rules: read('((= I I) (<= I I))') },
      I: { sort: 'Int', rules: ['x', 'y', 'o'] },
    },
  });
  const RIGHT = ['(<= x o)', '(<= y o)', '(or (= o x) (= o y))'];
  const faultsIn = (terms, exact = true) =>
    maximum.faultsIn({
      status: 'best',
      properties: terms.map((smtlib) => ({ smtlib, best: true })),
      exact,
    });

  it('accepts the right answer', () => expect(faultsIn(RIGHT)).toEqual([]));

  it.each([
    ['is not in the grammar', RIGHT.with(0, '(>= o x)'), true],
    ['is unsound', [...RIGHT, '(<= x y)'], false],
    ['is weaker than', RIGHT.with(2, '(or (<= o x) (<= o y))'), true],
    ['is redundant', [...RIGHT, RIGHT[0]], true],
    ['is sound, and not implied', RIGHT.slice(1), false],
    ['exact is false', RIGHT, false],
  ])('reports "%s"', (fault, terms, exact) => {
    expect(faultsIn(terms, exact).join('\n')).toContain(fault);
  });
});
