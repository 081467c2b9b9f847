import { construct } from '../../../language/index.js';
import { TOP } from '../../../sygus-templates/questions.js';
import { load, MAX2 } from './problems.js';

const LISTS = `
  (set-option :max-size 2)
  (declare-datatype L ((nil) (cons (head Int) (tail L))))
  (define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons h t) (+ 1 (len t))))))
  (declare-var l L) (declare-var out L)
  (query (= out (cons 0 l)))`;

const max2 = load(MAX2);
const lengths = load(`${LISTS}
  (grammar ((B Bool) (S Int) (X L))
    ((B Bool ((< S S) (= S (+ S 1)))) (S Int ((len X))) (X L (l out))))`);
const heads = load(`${LISTS}
  (grammar ((B Bool) (I Int)) ((B Bool ((= I I) (distinct I I))) (I Int (0 (head l) (head out)))))`);
const quotient = (query) =>
  load(`
  (declare-var x Int) (declare-var y Int) (query ${query})
  (grammar ((B Bool) (I Int)) ((B Bool ((= (div I I) 1))) (I Int (x y))))`);
const range = (rule) =>
  load(`(declare-var x Int) (query (<= x 500))
    (grammar ((B Bool) (K Int)) ((B Bool ((<= x K))) (K Int (${rule}))))`);
const [anyBound, wideRange] = [range('(Constant Int)'), range('(Range 600 700)')];
const evens = load(`
  (declare-var x Int) (declare-var o Int) (query (= o (* 3 x)))
  (grammar ((B Bool) (E Int)) ((B Bool ((= o E))) (E Int (0 (+ E (+ x x))))))`);
const bits = load(`
  (declare-var x (_ BitVec 4)) (query (bvule x #x5))
  (grammar ((B Bool) (K (_ BitVec 4))) ((B Bool ((bvule x K))) (K (_ BitVec 4) ((Range 2 9)))))`);
/** Every name is one that the solvers' texts use, or that would break them. */
const names = load(`
  (declare-var |private) (exit| Int) (declare-var u1 Int) (declare-var property Bool)
  (define-fun r0 ((|private a| Int)) Int (+ |private a| 1))
  (query (and property (= u1 (r0 |private) (exit|))))
  (grammar ((N1 Bool) (N0 Int))
    ((N1 Bool (property (= N0 (r0 N0)))) (N0 Int (u1 |private) (exit|))))`);

/** Examples are written with arrays for lists. */
function examples({ problem }, rows) {
  const listOf = (items, [nil, cons]) =>
    items.reduceRight((list, item) => construct(cons, [item, list]), construct(nil, []));
  return rows.map((row) =>
    row.map((v, i) => (Array.isArray(v) ? listOf(v, problem.variables[i].sort.constructors) : v)),
  );
}

function synthesize(on, positives, negatives) {
  const sides = { positives: examples(on, positives), negatives: examples(on, negatives) };
  return [on, { kind: 'synthesize', ...sides }];
}

function precision(on, property, positives, negatives, context = []) {
  const [, sides] = synthesize(on, positives, negatives);
  const formulas = {
    property: property ? on.property(property) : TOP,
    context: context.map(on.formula),
  };
  return [on, { ...sides, kind: 'precision', ...formulas }];
}

const soundness = (on, text) => [on, { kind: 'soundness', property: on.formula(text) }];
const example = (on, polarity, accepted, rejected) => [
  on,
  {
    kind: 'example',
    polarity,
    accepted: accepted.map(on.formula),
    rejected: rejected.map(on.formula),
  },
];

/**
 * Questions and their answers. Where something is to be found, a sound property fits, so an
 * implementation that knows more positive examples than it is given must agree too.
 */
// biome-ignore format: a table
export const QUESTIONS = [
  ['found', 'a disjunction', ...synthesize(max2, [[0, 1, 1], [1, 0, 1]], [[0, 1, 2], [3, 1, 2]])],
  ['found', 'anything at all', ...synthesize(max2, [], [])],
  ['none', 'two atoms too few', ...synthesize(max2, [[0, 1, 1], [1, 0, 1], [0, 0, 0]], [[0, 1, 2], [3, 1, 1]])],
  ['found', 'a stronger property', ...precision(max2, null, [[0, 1, 1], [1, 0, 1]], [])],
  ['none', 'a stronger property than the query', ...precision(max2, '(<= x o)', [[0, 1, 1]], [], ['(<= y o)', '(or (= o x) (= o y))'])],
  ['found', 'a counterexample', ...soundness(max2, '(= o x)')],
  ['none', 'a counterexample to a truth', ...soundness(max2, '(<= x o)')],
  ['found', 'a negative example', ...example(max2, 'negative', ['(<= x o)', '(<= y o)'], [])],
  ['none', 'a gap in an implication', ...example(max2, undefined, ['(< x o)'], ['(<= x o)'])],
  ['found', 'a property of lengths', ...synthesize(lengths, [[[], [0]]], [[[], [0, 0]]])],
  ['none', 'a property of elements, from lengths', ...synthesize(lengths, [[[], [0]]], [[[], [1]]])],
  ['found', 'a stronger property of lengths', ...precision(lengths, '(< (len l) (len out))', [[[], [0]]], [])],
  ['none', 'more than the exact length', ...precision(lengths, '(= (len out) (+ (len l) 1))', [[[], [0]]], [])],
  ['found', 'a list that refutes', ...soundness(lengths, '(< (len l) 2)')],
  ['none', 'a list that refutes a truth', ...soundness(lengths, '(< (len l) (len out))')],
  ['found', 'a rejection by being undefined', ...synthesize(heads, [[[], [0]]], [[[], []]])],
  ['none', 'an acceptance by being undefined', ...synthesize(heads, [[[], [0]]], [[[1], [0]]])],
  ['found', 'a fresh example where a head is undefined', ...precision(heads, null, [[[], [0]]], [], ['((_ is nil) out)'])],
  ['none', 'more than the head', ...precision(heads, '(= 0 (head out))', [[[], [0]]], [])],
  ['found', 'a rejection by dividing by zero', ...synthesize(quotient('(< 0 y)'), [[0, 1]], [[0, 0]])],
  ['none', 'an acceptance by dividing by zero', ...synthesize(quotient('(< x y)'), [[0, 1], [-1, 0]], [])],
  ['found', 'a large constant', ...synthesize(anyBound, [[500]], [[501]])],
  ['found', 'a tighter constant', ...precision(anyBound, '(<= x 502)', [[500]], [])],
  ['found', 'a constant in a wide range', ...synthesize(wideRange, [[500]], [[601]])],
  ['none', 'a constant below a wide range', ...synthesize(wideRange, [[500]], [[600]])],
  ['none', 'an odd multiple from even ones', ...synthesize(evens, [[1, 3]], [[1, 4]])],
  ['found', 'a bit-vector bound', ...precision(bits, '(bvule x #x6)', [[5]], [[7]])],
  ['none', 'a tighter bit-vector bound', ...precision(bits, '(bvule x #x5)', [[5]], [[6]])],
  ['found', 'a property despite odd names', ...precision(names, null, [[0, 1, true]], [])],
  ['found', 'a counterexample despite odd names', ...soundness(names, '(< u1 5)')],
].map(([expected, title, on, question]) => ({ expected, title, ...on, question }));
