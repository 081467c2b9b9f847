import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { solve } from '../../../server/solve.js';
import { checker } from '../../support/children.js';
import { expectEquivalent } from '../../support/meaning.js';

beforeAll(() => vi.stubEnv('TIGHTSPEC_CVC5', 'off'));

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
      'with free constants in two disjuncts, which are not exact',
      '(= o (abs (- x y)))',
      ['B Bool: A (or A A)', 'A Bool: (<= I I) (= I I)', `I Int: x y o ${ANY}`],
      ['(>= o 0)', '(or (> y 0) (>= o x))', '(or (> x 0) (>= o y))', '(or (= x y) (>= o 1))'],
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

describe('the files of everyday grammars', () => {
  const folder = new URL('grammars/', import.meta.url);
  it.each(readdirSync(folder))('%s', async (name) => {
    const source = readFileSync(new URL(name, folder), 'utf8');
    const { status, properties } = await solve({ source }, { checker });
    expect(status).toBe('best');
    const [, expected] = /; expect: (.*)/.exec(source);
    const header = source.slice(0, source.indexOf('(query'));
    await expectEquivalent(
      header,
      properties.map(({ smtlib }) => smtlib),
      [expected],
      { checker },
    );
  });
});

const LISTS = `(declare-datatype L ((nil) (cons (head Int) (tail L))))
  (define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons h t) (+ 1 (len t))))))
  (declare-var l L) (declare-var out L)`;
const LOOP = `(define-fun-rec twice ((n Int)) Int (ite (<= n 0) 0 (+ 2 (twice (- n 1))))) ${INTEGERS}`;
const REST = '(= out (ite ((_ is nil) l) l (tail l)))';
const CLAMP = '(= o (ite (< x 0) 0 (ite (> x 10) 10 x)))';
const ATOMS = '(<= I I) (= I I)';
const SUMS = 'I Int: x y o 0 1 (+ I I) (- I I)';
const LENGTHS = 'I Int: (len l) (len out) 0 1 (+ I I)';

describe('the plainest whole answer', () => {
  // biome-ignore format: a table
  it.each([
    ['of a quotient', INTEGERS, '(= o (div (+ x y) 2))', [`B Bool: ${ATOMS}`, SUMS], ['2o ≤ x + y', '2o ≥ x + y - 1']],
    ['with a side that is not in the program', INTEGERS, '(= o (ite (> x 100) (- (* 3 x) 17) 0))', [`B Bool: ${ATOMS}`, SUMS], ['o ≥ 0', 'o ≥ 3x - 300']],
    ['where no whole slope fits', INTEGERS, '(= o (div x 3))', ['B Bool: (<= o I) (>= o I)', 'I Int: x 0 1 (+ I I) (- I I)'], []],
    ['of a curve, with ranged coefficients', INTEGERS, '(= o (* x x))', [`B Bool: (>= o (+ (* C x) ${ANY}))`, 'C Int: (Range 0 3)'], ['o ≥ 0', 'o ≥ 3x - 2']],
    ['under each guard', INTEGERS, '(= o (abs x))', ['B Bool: (=> G A)', 'G Bool: (< x 0) (>= x 0)', `A Bool: ${ATOMS}`, SUMS], ['x < 0 ⇒ o = -x', 'x ≥ 0 ⇒ o = x']],
    ['of three disjuncts with free coefficients', INTEGERS, MAX, ['B Bool: A (or A A A)', 'A Bool: (<= (+ (* C x) (* C y) (* C o)) C)', `C Int: ${ANY}`], ['o ≥ x', 'o ≥ y', 'o ≤ x ∨ o ≤ y']],
    ['as a choice', LOOP, '(= o (twice x))', [`B Bool: ${ATOMS}`, `${SUMS} (ite B I I)`], ['o = (if x ≥ 1 then 2x else 0)']],
    ['of a congruence', INTEGERS, '(= o (+ 3 (* 4 x)))', [`B Bool: (= (mod V ${ANY}) ${ANY}) (<= V ${ANY})`, 'V Int: x o'], ['o mod 4 = 3']],
    ['of a clamp, which lists no values', INTEGERS, CLAMP, ['B Bool: A (or A B)', `A Bool: ${ATOMS}`, 'I Int: x o (Range 0 10)'], ['o ≥ 0', 'o ≤ 10', 'o ≤ x ∨ o = 0', 'o ≥ x ∨ o = 10']],
    ['of a loop, with no bound from the samples', LOOP, '(= o (twice x))', [`B Bool: ${ATOMS}`, SUMS], ['o ≥ 0', 'o ≥ 2x']],
    ['of lengths, with no slope from the samples', LISTS, REST, [`B Bool: ${ATOMS}`, LENGTHS], ['len(out) ≤ len(l)', 'len(out) ≥ len(l) - 1']],
    ['that says all there is about lengths', LISTS, '(= out (cons 0 l))', ['B Bool: A (or A A)', `A Bool: ${ATOMS}`, LENGTHS], ['len(out) = len(l) + 1']],
    ['about hidden values', `${INTEGERS} (declare-hidden h Int)`, '(and (<= 0 h 5) (= o (+ x h h)))', [`B Bool: ${ATOMS}`, SUMS], ['o ≥ x', 'o ≤ x + 10']],
  ])('%s', async (_, header, query, rules, expected) => {
    const { status, properties, exact } = await run(header, query, rules);
    expect(status).toBe('best');
    expect(properties.map(({ text }) => text).sort()).toEqual(expected.toSorted());
    expect(properties.every(({ best, soundness }) => (best || exact) && soundness === 'proved')).toBe(true);
  });

  it('of a sum, which is two clauses', async () => {
    const folder = new URL('../../../benchmarks/', import.meta.url);
    const text = (path) => readFileSync(new URL(path, folder), 'utf8');
    const source = text('mining/nonlinear-sum-2.tight').replace(
      /\(import .*/,
      text('definitions/sums.tight'),
    );
    const { properties } = await solve({ source }, { checker });
    expect(properties.map(({ text }) => text)).toEqual(['x ≤ 0 ⇒ o = 0', 'x ≥ 0 ⇒ 2o = x·x + x']);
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
    const result = await run(INTEGERS, '(= o (* 2 x))', rules);
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown', exact: false });
    expect(result.warnings.join()).toMatch(/no best answer/);
  });

  it('for a curve, and has the obvious properties', async () => {
    const result = await run(INTEGERS, '(= o (* x x))', [`B Bool: ${ATOMS}`, SUMS]);
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown' });
    expect(result.properties.map(({ text }) => text)).toContain('o ≥ x');
    expect(result.warnings.join()).toMatch(/ever more sides/);
  });

  it('for an inequality that can be tilted for ever', async () => {
    const result = await run(`${INTEGERS} (assume (>= x 0))`, CLAMP, [`B Bool: ${ATOMS}`, SUMS]);
    expect(result.status).toBe('partial');
    expect(result.properties.map(({ text }) => text).sort()).toEqual(['o ≤ 10', 'o ≤ x', 'o ≥ 0']);
    expect(result.warnings.join()).toMatch(/no property rejects more.*tilted/);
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
