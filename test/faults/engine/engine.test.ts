import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { check } from '../../../server/check.js';
import { solve } from '../../../server/solve.js';
import { checker } from '../../support/children.js';
import { listing } from '../../support/listing.js';

beforeAll(() => vi.stubEnv('TIGHTSPEC_CVC5', 'off'));

const fault = (file: string) => readFileSync(new URL(file, import.meta.url), 'utf8');
const verdictOf = async (source: string, property: string) =>
  (await check({ source }, property, { checker })).verdict;

async function expectBest(source: string, texts: readonly string[], more = {}) {
  const result = await solve({ source }, { checker });
  expect(result).toMatchObject({ status: 'best', ...more });
  expect(result.properties.map(({ text }) => text).sort()).toEqual(texts.toSorted());
}

it.each([
  ['explored-state-collision.tight', [0, 1, 2, 3, 4, 5, 6].map((k) => `x = ${k} ∧ y ≥ 0`), false],
  ['implicant-proved-vacuously.tight', ['x mod 2 = 0'], true],
  ['sketch-failure-masked.sp', ['x ≠ 0', 'x < 4', 'out = x + 1'], true],
  ['sketch-lambda-hoisted.sp', ['ok'], true],
  ['sketch-ref-beside-result.sp', ['r = 0 ∨ r = 1', '2q + r = x'], true],
  ['stepped-constant.tight', ['-6 ≤ x ≤ 2 ⇒ o ≤ 20'], false],
])('%s', (file, texts, exact) => expectBest(fault(file), texts, { exact }));

it.each([
  ['explored-state-collision.tight', '(and (>= y 0) (= x 6))', 'proved'],
  ['implicant-proved-vacuously.tight', '(> x 0)', 'false'],
])('in %s, %s is %s', async (file, property, verdict) => {
  expect(await verdictOf(fault(file), property)).toBe(verdict);
});

describe('where the bounds leave a sort or a run no room', () => {
  const IMPLICANTS = `(set-option :goal implicants) (declare-var x Int) ${listing()}`;
  /** The smallest `Fork` has three nodes, though it is only two deep. */
  const FORK = `(declare-datatypes ((Fork 0) (Arm 0) (End 0))
    (((fork (mark Int) (one Arm) (other Arm))) ((arm (end End))) ((stop) (again (next Fork)))))
    (set-option :max-size 2)`;

  it('a hidden variable gets the smallest values of its sort', async () => {
    const source = `${FORK} (declare-hidden t Fork) (declare-var y Int) (query (= y (* 2 (mark t)))) ${IMPLICANTS}`;
    expect(await verdictOf(source, '(distinct y 0)')).toBe('false');
    expect(await verdictOf(source, '(= y 4)')).toBe('proved');
  });

  it('a field that is too large rules out only its own constructor', async () => {
    const source = `${FORK} (declare-datatype Maybe ((no) (just (it Fork))))
      (declare-var m Maybe) (declare-var x Int) (declare-var o Int) (query (= o (* 7 x))) ${listing()}`;
    expect(await verdictOf(source, '(distinct (+ o x) 987656)')).toBe('false');
  });

  it('a constructor that does not fit takes no witness away', async () => {
    const source = `(import tree) (declare-datatypes ((Rose 0) (Forest 0))
        (((rose (label Int) (kids Forest))) ((none) (more (first Rose) (tag IntTree) (rest Forest)))))
      (set-option :max-size 1) (declare-hidden t Rose) ${IMPLICANTS}
      (query (= (label t) (+ x 1))) (query (>= x 0))`;
    expect(await verdictOf(source, '(> x 0)')).toBe('proved');
  });

  it('`false` is neither best nor exact if no hidden list is long enough', async () => {
    const source = `(import list) (set-option :max-size 2) (declare-hidden l IntList) ${IMPLICANTS}
      (query (> x (len l) 70))`;
    expect(await solve({ source }, { checker })).toMatchObject({ status: 'partial', exact: null });
  });

  it('no implicant is bounded if every hidden value runs too deep', async () => {
    const source = `${IMPLICANTS} (declare-hidden k Int) (assume (> k 20)) (set-option :max-depth 3)
      (define-fun-rec zero ((n Int)) Int (ite (<= n 0) 0 (zero (- n 1))))
      (query (distinct (* 7 x) (+ 864199 (zero k))))`;
    expect(await verdictOf(source, '(> x 0)')).toBe('unknown');
  });
});

describe('constants that go in steps', () => {
  // Where x is from 3 to 7, o is from 9 to 21.
  const problem = (atoms: string, constants: string, guards = '(<= 3 x 7)') => `
    (declare-var x Int) (declare-var o Int) (query (= o (* 3 (abs x))))
    (grammar ((B Bool) (G Bool) (A Bool) (K Int))
      ((B Bool ((=> G A))) (G Bool (${guards})) (A Bool (${atoms})) (K Int (${constants}))))`;

  it.each([
    ['(<= o K) (>= o K) (= o K)', '0 (+ K 4)', ['o ≥ 8', 'o ≤ 24']],
    ['(<= o K) (>= o K)', '2 (+ K 5) (- K 5)', ['o ≥ 7', 'o ≤ 22']],
    ['(<= o K)', '100 (- K 7)', ['o ≤ 23']],
    ['(<= o K)', '0 (+ K 10) (+ K 13)', ['o ≤ 23']],
    ['(< o K)', '1 (* 2 K)', ['o < 32']],
    ['(<= o K)', '(* 5 (Constant Int))', ['o ≤ 25']],
    ['(<= o K)', 'x (+ K 4)', ['o ≤ x + 16']],
    ['(<= K o K)', '0 (+ K 5)', ['5 ≤ o ≤ 25']],
  ])('%s with K → %s', (atoms, constants, bounds) =>
    expectBest(
      problem(atoms, constants),
      bounds.map((bound) => `3 ≤ x ≤ 7 ⇒ ${bound}`),
    ),
  );

  it('under several guards', () =>
    expectBest(problem('(<= o K)', '0 (+ K 5)', '(<= 3 x 7) (= x 11)'), [
      '3 ≤ x ≤ 7 ⇒ o ≤ 25',
      'x = 11 ⇒ o ≤ 35',
    ]));
});

it('an equation in an `assert` does not free an input from its examples', () =>
  expectBest(
    `var { int x; int y; int out; } relation { assert x == y + 2; out = x; }
    generator { boolean AP -> out == 3 | out == 5; } example { int -> 1 | 3; }`,
    ['out = 3'],
  ));
