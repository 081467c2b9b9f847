import fc from 'fast-check';
import { expect, test } from 'vitest';
import { construct, Judge, showTerm, simplify } from '../../language/index.js';
import { problemWith } from './support.js';

const problem = problemWith(`
  (import list)
  (declare-var x Int) (declare-var o Int) (declare-var p Bool)
  (declare-var u (_ BitVec 2)) (declare-var v (_ BitVec 2)) (declare-var l IntList)
  (query (= o (len l)))`);

/** Each capital letter stands for a term of one sort. The first row holds the leaves. */
const FORMS = {
  B: [
    'p,true,false,(< x o),(= x o),(<= o x),(= (head l) x),(< (head l) x),(bvslt u v),(bvule u v),(= u v)',
    '(not B),(and B B),(or B B),(or B B B),(=> B B),(=> B B B),(xor B B),(= B B),(distinct B B)',
    '(ite B B B),(< I I),(<= I I),(> I I),(>= I I),(= I I),(distinct I I),(< I I I),(= I I I)',
    '(distinct I I I),(bvule V V),(bvsgt V V),(= V V),(= L L),((_ is cons) L),(member I L)',
    '(forall-in (x o L) B),(exists-in (o x L) B),(forall-in (x L) B),(exists-in (o L) B),(let ((x I)) B),(match L ((nil B) ((cons x l) B)))',
  ],
  I: [
    'x,o,0,1,-1,2,3,(head l),(div 2 x)',
    '(+ I I),(+ I I I),(- I),(- I I),(* I I),(* 2 I),(* -4 I),(div I I),(mod I I),(abs I)',
    '(ite B I I),(len L),(nth L I),(count-in (x L) B),(index-in (x o L) B),(sum-in (o L) I)',
  ],
  V: [
    'u,v,#b00,#b01,#b10,#b11',
    '(bvadd V V),(bvsub V V),(bvneg V),(bvmul V V),(bvand V V),(bvudiv V V),((_ int2bv 2) I)',
  ],
  L: ['l,(as nil IntList),(tail l)', '(cons I L),(tail L),(map-in (x L) I),(filter-in (o x L) B)'],
};

function termOf(sort: string, depth: number): fc.Arbitrary<string> {
  const [leaves, ...others] = FORMS[sort].map((row) => row.split(','));
  if (depth === 0) return fc.constantFrom(...leaves);
  return fc.constantFrom(...leaves, ...others.flat(), ...others.flat()).chain((form) => {
    const parts = form
      .split(/\b([BIVL])\b/)
      .map((part, i) => (i % 2 ? termOf(part, depth - 1) : fc.constant(part)));
    return fc.tuple(...parts).map((texts) => texts.join(''));
  });
}

const [nil, cons] = problem.variables[5].sort.constructors;
const small = fc.integer({ min: -3, max: 3 });
const list = fc
  .array(small, { maxLength: 2 })
  .map((items) => items.reduce((tail, head) => construct(cons, [head, tail]), construct(nil, [])));
const examples = fc.sample(fc.tuple(small, small, fc.boolean(), fc.nat(3), fc.nat(3), list), {
  seed: 1,
  numRuns: 60,
});

test.each([1, 2, 3, 4])('terms of depth %i keep their outcome, undefined or not', (depth) => {
  const judge = new Judge(problem);
  const outcomes = (term) => examples.map((example) => judge.evaluate(term, example));
  const keepsMeaning = fc.property(termOf('B', depth), (text) => {
    const term = problem.parseProperty(text);
    const simple = simplify(term, problem);
    expect(outcomes(simple), showTerm(simple)).toEqual(outcomes(term));
  });
  fc.assert(keepsMeaning, { seed: depth, numRuns: 1000 });
});
