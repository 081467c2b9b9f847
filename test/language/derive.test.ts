import { afterAll, expect, it } from 'vitest';
import { countDerivations, emit, parseProblem } from '../../language/index.js';
import { solve } from '../../server/solve.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { errorOf, GRAMMAR } from './support.js';

const checker = new CheckerProcess();
afterAll(() => checker.close());

async function answerTo(input) {
  const { status, properties } = await solve(input, { checker, timeoutSeconds: 60 });
  expect(status).toBe('best');
  return properties.map(({ text }) => text).sort();
}

const MAX =
  '(declare-var a Int) (declare-var b Int) (declare-var o Int) (query (= o (ite (< a b) b a)))';

it.each([
  ['integers', MAX, ['a ≤ b ⇒ o = b', 'a ≥ b ⇒ o = a']],
  [
    'the list library',
    '(import list) (declare-var l IntList) (declare-var o IntList) (query (= o (reverse l))) (set-option :max-size 3)',
    ['o = reverse(l)'],
  ],
  [
    'a list of its own',
    `(declare-datatype List ((nil) (cons (head Int) (tail List))))
     (define-fun-rec has ((l List) (x Int)) Bool (match l ((nil false) ((cons h t) (or (= h x) (has t x))))))
     (declare-var l List) (declare-var x Int) (declare-var o Bool) (query (= o (has l x)))`,
    ['o ⇒ x ∈ l', 'x ∈ l ⇒ o'],
  ],
  [
    'bit-vectors',
    '(declare-var a (_ BitVec 4)) (declare-var b (_ BitVec 4)) (declare-var o (_ BitVec 4)) (query (= o (bvand a b)))',
    ['o ≤ a', 'o ≤ b'],
  ],
  [
    'a query without an output',
    '(declare-var a Int) (declare-var b Int) (query (< 0 a b))',
    ['a < b', 'a > 0'],
  ],
])('a problem over %s needs no grammar', async (_, source, expected) => {
  expect(await answerTo({ source })).toEqual(expected);
});

it('gives the same answer from the emitted problem', async () => {
  const input = { source: 'const f = (xs: number[]) => xs.some((x) => x < 0);', file: 'f.ts' };
  const answer = await answerTo(input);
  expect(answer).toHaveLength(2);
  expect(await answerTo({ source: emit('tight', input) })).toEqual(answer);
});

it('widens with `disjuncts`, which a written grammar refuses', () => {
  const sizes = [1, 2, 4].map((disjuncts) =>
    countDerivations(parseProblem({ source: MAX, disjuncts }).grammar.start),
  );
  const atoms = sizes[0] - 1;
  expect(sizes.slice(1)).toEqual([
    1 + atoms + atoms ** 2,
    1 + atoms + atoms ** 2 + atoms ** 3 + atoms ** 4,
  ]);
  expect(errorOf(() => parseProblem({ source: MAX + GRAMMAR, disjuncts: 2 })).message).toContain(
    'has its own',
  );
});
