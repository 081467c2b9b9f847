import { expect, it } from 'vitest';
import { countDerivations, parseProblem } from '../../language/index.js';
import { check, emit, solve } from '../support/code.js';
import { errorOf, GRAMMAR } from './support.js';

const termsOf = ({ properties }) => properties.map(({ smtlib }) => smtlib);
const SCALARS = '(declare-var a Int) (declare-var b Int)';
const MAX = `${SCALARS} (declare-var o Int) (query (= o (ite (< a b) b a)))`;

it.each([
  ['integers', MAX, '(= o (ite (< a b) b a))'],
  [
    'the list library',
    '(import list) (declare-var l IntList) (declare-var o IntList) (query (= o (reverse l))) (set-option :max-size 3)',
    '(= o (reverse l))',
  ],
  [
    'a list of its own',
    `(declare-datatype List ((nil) (cons (head Int) (tail List))))
     (define-fun-rec has ((l List) (x Int)) Bool (match l ((nil false) ((cons h t) (or (= h x) (has t x))))))
     (declare-var l List) (declare-var x Int) (declare-var o Bool) (query (= o (has l x)))`,
    '(= o (has l x))',
  ],
  [
    'bit-vectors',
    '(declare-var a (_ BitVec 4)) (declare-var b (_ BitVec 4)) (declare-var o (_ BitVec 4)) (query (= o (bvand a b)))',
    '(and (bvule o a) (bvule o b))',
  ],
  ['a query without an output', `${SCALARS} (query (< 0 a b))`, '(< 0 a b)'],
])('a problem over %s needs no grammar', async (_, source, wanted) => {
  const answer = await solve({ source });
  expect(answer.status).toBe('best');
  const found = `(query (and true ${termsOf(answer).join(' ')}))`;
  const problem = await emit('tight', { source });
  const premise = problem.replace(/\(query (?:(?! \(set-option).)*/, '') + found;
  expect((await check({ source: premise }, wanted)).verdict, found).toMatch(/proved|bounded/);
});

it.each([
  { source: MAX },
  { source: 'const f = (xs: number[]) => xs.some((x) => x < 0);', file: 'f.ts' },
])('gives the same answer from the emitted problem', async (input) => {
  const [answer, again] = [await solve(input), await solve({ source: await emit('tight', input) })];
  expect(answer).toMatchObject({ status: 'best', exact: true });
  expect(again).toMatchObject({ status: 'best', exact: true });
  expect(termsOf(again).sort()).toEqual(termsOf(answer).sort());
});

it('widens with `disjuncts`, which a written grammar refuses', async () => {
  const sizes = [];
  for (const disjuncts of [1, 2, 4]) {
    const source = await emit('tight', { source: MAX, disjuncts });
    sizes.push(countDerivations(parseProblem({ source }).grammar.start));
  }
  const atoms = sizes[0] - 1;
  expect(atoms).toBeGreaterThan(1);
  expect(sizes.slice(1)).toEqual([
    1 + atoms + atoms ** 2,
    1 + atoms + atoms ** 2 + atoms ** 3 + atoms ** 4,
  ]);
  expect(errorOf(() => parseProblem({ source: MAX + GRAMMAR, disjuncts: 2 })).message).toContain(
    'has its own',
  );
});
