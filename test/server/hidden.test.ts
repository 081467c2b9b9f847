import { describe, expect, it } from 'vitest';
import { emit } from '../../language/index.js';
import { check } from '../../server/check.js';
import { synthesize } from '../../server/index.js';
import { solve } from '../../server/solve.js';
import { checker } from '../support/children.js';
import { listing } from '../support/listing.js';
import { describeWith } from '../support/needs.js';

const options = { checker, timeoutSeconds: 60 };
const textsOf = ({ properties }) => properties.map(({ text }) => text).sort();

const XY = '(declare-var x Int) (declare-var y Int)';
const WORDS = ['x', 'y'].map((name) => `(declare-var ${name} (_ BitVec 32))`).join(' ');
const LISTS = '(import list) (declare-var l IntList) (declare-var out IntList)';
const COIN = `${XY} (declare-hidden up Bool) (query (= y (ite up (+ x 1) x)))`;
const cubes = (atoms) =>
  `(grammar ((B Bool) (A Bool)) ((B Bool (A (and A A))) (A Bool (${atoms}))))`;

describe('implicants', () => {
  it.each([
    [
      'a hidden integer that no list of values covers',
      `${XY} (query (exists ((k Int)) (and (<= 0 k) (= y (+ x (* 3 k))))))
       ${cubes('(<= x y) (= x y) (= (mod x 3) (mod y 3))')}`,
      ['y mod 3 = x mod 3 ∧ y ≥ x'],
      true,
    ],
    [
      'an integer between two others',
      `${XY} (declare-hidden h Int) (assume (< x h)) (query (< h y))
       ${cubes('(< x y) (< (+ x 1) y) (< (+ x 2) y)')}`,
      ['x + 1 < y'],
      true,
    ],
    [
      'a hidden square',
      `${XY} (query (exists ((k Int)) (= y (+ x (* k k))))) ${cubes('(<= x y) (= y (+ x (Range 0 5)))')}`,
      ['y = x', 'y = x + 1', 'y = x + 4'],
      false,
    ],
    [
      'a hidden word',
      `${WORDS} (declare-hidden mask (_ BitVec 32)) (query (= y (bvand x mask)))
       ${cubes('(= y x) (bvule y x) (= (bvor x y) x)')}`,
      ['x | y = x'],
      true,
    ],
    [
      'a hidden datatype',
      `(declare-datatype Move ((stay) (jump (by Int)))) ${XY} (declare-hidden m Move)
       (query (match m ((stay (= y x)) ((jump d) (and (< 1 d) (= y (+ x d)))))))
       ${cubes('(= x y) (< x y) (< (+ x 1) y)')}`,
      ['x + 1 < y', 'x = y'],
      true,
    ],
    [
      'a property that is undefined where the query fails',
      `${XY} (query (distinct y 0)) ${cubes('(= (div x y) (div x y)) (< 0 y)')}`,
      ['x div y = x div y'],
      true,
    ],
    [
      'what is known already',
      `${COIN} (known (= x y)) ${cubes('(= x y) (= y (+ x 1)) (<= x y)')}`,
      ['y = x + 1'],
      true,
    ],
    [
      'a problem without a grammar',
      `${XY} (query (= y (ite (< x 0) 0 x)))`,
      ['y = x ∧ y ≥ 0', 'y ≥ x ∧ y = 0'],
      true,
    ],
  ])('are found for %s', async (_, source, texts, exact) => {
    const result = await solve({ source, goal: 'implicants' }, options);
    expect(result).toMatchObject({ goal: 'implicants', status: 'best', exact, warnings: [] });
    expect(textsOf(result)).toEqual(texts);
  });

  it('are proved by induction, with a witness for a hidden list', async () => {
    const source = `${LISTS} (declare-hidden more IntList) (set-option :max-size 3)
      (query (= out (append l more))) ${cubes('(= out l) (is-empty l) (<= (len l) (len out))')}`;
    const { properties, exact } = await solve({ source, goal: 'implicants' }, options);
    expect(properties.map(({ smtlib, soundness }) => [smtlib, soundness]).sort()).toEqual([
      ['(= out l)', 'proved'],
      ['(is-empty l)', 'proved'],
    ]);
    expect(exact).toBe(false);
  });

  it('are not those that hold only of short lists', async () => {
    const source = `(import list) (declare-var l IntList) (set-option :max-size 2)
      (query (< (len l) 3)) ${cubes('true (is-empty l)')}`;
    const { properties } = await solve({ source, goal: 'implicants' }, options);
    expect(properties.map(({ smtlib }) => smtlib)).toEqual(['(is-empty l)']);
  });

  it('refuse a known term that is none', async () => {
    const source = `${COIN} (known (< x y)) ${listing()}`;
    await expect(solve({ source, goal: 'implicants' }, options)).rejects.toThrow(
      'this known property does not imply the query: it accepts the negative example x = ',
    );
  });

  it('are streamed by the library, and emitted as a disjunction', async () => {
    const source = `${COIN} ${cubes('(= x y) (= y (+ x 1))')}`;
    const synthesis = synthesize(source, { goal: 'implicants', emit: 'smtlib' });
    for await (const property of synthesis) expect(property.goal).toBe('implicants');
    const result = await synthesis.result;
    expect(result.emitted).toContain('(assert (or (= y x) (= y (+ x 1))))');
    expect(result.emitted).not.toContain('up');
    const dafny = emit('dafny', { source }, result);
    expect(dafny).toContain('|| y == x + 1');
    expect(dafny).not.toContain('ensures');
  });
});

describe('an example is negative only by proof', () => {
  it('so a witness that the solver cannot find leaves exactness open', async () => {
    // 33 is a sum of three cubes, but of numbers with 16 digits.
    const source = `(declare-var n Int) (assume (= n 33))
      (query (exists ((a Int) (b Int) (c Int)) (= n (+ (* a a a) (* b b b) (* c c c)))))
      ${listing('(< n 0)')}`;
    const verdict = await check({ source, goal: 'implicants' }, '(= n 33)', options);
    expect(verdict).toMatchObject({ verdict: 'unknown', reason: 'unknown' });
  });

  it('so one whose witness is too long for the bound refutes nothing', async () => {
    const source = `(import list) (declare-var n Int) (declare-hidden l IntList)
      (set-option :max-size 2) (query (= n (len l))) ${listing('(<= 0 n)', '(<= n 2)', '(<= n 3)')}`;
    const result = await solve({ source }, options);
    expect(textsOf(result)).toEqual(['n ≥ 0']);
    expect(result).toMatchObject({ status: 'best', exact: null });
    const verdict = await check({ source, goal: 'implicants' }, '(<= 0 n)', options);
    expect(verdict.verdict).toBe('unknown');
    const refuted = await check({ source, goal: 'implicants' }, '(< n 0)', options);
    expect(refuted.verdict).toBe('false');
    expect(refuted.warnings.join()).toContain('Hidden values were tried only within the bounds');
  });
});

describe('check', () => {
  it.each([
    ['consequences', '(<= x y)', { verdict: 'proved' }],
    ['consequences', '(= x y)', { verdict: 'false', hidden: { up: 'true' } }],
    ['implicants', '(= x y)', { verdict: 'proved', goal: 'implicants' }],
    ['implicants', '(<= x y)', { verdict: 'false', goal: 'implicants' }],
  ])('for %s, on %s', async (goal, property, verdict) => {
    expect(await check({ source: COIN, goal }, property, options)).toMatchObject(verdict);
  });
});

describeWith('cvc5', 'the engine `paper`', () => {
  it('finds implicants where the hidden values are listed', async () => {
    const source = `${COIN} ${listing('(= x y)', '(<= x y)', '(= y (+ x 1))')}`;
    const result = await solve({ source, goal: 'implicants' }, { ...options, engine: 'paper' });
    expect(result).toMatchObject({ status: 'best', exact: true });
    expect(textsOf(result)).toEqual(['y = x', 'y = x + 1']);
  });

  it('refuses others', async () => {
    const source = `${XY} (query (exists ((k Int)) (= y (+ x k k)))) ${listing()}`;
    await expect(solve({ source }, { ...options, engine: 'paper' })).rejects.toThrow('few values');
  });
});
