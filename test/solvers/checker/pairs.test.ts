import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solve } from '../../../server/solve.js';
import { Pool } from '../../../solvers/checker/pool/pool.js';
import { splitRulesOf } from '../../../solvers/grammar/pairs/pair-rules.js';
import { SampledPairs } from '../../../solvers/grammar/pairs/sampled-pairs.js';
import { WrappedIntervals } from '../../../solvers/grammar/pairs/wrapped-intervals.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { TOP } from '../../../sygus-templates/questions.js';
import { checker } from '../../support/children.js';
import { load } from '../support/problems.js';

const POINTS = Array.from({ length: 64 }, (_, i) => [i >> 3, i & 7]);
const FORMS = Array.from({ length: 512 }, (_, i) => [i >> 6, (i >> 3) & 7, i & 7]);
const valuesOf = ([a, b, c]) => POINTS.map(([x, y]) => (a * x + b * y + c) & 7);
const admitted = (left, right) =>
  left.reduce((set, value, i) => (value <= right[i] ? set | (1n << BigInt(i)) : set), 0n);
const TABLES = FORMS.map(valuesOf);
/** What each 3-bit inequality admits, as a set of points. */
const INEQUALITIES = [
  ...new Set(TABLES.flatMap((left) => TABLES.map((right) => admitted(left, right)))),
];
const meet = (sets) => sets.reduce((a, b) => a & b, 2n ** 64n - 1n);

function setOf(smtlib) {
  const numbers = [...smtlib.matchAll(/#b([01]+)/g)].map(([, bits]) => Number.parseInt(bits, 2));
  return admitted(valuesOf(numbers.slice(0, 3)), valuesOf(numbers.slice(3)));
}

it('finds what trying all 262,144 inequalities finds', async () => {
  const points = fc.uniqueArray(fc.nat(63), { minLength: 1, maxLength: 24, size: 'max' });
  const agrees = async (positives) => {
    const cases = positives.map((i) => `(and (= x (_ bv${i >> 3} 3)) (= y (_ bv${i & 7} 3)))`);
    const source = `(define-sort W () (_ BitVec 3)) (declare-var x W) (declare-var y W)
      (query (or ${cases.join(' ')}))
      (grammar ((B Bool) (S W) (C W))
        ((B Bool ((bvule S S))) (S W ((bvadd (bvmul C x) (bvmul C y) C))) (C W ((Constant W)))))`;
    const query = positives.reduce((set, i) => set | (1n << BigInt(i)), 0n);
    const sound = INEQUALITIES.filter((set) => (set & query) === query);

    const { status, exact, properties } = await solve({ source }, { checker });
    const found = properties.map(({ smtlib }) => setOf(smtlib));
    expect([status, exact, meet(found)]).toEqual(['best', meet(sound) === query, meet(sound)]);
    for (const set of found) {
      expect(sound.filter((other) => (other & set) === other)).toEqual([set]);
      expect(meet(found.filter((other) => other !== set))).not.toBe(meet(found));
    }
  };
  await fc.assert(fc.asyncProperty(points, agrees), { seed: 3, numRuns: 12 });
});

it('finds what trying every comparison finds, where one side has hundreds of values', async () => {
  const source = `(declare-var n Int) (assume (<= 0 n 7)) (declare-var s Int) (assume (<= 0 s 30))
    (query (= s (mod (* n n n) 23)))
    (grammar ((B Bool) (P Int) (C Int))
      ((B Bool ((< (* C s) P) (distinct (* C s) P))) (P Int ((+ (* C n n) (* C n) C))) (C Int ((Range -5 5)))))`;
  const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
  const points = range(0, 7).flatMap((n) => range(0, 30).map((s) => [n, s]));
  const positives = points.filter(([n, s]) => s === n ** 3 % 23);
  const sound = range(0, 11 ** 4 - 1)
    .map((i) => [0, 1, 2, 3].map((place) => (Math.floor(i / 11 ** place) % 11) - 5))
    .flatMap(([k, a, b, c]) => [
      ([n, s]) => k * s < a * n * n + b * n + c,
      ([n, s]) => k * s !== a * n * n + b * n + c,
    ])
    .filter((holds) => positives.every(holds));

  const { status, properties } = await solve({ source }, { checker });
  const { problem, judge } = load(source);
  const terms = properties.map(({ smtlib }) => problem.parseProperty(smtlib));
  expect(status).toBe('best');
  expect(points.filter((point) => terms.every((term) => judge.accepts(term, point)))).toEqual(
    points.filter((point) => sound.every((holds) => holds(point))),
  );
});

function arcsOf(comparison, side, positives) {
  const { problem, judge } =
    load(`(define-sort W () (_ BitVec 3)) (declare-var x W) (declare-var y W)
    (query true)
    (grammar ((B Bool) (S W) (C W)) ((B Bool (${comparison})) (S W (${side})) (C W ((Constant W)))))`);
  const [cut] = splitRulesOf(problem.grammar.start, { widest: 8, knowsAll: false });
  const tests = POINTS.map((_, i) => POINTS[(i * 27) % 64]);
  return { judge, arcs: WrappedIntervals.for(cut, judge, tests, positives) };
}

it.each(['(bvule S S)', '(bvult S S)', '(bvsge S S)', '(bvslt C S)', '(bvugt S C)'])(
  'finds the sound arc that rejects the most points, under %s',
  (comparison) => {
    const points = fc.uniqueArray(fc.constantFrom(...POINTS), { minLength: 1, maxLength: 9 });
    const isWidest = (positives) => {
      const { judge, arcs } = arcsOf(comparison, '(bvadd C (bvmul C x) (bvmul y C))', positives);
      const query = positives.reduce((set, [x, y]) => set | (1n << BigInt(8 * x + y)), 0n);
      const sizes = TABLES.flatMap((left) => TABLES.slice(0, 8).map((k) => admitted(left, k)))
        .filter((set) => (set & query) === query)
        .map((set) => set.toString(2).replaceAll('0', '').length);
      const arc = arcs.best(POINTS);
      const kept = POINTS.filter((point) => !arc || judge.accepts(arc.term, point));
      expect(kept).toEqual(expect.arrayContaining(positives));
      expect(kept).toHaveLength(Math.min(...sizes));
    };
    fc.assert(fc.property(points, isWidest), { seed: 5, numRuns: 6 });
  },
);

it.each(['(bvadd (bvand C x) C)', '(bvmul C x)', '(bvadd (bvmul C C x) C)'])(
  'does not take %s for a linear form with an offset',
  (side) => expect(arcsOf('(bvule S S)', side, [[1, 2]]).arcs).toBeUndefined(),
);

it('finds sound inequalities at 8 bits, where it cannot try them all', () => {
  const { problem, judge } =
    load(`(define-sort W () (_ BitVec 8)) (declare-var x W) (declare-var y W)
    (query (= y (bvudiv x #x02)))
    (grammar ((B Bool) (S W) (C W))
      ((B Bool ((bvule S S))) (S W ((bvadd (bvmul C x) (bvmul C y) C))) (C W ((Constant W)))))`);
  const pool = new Pool(judge, new Encoding(problem), 0);
  const search = SampledPairs.for(pool);
  const context = [];
  const next = () => search.checkPrecision({ property: TOP, context });
  let answer = next();
  for (; answer.kind === 'found'; answer = next()) context.push(answer.value.property);

  expect(answer.kind).toBe('unknown');
  const isAdmitted = ({ example }) => context.every(({ term }) => judge.accepts(term, example));
  const halves = Array.from({ length: 256 }, (_, x) => [x, x >> 1]);
  expect(pool.entries.filter(isAdmitted).map(({ example }) => example)).toEqual(halves);
});
