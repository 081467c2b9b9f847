import { describe, expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import { GRAMMAR } from '../../language/support.js';
import { definition, provedOnGround } from './ground.js';
import { FAR, provedOf } from './support.js';

function changed(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, to);
}

/** A number that is far past any bound, in a form from which no sampler reads it. */
const far = (seed) => `(+ ${FAR} ${new Random(seed).between(0, 9)})`;

describe('a growable array', () => {
  const source = `${definition('array-list.tight')}
    (declare-var a BuiltList) (declare-var v Int) (declare-var k Int) (declare-var out Int)
    (query (= out (get (add a v) k)))`;
  const LAST = '(=> (= (size a) k) (= out v))';
  const OTHERS = '(=> (distinct (size a) k) (= out (get a k)))';

  it('reads what was written, which takes an invariant', () => {
    const wrong = [`(< (size a) ${FAR})`, '(< (size a) (len (slots a)))', '(= out v)'];
    expect(provedOnGround(source, [LAST, OTHERS, ...wrong])).toEqual([LAST, OTHERS]);
  });

  it.each([
    [
      'writes another value',
      LAST,
      '(cons v (tail l))',
      `(cons (ite (= v ${far(1)}) 0 v) (tail l))`,
    ],
    [
      'overwrites a slot on the way',
      OTHERS,
      '(cons (head l) (set-slot',
      `(cons (ite (= i ${far(2)}) v (head l)) (set-slot`,
    ],
    [
      'counts past its slots',
      '(<= (size a) (len (slots a)))',
      '(+ (size a) 1)',
      `(+ (size a) (ite (= v ${far(3)}) 5 1))`,
    ],
  ])('has no proof if it %s, though only far away', (_, claim, from, to) => {
    expect(provedOnGround(changed(source, from, to), [claim])).toEqual([]);
  });

  it('lends its invariant to no array that was not built', () => {
    const loose = `${source} (declare-var b ArrayList)`;
    const claims = ['a', 'b'].map((name) => `(<= (size ${name}) (len (slots ${name})))`);
    expect(provedOnGround(loose, claims)).toEqual([claims[0]]);
  });
});

describe('a hash set', () => {
  const source = `${definition('hash-set.tight')}
    (declare-var s BuiltSet) (declare-var x Int) (declare-var y Int) (declare-var out HashSet)
    (query (= out (remove (add s x) y)))`;
  const CANCELS = '(=> (= x y) (= out (remove s y)))';
  const COMMUTES = '(=> (distinct x y) (= out (add (remove s y) x)))';

  it('has operations that cancel or commute', () => {
    const problem = parseProblem({ source: source + GRAMMAR }, definition);
    expect(provedOf(problem, [CANCELS, COMMUTES])).toEqual([CANCELS, COMMUTES]);
  });

  it.each([1, 2])('has no proof if removal goes wrong far away (seed %i)', (seed) => {
    const trigger = [`(= v ${far(seed)})`, `(> (len l) ${far(seed)})`][seed % 2];
    const faulty = `(define-fun-rec lose ((l IntList) (v Int)) IntList
      (match l ((nil nil) ((cons h t) (ite ${trigger} t (ite (= h v) t (cons h (lose t v))))))))
      (define-fun remove`;
    const text = changed(changed(source, '(delete ', '(lose '), '(define-fun remove', faulty);
    expect(provedOnGround(text, [CANCELS, '(=> (= x y) (= out s))'])).toEqual([]);
  });
});
