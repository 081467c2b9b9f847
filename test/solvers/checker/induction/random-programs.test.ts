import { expect, it } from 'vitest';
import { Judge, parseProblem, showExample } from '../../../../language/index.js';
import { Prover } from '../../../../solvers/checker/induction/prover.js';
import { Random } from '../../../../solvers/checker/pool/random.js';
import { ValueMaker } from '../../../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../../../solvers/checker/z3.js';
import { GRAMMAR } from '../../../language/support.js';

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

function expand(random, family, text) {
  return text.replace(/\b[A-Z]\b/g, (name) => expand(random, family, random.pick(family[name])));
}

function positiveExamples(random, judge, size) {
  const { variables, queries } = judge.problem;
  const output = variables.findIndex(({ name }) => name === 'o');
  return Array.from({ length: 150 }, () => {
    const maker = new ValueMaker(random, { magnitude: size + 1, sizes: [0, size], notable: [] });
    const values = variables.map(({ sort }) => maker.make(sort));
    return values.with(output, judge.evaluate(queries[0].args[1], values));
  }).filter((example) => example[output] !== undefined && judge.isExample(example));
}

it('proves only what holds of large inputs, among properties that hold of small ones', async () => {
  const z3 = await loadZ3();
  const random = new Random(seed);
  const seen = { proved: 0, false: 0 };
  for (let run = 0; run < runs; run++) {
    const family = FAMILIES[run % FAMILIES.length];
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
    for (const position of new Prover(problem, z3).prove(chosen.map(({ term }) => term))) {
      const { text, term } = chosen[position];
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
});
