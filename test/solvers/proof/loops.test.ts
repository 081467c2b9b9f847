import { describe, expect, it } from 'vitest';
import { FAR, proved } from './support.js';

const byIndex = (sort: string, step: string) => `
  (define-fun-rec loop ((i Int) (acc ${sort}) (a IntList) (n Int)) ${sort}
    (ite (< i (length a)) (let ((e (nth a i))) ${step}) acc))`;
const turn = (next: string) => `(loop (+ i 1) ${next} a n)`;

describe.each([
  ['IntList', 'nil', turn('(ite (> e n) (snoc acc e) acc)'), '(= o (filter-in (x a) (> x n)))'],
  ['IntList', 'nil', turn('(snoc acc (* e i))'), '(= o (map-in (x k a) (* x k)))'],
  ['IntList', 'nil', turn('(cons e acc)'), '(= o (reverse a))'],
  ['IntList', 'a', turn('(replace-at acc i (- e))'), '(= o (map-in (x a) (- x)))'],
  ['Int', '0', turn('(ite (< e n) (+ acc 1) acc)'), '(= o (count-in (x a) (< x n)))'],
  ['Int', '0', turn('(+ acc (* e e))'), '(= o (sum-in (x a) (* x x)))'],
  ['Int', '-1', `(ite (< e n) i ${turn('acc')})`, '(= o (index-in (x a) (< x n)))'],
  ['Bool', 'true', `(ite (< e n) false ${turn('acc')})`, '(= o (forall-in (x a) (>= x n)))'],
])('a loop to %s from %s by %s', (sort, start, step, property) => {
  const call = `(loop 0 ${start} a n)`;

  it(`has ${property}`, () => {
    expect(proved(byIndex(sort, step), sort, call, [property])).toEqual([property]);
  });

  it('has not, if it skips one turn far on', () => {
    const skipping = byIndex(sort, `(ite (= i ${FAR}) ${turn('acc')} ${step})`);
    expect(proved(skipping, sort, call, [property])).toEqual([]);
  });
});

it('proves that a binary search finds what a sorted list has, but not what any list has', () => {
  const search = `(define-fun-rec loop ((lo Int) (hi Int) (a IntList) (n Int)) Int
    (ite (> lo hi) -1 (let ((mid (div (+ lo hi) 2)))
      (ite (= (nth a mid) n) mid (ite (< (nth a mid) n) (loop (+ mid 1) hi a n) (loop lo (- mid 1) a n))))))`;
  const properties = ['(sorted a)', `(> (len a) ${FAR})`].map(
    (premise) => `(=> ${premise} (= (>= o 0) (member n a)))`,
  );
  expect(proved(search, 'Int', '(loop 0 (- (len a) 1) a n)', properties)).toEqual([properties[0]]);
});

it('proves that a greatest common divisor divides, but not that it is small', () => {
  const gcd = '(define-fun-rec gcd ((x Int) (y Int)) Int (ite (= y 0) x (gcd y (remainder x y))))';
  const divides = ['n', 'm'].map((name) => `(=> (distinct o 0) (= (mod ${name} o) 0))`);
  expect(proved(gcd, 'Int', '(gcd n m)', [...divides, `(< o ${FAR})`])).toEqual(divides);
});

describe('a recursion that may not end', () => {
  it('has what holds of the runs that do', () => {
    const factorial = '(define-fun-rec f ((x Int)) Int (ite (= x 0) 1 (* x (f (- x 1)))))';
    const sound = ['(>= n 0)', '(>= o 1)'];
    const others = [`(distinct n ${FAR})`, '(> (f (- n 1)) 0)'];
    expect(proved(factorial, 'Int', '(f n)', [...sound, ...others])).toEqual(sound);
  });

  it.each(['(or (> x 0) (f x))', '(or (f x) (> x 0))', '(let ((y (f x))) (> x 0))'])(
    'is not its own hypothesis in %s',
    (body) => {
      const definition = `(define-fun-rec f ((x Int)) Bool ${body})`;
      expect(proved(definition, 'Bool', '(f n)', ['(not o)', `(< n ${FAR})`])).toEqual([]);
    },
  );

  it('says nothing of the inputs that never reach it', () => {
    const spin = '(define-fun-rec spin ((x Int)) Int (spin (+ x 1)))';
    const properties = ['(= o n)', '(>= n 0)', '(> n 0)'];
    expect(proved(spin, 'Int', '(ite (< n 0) (spin n) n)', properties)).toEqual(
      properties.slice(0, 2),
    );
  });
});
