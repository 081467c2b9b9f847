import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Judge, parseProblem, showExample } from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import { ValueMaker } from '../../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { isProvedBy, Prover } from '../../../solvers/proof/prover.js';
import { Fuel } from '../../../sygus-templates/fuel.js';
import { GRAMMAR } from '../../language/support.js';

const runs = 12 * Number(process.env.TIGHTSPEC_FUZZ_SCALE ?? 1);
const seed = Number(process.env.TIGHTSPEC_FUZZ_SEED ?? 1);

/** Grammars whose capitals are expanded at random: P is a program with input `a`, A an atom. */
const FAMILIES = [
  {
    P: [
      `(import list) (declare-var a IntList) (declare-var o IntList)
       (define-fun-rec f ((a IntList) (n Int)) IntList (match a ((nil Z) ((cons h t) S))))`,
    ],
    Z: ['nil', 'nil', '(cons n nil)', '(ite (< n 3) a (tail a))'],
    S: ['(cons E R)', '(ite C R (cons E R))', '(ite C t (cons h R))', '(snoc R E)', '(ite C a R)'],
    R: ['(f t n)', '(f t n)', '(f t (+ n 1))', '(f t (- n 1))', '(f t h)'],
    E: ['h', 'h', 'h', 'n', '(abs h)', '(ite (> (len t) 3) 0 h)', '(div h (- 4 (len t)))'],
    C: ['(< h n)', '(= h n)', '(<= n 0)', '(= (len t) 4)', '(member h t)'],
    A: ['(<= I I)', '(= I I)', '(= o a)', '(member n L)', '(sorted L)', '(forall-in (x L) Q)'],
    Q: ['(member x a)', '(member x o)', '(<= n x)', '(distinct x n)', '(>= x 0)'],
    I: ['(len L)', '(len L)', '(+ 1 (len L))', '(sum L)', '(count n L)', '(head L)', '3', 'n'],
    L: ['a', 'o'],
  },
  {
    P: [
      `(import tree) (declare-var a IntTree) (declare-var o IntTree)
       (define-fun-rec f ((a IntTree) (n Int)) IntTree (match a ((leaf Z) ((node l v r) S))))`,
    ],
    Z: ['leaf', '(node leaf n leaf)'],
    S: ['(node R E (f r n))', '(node (f r n) E R)', '(ite C (node R v r) (node l v (f r n)))'],
    R: ['(f l n)', '(f l (+ n 1))', '(ite C l (f l n))', '(ite (> (size l) 2) leaf (f l n))'],
    E: ['v', 'v', 'n', '(ite (> (height r) 2) n v)'],
    C: ['(< n v)', '(= n v)', '(is-empty r)'],
    A: ['(<= I I)', '(= I I)', '(= o a)', '(member n L)', '(is-bst L)', '(forall-in (x L) Q)'],
    Q: ['(member x a)', '(member x o)', '(<= n x)', '(or (= x n) (member x a))'],
    I: ['(size L)', '(height L)', '(+ 1 (size L))', '(value L)', '3'],
    L: ['a', 'o'],
  },
  {
    P: [
      `(declare-var a Int) (declare-var o Int) G
       (define-fun-rec f ((a Int) (n Int)) Int (ite C Z S))`,
    ],
    G: ['(assume (>= a 0))', '(assume (>= a n))'],
    C: ['(<= a 0)', '(< a 2)', '(or (<= a n) (<= a 0))'],
    Z: ['0', 'n', 'a', '1'],
    S: ['(+ E R)', '(- R E)', 'R', '(ite (= a 6) E (+ 1 R))', '(+ R (div 1 (- a 7)))'],
    R: ['(f (- a 1) n)', '(f (- a 2) n)', '(f (- a 1) (+ n 1))', '(f (div a 2) n)'],
    E: ['1', '2', 'a', 'n', '(mod a 2)'],
    A: ['(<= I o)', '(<= o I)', '(= o I)', '(< I I)'],
    I: ['0', 'a', 'n', '(+ a n)', '(* 2 a)', '5', '(f (- a 1) n)'],
  },
];

const ON_LISTS = {
  A: [
    '(<= I I)',
    '(= I I)',
    '(= o W)',
    '(= o W)',
    '(sorted o)',
    '(unique o)',
    '(member n L)',
    '(permutation o W)',
    '(subsequence o a)',
    '(subset L L)',
    '(forall-in (x k L) Q)',
  ],
  Q: ['(<= n x)', '(= x (nth a k))', '(distinct x n)', '(< k 8)', '(member x o)'],
  W: [
    'a',
    '(reverse a)',
    '(ascending a)',
    '(first-occurrences a)',
    '(take a (len o))',
    '(map-in (x a) (abs x))',
    '(filter-in (x a) (< x n))',
  ],
  I: [
    '(len L)',
    '(len L)',
    '(sum L)',
    '(count-in (x L) (< x n))',
    '(index-in (x L) (= x n))',
    '(greatest L)',
    '7',
  ],
  L: ['a', 'o'],
};
const LISTS =
  '(import javascript) (set-option :may-diverge true) (declare-var a IntList) (declare-var o IntList)';

/** Loops, many of which go wrong only in a turn that no short run reaches. */
const LOOPS = [
  {
    ...ON_LISTS,
    P: [
      `${LISTS} (define-fun-rec g ((rest IntList) (i Int) (out IntList) (n Int)) IntList
         (match rest ((nil out) ((cons h t) (ite X out (g t (+ i 1) S n))))))
       (define-fun f ((a IntList) (n Int)) IntList (g a 0 nil n))`,
      `${LISTS} (define-fun-rec g ((a IntList) (i Int) (out IntList) (n Int)) IntList
         (ite (or (>= i (len a)) X) out (let ((h (nth a i))) (g a (+ i D) S n))))
       (define-fun f ((a IntList) (n Int)) IntList (g a 0 nil n))`,
    ],
    X: ['false', 'false', '(= i (* 2 4))'],
    D: ['1', '1', '(ite (= i (* 2 4)) 2 1)'],
    S: [
      '(snoc out E)',
      '(cons E out)',
      '(ite (< h n) (snoc out E) out)',
      '(ite (member h out) out (snoc out E))',
    ],
    E: ['h', 'h', '(abs h)', '(ite (= i (* 3 3)) n h)'],
  },
  {
    ...ON_LISTS,
    A: ['(sorted o)', '(permutation o a)', '(= o (ascending a))', '(= I I)'],
    P: [
      `${LISTS} (define-fun-rec sink ((l IntList) (j Int)) IntList
         (ite (and (> j 0) (> (nth l (- j 1)) (nth l j)) C)
           (sink (replace-at (replace-at l j (nth l (- j 1))) (- j 1) E) (- j 1)) l))
       (define-fun-rec g ((l IntList) (i Int)) IntList (ite (and (< i (len l)) X) (g (sink l i) (+ i 1)) l))
       (define-fun f ((a IntList) (n Int)) IntList (g a 1))`,
    ],
    C: ['true', '(distinct j (* 2 4))'],
    X: ['true', '(distinct i (* 3 3))'],
    E: ['(nth l j)', '(ite (= j (* 2 4)) (- (nth l j) 1) (nth l j))'],
  },
  {
    P: [
      `(import javascript) (set-option :may-diverge true) (declare-var a Int) (declare-var o Int)
       (assume (<= 0 a)) (define-fun-rec g ((i Int) (s Int) (a Int) (n Int)) Int (ite (= i a) s (g (+ i 1) S a n)))
       (define-fun f ((a Int) (n Int)) Int (g 0 Z a n))`,
      `(import javascript) (set-option :may-diverge true) (declare-var a Int) (declare-var o Int)
       (assume (<= 0 a)) (define-fun-rec f ((i Int) (n Int)) Int (ite (= i 0) Z (let ((s (f (- i 1) n))) S)))`,
    ],
    Z: ['0', '1', 'n'],
    S: ['(+ s E)', '(+ s E)', '(* s n)', '(mod (+ s E) (+ 2 (abs n)))'],
    E: ['1', 'n', 'i', '(ite (= i (* 4 4)) -99 1)'],
    A: ['(<= I o)', '(<= o I)', '(= o I)', '(=> (> a 0) (= o (+ I (f (- a 1) n))))'],
    I: ['0', '1', 'a', 'n', '(+ a n)', '(* a n)', '(to-the-power n a)', '(+ a 1)', '9'],
  },
];

function expand(random, family, text) {
  return text.replace(/\b[A-Z]\b/g, (name) => expand(random, family, random.pick(family[name])));
}

function positiveExamples(random, judge, size) {
  const { variables, queries } = judge.problem;
  const output = variables.findIndex(({ name }) => name === 'o');
  return Array.from({ length: 150 }, () => {
    const maker = new ValueMaker(random, { magnitude: size + 1, sizes: [0, size], notable: [] });
    const values = variables.map(({ sort }) => maker.make(sort));
    const isAdmitted = !judge.problem.mayDiverge || judge.isExample(values);
    return values.with(output, isAdmitted ? judge.evaluate(queries[0].args[1], values) : undefined);
  }).filter((example) => example[output] !== undefined && judge.isExample(example));
}

it.each([
  ['recursions', FAMILIES],
  ['loops', LOOPS],
])(
  'proves only what holds of large inputs, among what holds of small ones, of %s',
  async (_, families) => {
    const z3 = await loadZ3();
    const random = new Random(seed);
    const seen = { proved: 0, false: 0 };
    for (let run = 0; run < runs; run++) {
      // Vitest fails a run whose worker reads no message for a minute.
      await setImmediate();
      const family = families[run % families.length];
      const program = expand(random, family, 'P');
      const problem = parseProblem({
        source: `(declare-var n Int) ${program} (query (= o (f a n))) ${GRAMMAR}`,
      });
      const judge = new Judge(problem);
      const small = positiveExamples(random, judge, 2);
      const large = [5, 9, 25].flatMap((size) => positiveExamples(random, judge, size));
      const holdsOn = (examples, term) => examples.every((example) => judge.accepts(term, example));

      const texts = Array.from({ length: 150 }, () =>
        expand(random, family, random.pick(['A', 'A', '(or A A)', '(=> A A)'])),
      );
      const plausible = [...new Set(texts)]
        .map((text) => ({ text, term: problem.parseProperty(text) }))
        .filter(({ text, term }) => /\bo\b/.test(text) && holdsOn(small, term));
      // True ones go first, to be lemmas for the false.
      const chosen = [true, false].flatMap((truth) =>
        plausible.filter(({ term }) => holdsOn(large, term) === truth).slice(0, 3),
      );
      seen.false += chosen.filter(({ term }) => !holdsOn(large, term)).length;
      z3.fuel = new Fuel(problem.library ? 700_000 : Infinity);
      const theorems = new Prover(problem, z3).prove(chosen.map(({ term }) => term));
      for (const { text, term } of chosen.filter(({ term }) => isProvedBy(theorems, term))) {
        const refutation = large.find((example) => !judge.accepts(term, example));
        expect(
          refutation && showExample(problem, refutation),
          `${text} of ${program}`,
        ).toBeUndefined();
        seen.proved++;
      }
    }
    expect(seen.proved).toBeGreaterThan(runs);
    expect(seen.false).toBeGreaterThan(runs);
  },
);
