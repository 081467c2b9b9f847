import { describe, expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import { GRAMMAR } from '../../language/support.js';
import { provedOnGround } from './ground.js';
import { FAR, provedOf } from './support.js';

/** The properties that are proved of `p = f(a, x)` and `q = f(b, y)`, for `f(l, v) = body`. */
function proved(body, properties, definitions = '') {
  const source = `(import "./distances.tight") ${definitions}
    (define-fun-rec f ((l IntList) (v Int)) IntList ${body})
    (declare-var a IntList) (declare-var b IntList) (declare-var x Int) (declare-var y Int)
    (declare-var d Int) (declare-var p IntList) (declare-var q IntList)
    (query (= p (f a x))) (query (= q (f b y)))`;
  return provedOnGround(source, properties);
}

const bound = (distance, limit, guard = 'true') =>
  `(=> (and ${guard} (<= (${distance} a b) d)) (<= (${distance} p q) ${limit}))`;
const fold = (step, end = 'nil') => `(match l ((nil ${end}) ((cons h t) ${step})))`;
const SAME = '(= x y)';
const ALIGNED = '(= (len a) (len b))';

describe('a bound on a distance', () => {
  it.each([
    ['a map', fold('(cons (+ h v) (f t v))'), bound('hamming', 'd', SAME), bound('hamming', 'd')],
    [
      'a filter',
      fold('(ite (< h v) (f t v) (cons h (f t v)))'),
      bound('edit', 'd', SAME),
      bound('hamming', 'd', SAME),
    ],
    ['delete', '(delete l v)', bound('edit', '(+ d 2)'), bound('edit', '(+ d 1)')],
    ['reverse', '(reverse l)', bound('hamming', 'd', ALIGNED), bound('hamming', 'd')],
    [
      'a reversal by append',
      fold('(append (f t v) (cons h nil))'),
      bound('edit', 'd'),
      bound('edit', '(- d 1)'),
    ],
    [
      'a composition',
      '(stutter (reverse (snoc l v)))',
      bound('edit', '(+ (* 2 d) 2)'),
      bound('edit', '(+ (* 2 d) 1)'),
    ],
  ])('is proved of %s, and a tighter one is not', (_, body, holds, fails) => {
    expect(proved(body, [fails, holds])).toEqual([holds]);
  });

  it('may be a law of the distance itself', () => {
    const laws = ['(= (edit a b) (edit b a))', '(<= (edit a b) (hamming a b))'];
    expect(proved('l', [...laws, '(<= (hamming a b) (edit a b))'])).toEqual(laws);
  });

  it('may compare the results in the other order', () => {
    const [holds, fails] = ['(+ d 2)', '(+ d 1)'].map(
      (limit) => `(=> (<= (edit a b) d) (<= (edit q p) ${limit}))`,
    );
    expect(proved('(delete l v)', [fails, holds])).toEqual([holds]);
  });

  it.each(['hamming', 'edit'])('may be the triangle inequality, for %s', (name) => {
    const holds = `(<= (${name} a c) (+ (${name} a b) (${name} b c)))`;
    const fails = `(<= (${name} a c) (+ (${name} a b) (least ${FAR} (${name} b c))))`;
    expect(proved('l', [holds, fails], '(declare-var c IntList)')).toEqual([holds]);
  });

  it('is proved over trees', () => {
    const source = `(declare-datatype T ((leaf) (node (left T) (key Int) (right T))))
      (define-fun-rec size ((t T)) Int
        (match t ((leaf 0) ((node l k r) (+ 1 (size l) (size r))))))
      (define-fun-rec apart ((s T) (t T)) Int
        (ite (or (= s leaf) (= t leaf)) (+ (size s) (size t))
          (+ (ite (= (key s) (key t)) 0 1) (apart (left s) (left t)) (apart (right s) (right t)))))
      (define-fun-rec mirror ((t T)) T
        (match t ((leaf leaf) ((node l k r) (node (mirror r) k (mirror l))))))
      (declare-var a T) (declare-var b T) (declare-var d Int) (declare-var p T) (declare-var q T)
      (query (= p (mirror a))) (query (= q (mirror b))) ${GRAMMAR}`;
    const claims = [bound('apart', 'd'), bound('apart', FAR)];
    expect(provedOf(parseProblem({ source }), claims)).toEqual([claims[0]]);
  });
});

describe('a claim that fails only far away', () => {
  it.each([
    ['a long list', fold(`(ite (> (len t) ${FAR}) (cons h (cons h t)) (cons h (f t v)))`)],
    ['a large element', fold(`(ite (= h ${FAR}) (cons h (cons h t)) (cons h (f t v)))`)],
    ['a base case', fold('(cons h (f t v))', `(ite (> v ${FAR}) (cons v nil) nil)`)],
  ])('is not proved, for %s', (_, body) => {
    expect(proved(body, [bound('edit', 'd'), bound('hamming', 'd')])).toEqual([]);
  });

  it.each([
    ['left', `(ite (> (len a) ${FAR}) (* 3 (len a)) (len a))`, '(len b)'],
    ['right', '(len a)', `(ite (> (len b) ${FAR}) (* 3 (len b)) (len b))`],
  ])('is not proved from laws that fail there on the %s', (_, onlyLeft, onlyRight) => {
    const odd = `(define-fun-rec odd ((a IntList) (b IntList)) Int
      (ite (is-empty a) ${onlyRight} (ite (is-empty b) ${onlyLeft} (ite (= (head a) (head b))
        (odd (tail a) (tail b))
        (+ 1 (least (odd (tail a) (tail b)) (least (odd (tail a) b) (odd a (tail b)))))))))`;
    const claims = [bound('odd', '(+ (len a) (len b))'), bound('odd', '(+ d 2)')];
    expect(proved('(delete l v)', claims, odd)).toEqual([]);
  });

  it('is not proved where the distance is undefined', () => {
    const zip = `(define-fun-rec zip ((a IntList) (b IntList)) Int
      (ite (is-empty a) 0 (+ (ite (= (head a) (head b)) 0 1) (zip (tail a) (tail b)))))`;
    const claims = [`(=> ${ALIGNED} (>= (zip p q) 0))`, `(=> (< (len a) ${FAR}) (>= (zip p q) 0))`];
    expect(proved('l', claims, zip)).toEqual([claims[0]]);
  });
});

// The oracle is plain JavaScript, and has an element that the tests which guess laws never draw.
const ELEMENTS = [0, 1, 1000];
const LISTS = [[]];
for (const list of LISTS) if (list.length < 3) LISTS.push(...ELEMENTS.map((e) => [e, ...list]));

const hamming = (a, b) =>
  Math.max(a.length, b.length) - a.filter((element, i) => element === b[i]).length;
function edit(a, b) {
  let row = [...Array(b.length + 1).keys()];
  for (const element of a) {
    const next = [row[0] + 1];
    for (const [j, other] of b.entries())
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(element !== other)));
    row = next;
  }
  return row[b.length];
}

const STEPS = [
  ['(cons h (f t v))', (h, _t, _v, rest) => [h, ...rest]],
  ['(cons v (f t v))', (_h, _t, v, rest) => [v, ...rest]],
  ['(cons h (cons h (f t v)))', (h, _t, _v, rest) => [h, h, ...rest]],
  ['(snoc (f t v) h)', (h, _t, _v, rest) => [...rest, h]],
  ['(f t v)', (_h, _t, _v, rest) => rest],
  ['t', (_h, t) => t],
];
const TESTS = [
  ['(= h v)', (h, v) => h === v],
  [`(= h ${FAR})`, (h) => h === 1000],
];

it.each([1, 2, 3, 4])('proves only true bounds of a random function (seed %i)', (seed) => {
  const random = new Random(seed);
  const [test, yes, no] = [random.pick(TESTS), random.pick(STEPS), random.pick(STEPS)];
  const f = ([h, ...t], v) =>
    h === undefined ? [] : (test[1](h, v) ? yes : no)[1](h, t, v, f(t, v));
  const [name, distance] = random.pick(Object.entries({ hamming, edit }));
  const claims = [0, 1, 2].flatMap((factor) =>
    [true, false].map((isSame) => {
      const constant = random.between(0, 2);
      const holdsAt = (a, b, x, y) =>
        (isSame && x !== y) || distance(f(a, x), f(b, y)) <= factor * distance(a, b) + constant;
      return {
        text: bound(name, `(+ (* ${factor} d) ${constant})`, isSame ? SAME : 'true'),
        holds: LISTS.every((a) => LISTS.every((b) => holdsAt(a, b, 0, 0) && holdsAt(a, b, 0, 1))),
      };
    }),
  );
  const texts = claims.map(({ text }) => text);
  const found = proved(fold(`(ite ${test[0]} ${yes[0]} ${no[0]})`), texts);
  expect(claims.filter(({ text, holds }) => !holds && found.includes(text))).toEqual([]);
});
