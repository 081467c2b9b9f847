// @quick
import { describe, expect, test } from 'vitest';
import { showProperty } from '../../language/index.js';
import { problemWith } from './support.js';

const problem = problemWith(`
  (import list) (import tree)
  (declare-var x Int) (declare-var x1 Int) (declare-var x2 Int) (declare-var |a b| Int)
  (declare-var l IntList) (declare-var t IntTree) (declare-var p Bool)
  (declare-var u (_ BitVec 4)) (declare-var v (_ BitVec 4))
  (declare-var o Int) (declare-var o2 Int) (declare-var out IntList) (declare-var found Bool)
  (query (and (= o x) (= o2 x) (= out (reverse l)) (= found (member x l))))
  (define-fun length ((xs IntList)) Int (len xs)) (declare-notation length "{xs}.length")
  (define-fun cat ((a IntList) (b IntList)) IntList (append a b)) (declare-notation cat "{a} ++ {b}")
  (define-fun below ((a IntList) (b IntList)) Bool (= a b)) (declare-notation below "{a} ≤ {b}")
  (define-fun both ((a Bool) (b Bool)) Bool (and a b)) (declare-notation both "{a} && {b}")`);

const CASES = {
  'linear comparisons': [
    ['(<= x1 o)', 'o ≥ x1'],
    ['(>= o x1)', 'o ≥ x1'],
    ['(or (< x1 o) (= o x1))', 'o ≥ x1'],
    ['(<= (+ (* 0 x) (* 1 o)) 0)', 'o ≤ 0'],
    ['(<= (+ (* 2 x1) (* -4 x2) 6) 0)', 'x1 + 3 ≤ 2x2'],
    ['(< (* -2 o) 5)', 'o ≥ -2'],
    ['(= (* 2 o) 5)', '2o = 5'],
    ['(<= (+ x 1) o)', 'o > x'],
    ['(= (+ o x2) x1)', 'o = x1 - x2'],
    ['(= (+ o (* 3 x)) 0)', 'o = -3x'],
    ['(= (+ o x) 5)', 'o = 5 - x'],
    ['(= (+ 1 (len l)) (len out))', 'len(out) = len(l) + 1'],
    ['(< -1 o)', 'o ≥ 0'],
    ['(< x x)', 'false'],
    ['(<= (* x (+ x1 1) 2) o)', 'o ≥ 2·x·(x1 + 1)'],
    ['(= o (- (div x 2)))', 'o = -(x div 2)'],
    ['(= o (* 3 (mod (- x) 2)))', 'o = 3·(-x mod 2)'],
    ['(= o (* 2 |a b|))', 'o = 2·|a b|'],
  ],
  connectives: [
    ['(or (= x2 o) (= o x1))', 'o = x1 ∨ o = x2'],
    ['(or (= x1 o) false (= o x2) (= o x1))', 'o = x1 ∨ o = x2'],
    ['(or (= o 10) (= o 2))', 'o = 2 ∨ o = 10'],
    ['(or (= (- x) o) (<= 0 x))', 'x < 0 ⇒ o = -x'],
    ['(or (= o2 o) (distinct x2 x1))', 'x1 = x2 ⇒ o = o2'],
    ['(or (> x 10) (< x (- 20)) (<= o 20))', '-20 ≤ x ≤ 10 ⇒ o ≤ 20'],
    ['(or (= x 0) (distinct o 0))', 'o = 0 ⇒ x = 0'],
    ['(not (and (= o x) (not p)))', 'o = x ⇒ p'],
    ['(or (and (= o 1) (= o2 1)) (= o x))', 'o = x ∨ (o = 1 ∧ o2 = 1)'],
    ['(= (member x l) found)', 'found ⇔ x ∈ l'],
    ['(= false found)', '¬found'],
    ['(<= 0 x o)', '0 ≤ x ≤ o'],
  ],
  'undefined values': [
    ['(= (head l) (head l))', 'head(l) = head(l)'],
    ['(<= (* 0 (div 1 x)) o)', 'o ≥ 0·(1 div x)'],
    ['(or (< o 0) (= x (nth l o)))', 'o ≥ 0 ⇒ l[o] = x'],
    ['(let ((h (head l))) (<= h h))', 'let h = head(l) in h ≤ h'],
  ],
  'data and binders': [
    ['(forall-in (x out) (member x l))', '∀x∈out. x ∈ l'],
    ['(not (exists-in (y out) (= x y)))', '∀y∈out. y ≠ x'],
    ['(or (is-empty l) (exists-in (y out) (< x y)))', 'l ≠ [] ⇒ ∃y∈out. y > x'],
    ['(or (forall-in (y l) (< y 0)) found)', '(∃y∈l. y ≥ 0) ⇒ found'],
    ['(or p found (exists-in (y out) (< x y)))', '¬p ⇒ found ∨ ∃y∈out. y > x'],
    ['(not (member (+ x 1) out))', 'x + 1 ∉ out'],
    ['(= (cons x (cons 1 l)) out)', 'out = x :: 1 :: l'],
    ['(= out (cons x nil))', 'out = [x]'],
    ['((_ is cons) out)', 'out ≠ []'],
    ['(= t (node leaf x leaf))', 't = node(leaf, x, leaf)'],
    ['(= o (ite (< x 0) 0 x))', 'o = (if x < 0 then 0 else x)'],
    ['(match l ((nil p) ((cons h r) (= o h))))', 'match l { [] → p; h :: r → h = o }'],
  ],
  notations: [
    ['(and (< o (length l)) (<= -1 o))', '-1 ≤ o < l.length'],
    ['(= o (length (cat l l)))', 'o = (l ++ l).length'],
    ['(= x (nth (cons x l) (+ o 1)))', '(x :: l)[o + 1] = x'],
    ['(not (below l out))', '¬(l ≤ out)'],
    ['(not (both p (< x 0)))', '¬(p && (x < 0))'],
  ],
  'bit-vectors': [
    [
      '(bvule (bvadd (bvmul #x3 u) (bvmul #x1 v) #x4) (bvadd (bvmul #x0 u) (bvmul #x0 v) #x7))',
      '3u + v + 4 ≤ 7',
    ],
    ['(bvule (bvadd u #x1) (bvadd u #x2))', 'u + 1 ≤ u + 2'],
    ['(not (bvslt #xf (bvsub u v)))', 'u - v ≤ₛ -1'],
    ['(= (bvand u (bvadd v #x1)) #x0)', 'u & (v + 1) = 0'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%s reads %s', (term, text) => {
    expect(showProperty(problem.parseProperty(term), problem)).toBe(text);
  });
});
