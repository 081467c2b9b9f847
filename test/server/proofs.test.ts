import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check } from '../../server/check.js';
import { solve } from '../../server/solve.js';
import { GRAMMAR } from '../language/support.js';
import { checker } from '../support/children.js';

const options = { checker, timeoutSeconds: 60 };

const ask = (program, property) => check({ source: `${program}\n${GRAMMAR}` }, property, options);
const verdictOf = async (program, property) => (await ask(program, property)).verdict;

const LENGTH = `(import list) (declare-var l IntList) (declare-var n Int) (query (= n (len l)))
  (set-option :max-size 4)`;
/** `o = f(x)`, for this body of `f`. */
const integer = (body, more = '') => `(define-fun-rec f ((x Int)) Int ${body})
  (declare-var x Int) (declare-var o Int) (query (= o (f x))) ${more}`;
/** `o = f(l)`, for this sort and body of `f`. */
const list = (
  sort,
  body,
  more = '',
) => `(import list) (define-fun-rec f ((l IntList)) ${sort} ${body})
  (declare-var l IntList) (declare-var o ${sort}) (query (= o (f l))) (set-option :max-size 3) ${more}`;
const generated = (rules, insertion, more = '') => `(import list)
  (define-fun-rec add ((l IntList) (v Int)) IntList
    (match l ((nil (cons v nil)) ((cons h t) ${insertion}))))
  (define-fun-rec has ((l IntList) (v Int)) Bool
    (match l ((nil false) ((cons h t) (or (= h v) (and (< h v) (has t v)))))))
  (declare-generator Built IntList (${rules})) (declare-var l Built) (declare-var v Int)
  (declare-var o Bool) (query (= o (has l v))) (set-option :max-size 3) ${more}`;
const IN_ORDER = '(ite (<= v h) (cons v l) (cons h (add t v)))';
/** 5,000, in a form from which no sampler reads it. */
const FAR = '(* 2 2 2 5 5 5 5)';

describe('a property that first fails past the bound', () => {
  it.each([50, 500])('at size %i is refuted', async (size) => {
    expect(await verdictOf(LENGTH, `(< n ${size})`)).not.toBe('proved');
    const grammar = `(grammar ((B Bool)) ((B Bool (true (<= 0 n) (< n ${size})))))`;
    const { properties } = await solve({ source: `${LENGTH} ${grammar}` }, options);
    expect(properties).toMatchObject([{ smtlib: '(<= 0 n)', soundness: 'proved' }]);
  });

  it.each(['5000', FAR])('at size %s stays bounded beside a proved one', async (size) => {
    const grammar = `(grammar ((B Bool)) ((B Bool (true (<= 0 n) (distinct n ${size})))))`;
    const source = `${LENGTH} ${grammar}`;
    expect(await verdictOf(LENGTH, `(distinct n ${size})`)).toBe('bounded');
    const { properties } = await solve({ source }, options);
    const proved = properties.filter(({ soundness }) => soundness === 'proved');
    expect(proved.map(({ smtlib }) => smtlib)).toEqual(['(<= 0 n)']);
  });

  const copy = (step) => list('IntList', `(match l ((nil nil) ((cons h t) ${step})))`);
  it.each([
    [
      'a lost element',
      copy(`(ite (= (len t) ${FAR}) (f t) (cons h (f t)))`),
      '(= (len o) (len l))',
    ],
    ['a changed element', copy(`(cons (ite (= (len t) ${FAR}) 0 h) (f t))`), '(= o l)'],
    ['deep recursion', integer('(ite (<= x 0) 0 (+ 8 (f (- x 1))))'), `(distinct o ${FAR})`],
    ['an undefined property', LENGTH, `(<= (div 0 (- n ${FAR})) 0)`],
    [
      'a partial helper',
      `${LENGTH} (define-fun-rec g ((l IntList)) Int
        (match l ((nil 0) ((cons h t) (ite (= (len t) ${FAR}) (head (as nil IntList)) (g t))))))`,
      '(= (g l) (g l))',
    ],
    [
      'a helper that loops on long lists, whose equation is false',
      `${LENGTH} (define-fun-rec g ((l IntList)) Int (ite (= (len l) ${FAR}) (+ 1 (g l)) 0))`,
      '(= (g l) 0)',
    ],
    [
      'a helper that is called outside its domain',
      `${LENGTH} (define-fun-rec g ((k Int)) Int (ite (= k 0) 0 (g (- k 1))))`,
      `(= (g (ite (= n ${FAR}) -1 n)) 0)`,
    ],
    [
      'a generator that loses its order',
      generated('nil (add Built Int)', `(ite (= (len l) ${FAR}) (cons v l) ${IN_ORDER})`),
      '(= o (member v l))',
    ],
  ])('through %s stays bounded', async (_, program, property) => {
    expect(await verdictOf(program, property)).toBe('bounded');
  });
});

describe('a definition that does not terminate', () => {
  const COLLATZ = '(ite (= x 1) 0 (+ 1 (f (ite (= (mod x 2) 0) (div x 2) (+ (* 3 x) 1)))))';
  it.each([
    ['(+ (f x) 1)', /`f` does not terminate on x = /],
    [`(ite (= x ${FAR}) (+ (f x) 1) 0)`, /`f` does not terminate on x = 5000$/],
    [`(ite (> x ${FAR}) (f (+ x 1)) 0)`, /`f` does not terminate on x = \d{4,}, or needs more/],
    [COLLATZ, /`f` does not terminate on x = (0|-\d+)/],
  ])('is named with its input: %s', async (body, message) => {
    await expect(ask(integer(body), '(<= 0 o)')).rejects.toThrow(message);
    const source = `${integer(body)} (grammar ((B Bool)) ((B Bool (true (<= 0 o)))))`;
    await expect(solve({ source }, options)).rejects.toThrow(message);
  });

  it('is named when only the property calls it', async () => {
    const program = `${LENGTH} (define-fun-rec g ((l IntList)) Int (ite (= (sum l) ${FAR}) (g l) 0))`;
    await expect(ask(program, '(= (g l) 0)')).rejects.toThrow(/`g` does not terminate on l = \[/);
  });

  it('is no fault where a precondition rules the input out', async () => {
    const program = integer(`(ite (= x ${FAR}) (+ (f x) 1) 0)`, `(assume (distinct x ${FAR}))`);
    expect(await verdictOf(program, '(= o 0)')).toMatch(/proved|bounded/);
  });

  it('is not assumed to terminate because every sample does', async () => {
    expect(await verdictOf(integer(COLLATZ, '(assume (> x 0))'), '(<= 0 o)')).toBe('bounded');
  });

  it('differs from one that only goes deep', async () => {
    const program = integer('(ite (<= x 0) 0 (+ 1 (f (- x 1))))');
    expect(await verdictOf(program, '(= (f 30000) 30000)')).not.toBe('false');
  });
});

describe('induction proves', () => {
  it.each([
    [
      'a fact about a recursive predicate',
      list(
        'IntList',
        '(match l ((nil nil) ((cons h t) (ite (< h 7) (cons h (f t)) (f t)))))',
        `(define-fun-rec below ((l IntList) (b Int)) Bool
          (match l ((nil true) ((cons h t) (and (< h b) (below t b))))))`,
      ),
      '(below o 9)',
    ],
    [
      'a fact about an accumulator',
      `(import list) (define-fun-rec onto ((l IntList) (a IntList)) IntList
        (match l ((nil a) ((cons h t) (onto t (cons h a))))))
       (declare-var l IntList) (declare-var o IntList) (query (= o (onto l nil)))`,
      '(= (len o) (len l))',
    ],
    [
      'the sum to n, under n ≥ 0',
      integer('(ite (= x 0) 0 (+ x (f (- x 1))))', '(assume (>= x 0))'),
      '(= (* 2 o) (* x (+ x 1)))',
    ],
    [
      'a fact about a call under a quantifier',
      `${LENGTH} (define-fun-rec g ((k Int)) Int (ite (= k 0) 0 (g (- k 1))))`,
      '(or (forall-in (x l) (= (g (mod x 3)) (g (mod x 3)))) (= (g n) 0))',
    ],
    [
      'a fact about mutual datatypes',
      `(declare-datatypes ((Rose 0) (Forest 0))
        (((rose (label Int) (children Forest))) ((none) (more (first Rose) (rest Forest)))))
       (define-funs-rec ((size ((r Rose)) Int) (sizes ((f Forest)) Int))
        ((+ 1 (sizes (children r))) (match f ((none 0) ((more r g) (+ (size r) (sizes g)))))))
       (declare-var r Rose) (declare-var o Int) (query (= o (size r)))`,
      '(< 0 o)',
    ],
    [
      'a fact that needs the order of generated values',
      generated('nil (add Built Int)', IN_ORDER),
      '(= o (member v l))',
    ],
  ])('%s', async (_, program, property) => {
    expect(await verdictOf(program, property)).toBe('proved');
  });

  const solveFile = (name) =>
    solve({ source: readFileSync(new URL(name, import.meta.url), 'utf8') }, options);

  it('only what survives past the bound', async () => {
    expect(await solveFile('past-the-bound.tight')).toMatchObject({
      status: 'best',
      properties: [{ smtlib: '(<= 0 n)', soundness: 'proved' }],
      bounds: { maxSize: 4 },
    });
  });

  it('a property of a recursive target of spyro[SMT]', async () => {
    const source = `(target-fun triangle ((n Int)) (t Int) (ite (<= n 0) 0 (+ n (triangle (- n 1)))))
      (declare-language ((P Bool) (V Int)) ((($true) ($le V V)) (($n) ($t))))
      (declare-semantics (V ($n) n) (V ($t) t) (P ($true) true) (P ($le a b) (<= a b)))`;
    const { properties } = await solve({ source }, options);
    expect(properties).toMatchObject([{ smtlib: '(<= n t)', soundness: 'proved' }]);
  });

  it('both properties of reverse', async () => {
    const { status, properties } = await solveFile('reverse.tight');
    expect([status, ...properties.map(({ soundness }) => soundness)]).toEqual([
      'best',
      'proved',
      'proved',
    ]);
    const program = `(import list) (declare-var l IntList) (declare-var out IntList)
      (query true) (set-option :max-size 4)`;
    const found = `(and ${properties.map(({ smtlib }) => smtlib).join(' ')})`;
    const expected = '(and (= (len l) (len out)) (or (= l out) (< 1 (len l))))';
    expect(await verdictOf(program, `(= ${found} ${expected})`)).not.toBe('false');
  });
});

describe('check', () => {
  it('needs no bounds where nothing recurses', async () => {
    const program = '(declare-var x Int) (declare-var o Int) (query (= o (abs x)))';
    expect(await ask(program, '(<= x o)')).toMatchObject({ verdict: 'proved', bounds: null });
  });

  it('shrinks a counterexample', async () => {
    const { verdict, counterexample } = await ask(LENGTH, '(< n 6)');
    expect([verdict, counterexample]).toEqual(['false', { l: '[0, 0, 0, 0, 0, 0]', n: '6' }]);
  });

  it('says when the property is undefined on the counterexample', async () => {
    const { verdict, warnings } = await ask(LENGTH, '(= (head l) (head l))');
    expect([verdict, ...warnings]).toEqual(['false', expect.stringContaining('undefined')]);
  });

  it('warns when nothing satisfies the query', async () => {
    const { warnings } = await ask(`${LENGTH} (query (< n 0))`, 'false');
    expect(warnings).toEqual([expect.stringContaining('no positive example')]);
  });
});
