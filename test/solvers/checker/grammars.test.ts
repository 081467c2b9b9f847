import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { solve } from '../../../server/solve.js';
import { CheckerProcess } from '../../../solvers/checker-process.js';
import { expectEquivalent } from '../../support/meaning.js';

const checker = new CheckerProcess();
beforeAll(() => vi.stubEnv('TIGHTSPEC_CVC5', 'off'));
afterAll(() => checker.close());

const INTEGERS = '(declare-var x Int) (declare-var y Int) (declare-var o Int)';
const WORDS = '(declare-var x (_ BitVec 32)) (declare-var o (_ BitVec 32))';
const MAX = '(= o (ite (< x y) y x))';
const IS_MAX = ['(>= o x)', '(>= o y)', '(or (= o x) (= o y))'];
const ANY = '(Constant Int)';

/** Each rule is `NAME SORT: RULES`. */
function grammar(...rules) {
  const parts = rules.map((rule) => rule.split(': '));
  const heads = parts.map(([head]) => `(${head})`).join(' ');
  return `(grammar (${heads}) (${parts.map(([head, body]) => `(${head} (${body}))`).join(' ')}))`;
}

const run = (header, query, rules, options = {}) =>
  solve({ source: `${header} (query ${query}) ${grammar(...rules)}` }, { checker, ...options });

describe('the best properties', () => {
  it.each([
    [
      'beyond 2^53',
      '(and (> x 9007199254740992) (= o (+ x 1)))',
      ['B Bool: true (= I I) (< I I) (<= I I)', 'I Int: x o'],
      ['(< x o)'],
    ],
    [
      'with a rare input',
      '(= o (ite (= (* 3 x) 2999997) (+ x 1) x))',
      ['B Bool: true (= I I) (<= I I)', 'I Int: x o'],
      ['(<= x o)'],
    ],
    [
      'with any constant',
      '(= o (+ 1000003 (mod x 77777)))',
      [`B Bool: (<= ${ANY} o) (<= o ${ANY})`],
      ['(<= 1000003 o 1077779)'],
    ],
    [
      'where no constant is a bound',
      '(= o (abs x))',
      [`B Bool: (<= ${ANY} o) (<= o ${ANY})`],
      ['(<= 0 o)'],
    ],
    [
      'in a wide range',
      '(= o (+ 6 (mod x 500)))',
      ['B Bool: (<= N o) (<= o N)', 'N Int: (Range -1000000 1000000)'],
      ['(<= 6 o 505)'],
    ],
    [
      'as an octagon',
      '(and (<= -7 x 1234) (= o (abs x)))',
      [`B Bool: (<= (+ (* C x) (* C o)) ${ANY})`, 'C Int: (Range -1 1)'],
      ['(<= (abs x) o (+ x 14))', '(<= o 1234)'],
    ],
    [
      'with unknown coefficients',
      '(= o (+ (* 37 x) 1001))',
      [`B Bool: true (= o (+ (* ${ANY} x) ${ANY}))`],
      ['(= o (+ (* 37 x) 1001))'],
    ],
    [
      'with a constant in a guard',
      '(= o (ite (< x 100) 5 77))',
      ['B Bool: (=> (< x N) (= o N)) (=> (>= x N) (= o N))', `N Int: ${ANY}`],
      ['(= o (ite (< x 100) 5 77))'],
    ],
    [
      'with constants that count up',
      '(= o (+ 40 (mod x 7)))',
      ['B Bool: (<= o N) (<= N o)', 'N Int: 0 (+ N 1)'],
      ['(<= 40 o 46)'],
    ],
    [
      'with offsets that count up',
      '(= o (+ x 3))',
      ['B Bool: (<= o I) (>= o I)', 'I Int: x (+ I 1) (- I 1)'],
      ['(= o (+ x 3))'],
    ],
    [
      'with sums of any length',
      '(= o (+ x x 1))',
      ['B Bool: (= I I) (<= I I)', 'I Int: x o 0 1 (+ I I)'],
      ['(= o (+ x x 1))'],
    ],
    [
      'in a recursive grammar that saturates',
      MAX,
      ['B Bool: (<= I I)', 'I Int: x y o (- I) (abs I)'],
      ['(>= o x)', '(>= o y)'],
    ],
    [
      'with choices of any depth',
      MAX,
      ['B Bool: (= o I)', 'I Int: x y (ite C I I)', 'C Bool: (<= I I)'],
      IS_MAX,
    ],
    [
      'with any number of disjuncts',
      MAX,
      ['B Bool: A (or A B)', 'A Bool: (= I I) (< I I)', 'I Int: x y o'],
      IS_MAX,
    ],
    [
      'with all of Boolean logic',
      MAX,
      ['B Bool: (and B B) (or B B) (not B) (<= I I)', 'I Int: x y o'],
      IS_MAX,
    ],
    [
      'with conjunctions of any length',
      MAX,
      ['B Bool: A (and A B)', 'A Bool: (<= I I)', 'I Int: x y o'],
      IS_MAX.slice(0, 2),
    ],
    [
      'of a square',
      '(= o (* x x))',
      ['B Bool: (<= I I)', 'I Int: x o 0 (- x)'],
      ['(>= o (abs x))'],
    ],
  ])('%s', async (_, query, rules, expected) => {
    const { status, properties } = await run(INTEGERS, query, rules);
    expect(status).toBe('best');
    expect(properties.every(({ best, soundness }) => best && soundness === 'proved')).toBe(true);
    await expectEquivalent(
      INTEGERS,
      properties.map(({ smtlib }) => smtlib),
      expected,
      { checker },
    );
  });

  it('of 32-bit words', async () => {
    const rules = [
      'B Bool: A (or A A)',
      'A Bool: (= V V) (bvult V V)',
      'V (_ BitVec 32): x o #x00000000',
    ];
    const { status, properties } = await run(WORDS, '(= o (bvand x (bvsub x #x00000001)))', rules);
    expect(status).toBe('best');
    const expected = ['(or (bvult o x) (= o #x00000000))'];
    await expectEquivalent(
      WORDS,
      properties.map(({ smtlib }) => smtlib),
      expected,
      { checker },
    );
  });
});

describe('where there is no best answer, the result is partial', () => {
  it('for an endless chain of ever stronger properties', async () => {
    const result = await run(INTEGERS, '(< x x)', [`B Bool: (<= x ${ANY})`]);
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown' });
    expect(result.properties.map(({ best }) => best)).toEqual([false]);
    expect(result.warnings.join()).toMatch(/no positive example.*no best one/);
  });

  it('for endlessly many best properties', async () => {
    const rules = ['B Bool: true (distinct o N)', 'N Int: 1 (+ N 2)'];
    const result = await run(INTEGERS, '(= o (* 2 x))', rules, { timeoutSeconds: 3 });
    expect(result.status).toBe('partial');
    expect(result.exact).not.toBe(true);
  });
});

it('gives the same properties for the same seed', async () => {
  const rules = [
    'B Bool: A (or A A) (or A A A)',
    'A Bool: (= I I) (distinct I I) (< I I)',
    'I Int: x y o 0',
  ];
  const again = async () =>
    (await run(INTEGERS, '(= o (abs (- x y)))', rules, { seed: 5 })).properties;
  const first = await again();
  expect(first.length).toBeGreaterThan(2);
  expect(await again()).toEqual(first);
});
