import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ProblemError, printTerm } from '../../../language/index.js';
import { JS_HELPERS, programs, SKETCH_HELPERS } from './programs.js';
import { ABOVE, CHAINS, functionIn, problemOf } from './support.js';

const FAILS = undefined;
const NODE = 'struct node { int v; node next; }';
const f = (body, before = '') => `${before} void f(int a, int b, ref int out) { ${body} }`;

it.each([
  [
    'the last dimension is the outermost, and a short row is padded',
    f('int[2][3] t = {{1, 2}, {3}}; t[2][1] = 7; out = t[a][b];'),
    [0, 1, 2],
    [1, 1, 0],
    [2, 1, 7],
    [1, 2, FAILS],
  ],
  [
    '`a--` gives the old value',
    f('out = 0; while (a-- > 0) out += b++; out = 10 * out + a;'),
    [2, 3, 69],
    [0, 3, -1],
  ],
  [
    'bits are added from index 0, and the last carry is lost',
    f(`bit[3] x = {a % 2 == 1, a / 2 % 2 == 1, a > 3}; bit[3] y = x + {1, 1};
      out = y[0] + 2 * y[1] + 4 * y[2];`),
    [1, 0, 4],
    [3, 0, 6],
    [6, 0, 1],
  ],
  [
    'other operators on arrays go element by element',
    f(`bit[2] x = {a > 0, b > 0}; bit[2] y = (~x & {1, 0}) | (!!x ^ {0, 1}) & {0, 1};
      out = y[0] + 2 * y[1] + 4 * (x == {1}) + 8 * (x != y);`),
    [0, 0, 11],
    [1, 0, 14],
    [1, 1, 8],
  ],
  [
    'a quotient is rounded towards zero',
    f('out = 10 * (a / b) + a % b;'),
    [-7, 2, -31],
    [1, 0, FAILS],
  ],
  [
    'an assertion that fails leaves no value',
    f('assert a < b : "order"; assume a > 0; out = 1;'),
    [1, 2, 1],
    [2, 1, FAILS],
    [0, 1, FAILS],
  ],
  [
    'so does one in a call whose result is dropped',
    f('int t; g(a, t); out = 1;', 'void g(int x, ref int y) { assert x > 0; y = x; }'),
    [1, 0, 1],
    [0, 0, FAILS],
  ],
  [
    'the length of a result is that of the parameters as they were passed',
    f(
      'int[3] r = g(a); out = r[2];',
      'int[n] g(int n) { while (n > 0) n--; { int n = 3; return {1, 2, 7}; } }',
    ),
    [3, 0, 7],
    [2, 0, FAILS],
  ],
  ['`&&` stops early', f('node n; out = a > 0 && n.v > 0;', NODE), [0, 0, 0], [1, 0, FAILS]],
  [
    'a `ref` is copied in, and out from left to right',
    f('g(a, a); out = a;', 'void g(ref int x, ref int y) { x = x + 1; y = y * 10; }'),
    [2, 0, 20],
  ],
  [
    'a `ref` that is not set keeps its value',
    f('out = 7; g(a, out);', 'void g(int x, ref int y) { if (x > 0) y = x; }'),
    [0, 0, 7],
    [3, 0, 3],
  ],
  ['a struct is shared', f('node n = new node(), m = n; m.v = a; out = n.v;', NODE), [4, 0, 4]],
  ['an array is copied', f('int[2] x = {a, b}, y = x; y[0] = 0; out = x[0];'), [4, 0, 4]],
  [
    'a short array is padded, and a long one refused',
    f('int[a] x = {5, 6}; out = x[b];'),
    [3, 2, 0],
    [3, 1, 6],
    [1, 0, FAILS],
    [3, 3, FAILS],
    [3, -1, FAILS],
  ],
  [
    'an array parameter has its declared length',
    f('int[2] x = {1, 2}; g(a, x); out = x[0];', 'void g(int n, ref int[n] x) { x[0] = n; }'),
    [2, 0, 2],
    [1, 0, FAILS],
    [3, 0, FAILS],
  ],
  [
    'a size is read back from its array',
    f(
      'pad p = new pad(n = a); out = p.n + p.x[b];',
      '#define MORE (1 + 1)\nstruct pad { int n; int[MORE + n] x; }',
    ),
    [3, 4, 3],
    [3, 5, FAILS],
    [-3, 0, FAILS],
  ],
  ['`do` runs once', f('out = 0; do { out += 2; } while (out < a);'), [0, 0, 2], [5, 0, 6]],
  [
    'a variable outlives its loop',
    f('int i; for (i = 0; i < a; ++i) { if (i == b) { out = -1; return; } } out = i;'),
    [3, 5, 3],
    [3, 1, -1],
  ],
  [
    'an inner loop leaves a variable for its next run',
    f(
      'int s, t; out = 0; for (int i = 0; i < a; i++) for (int j = 0; j < 2; j++) { out += s; s++; }',
    ),
    [2, 0, 6],
  ],
  [
    'functions may call each other',
    f(
      'out = even(a);',
      'bit even(int n) { return n == 0 || odd(n - 1); } bit odd(int n) { if (n == 0) return 0; return even(n - 1); }',
    ),
    [4, 0, 1],
    [3, 0, 0],
  ],
  [
    'a lambda sees the variables around it',
    f(
      'out = twice((x) -> x * b, a) + twice(next, 0);',
      'int STEP = 1; int next(int x) { return x + STEP; } int once(fun g, int x) { return g(x); } int twice(fun g, int x) { return once((y) -> g(g(y)), x); }',
    ),
    [2, 3, 20],
  ],
  [
    'a struct without `null` gets it when the code reads one',
    f(
      'cell c; if (a > 0) c = new cell(v = a); out = c == null ? -1 : c.v;',
      'struct cell { int v; }',
    ),
    [0, 0, -1],
    [2, 0, 2],
  ],
])('%s', (_, code, ...calls) => {
  const run = functionIn(code);
  expect(calls.map(([a, b]) => [a, b, run(a, b)])).toEqual(calls);
});

it('a random program on a heap is refused, or does what it does in JavaScript', () => {
  const counts = { refused: 0, values: 0, failures: 0 };
  const agrees = ({ sketch, js }) => {
    let run = (_a, _b) => FAILS;
    try {
      run = functionIn(`${SKETCH_HELPERS}\n${sketch}`);
    } catch (error) {
      if (!(error instanceof ProblemError) || error.code !== 'unsupported') throw error;
      if (!/^no call of/.test(error.message)) return void counts.refused++;
    }
    const real = new Function(
      'a',
      'b',
      `${JS_HELPERS} try { ${js} } catch (error) { if (!(error instanceof TypeError)) throw error; }`,
    );
    for (const a of [-4, 0, 1, 2]) {
      for (const b of [-1, 0, 1, 5]) {
        const expected = real(a, b);
        expect(run(a, b), `f(${a}, ${b})`).toBe(expected === FAILS ? FAILS : expected + 0);
        counts[expected === FAILS ? 'failures' : 'values']++;
      }
    }
  };
  fc.assert(fc.property(programs, agrees), {
    seed: 1,
    numRuns: 80,
  });
  expect(counts.values).toBeGreaterThan(16 * counts.refused);
  expect(counts.failures).toBeGreaterThan(0);
});

const rulesOf = ({ grammar }, name) =>
  grammar.nonterminals.find((one) => one.name === name).rules.map(({ body }) => printTerm(body));

it('a recursion that is equality or a quantifier becomes that', () => {
  const problem = problemOf(ABOVE + CHAINS);
  expect(problem.toTight()).toContain('(define-fun same ((c chain) (d chain)) Bool (= c d))');
  expect(rulesOf(problem, 'AP').filter((rule) => rule.includes('(forall-in (x '))).toHaveLength(12);
});

it.each([
  ['c.item == d.item', 'c.item <= d.item', '(= c d)'],
  ['is = c == d;', 'is = true;', '(= c d)'],
  ['is = is && c.item == d.item;', '', '(= c d)'],
  ['test(c.item) && is', 'test(c.item) || is', '-in '],
  ['test(c.item) && is', 'test(c.item + 1) && is', '-in '],
  ['every(test, c.rest, is);', '', '-in '],
  ['every(test, c.rest, is);', 'assert c.item > 0; every(test, c.rest, is);', '-in '],
])('but not with `%s` changed to `%s`', (before, after, sign) => {
  expect(problemOf(ABOVE + CHAINS.replace(before, after)).toTight()).not.toContain(sign);
});
