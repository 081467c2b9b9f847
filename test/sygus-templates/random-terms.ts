import { parseProblem } from '../../language/index.js';

const DEFINITIONS = `
(import javascript)
(declare-datatype Tree ((leaf) (node (left Tree) (key Int) (right Tree))))
(declare-datatype Shape ((dot) (box (width Int) (filled Bool)) (line (length Int) (marks IntList))))
(define-fun-rec size ((t Tree)) Int (match t ((leaf 0) ((node a k b) (+ 1 (size a) (size b))))))
(define-fun-rec height ((t Tree)) Int (match t ((leaf 0) ((node a k b)
  (let ((p (height a)) (q (height b))) (+ 1 (ite (< p q) q p)))))))
(define-fun-rec put ((t Tree) (v Int)) Tree (match t ((leaf (node leaf v leaf)) ((node a k b)
  (ite (< v k) (node (put a v) k b) (ite (> v k) (node a k (put b v)) t))))))
(define-fun-rec last ((l IntList)) Int (ite (is-empty (tail l)) (head l) (last (tail l))))
(define-fun-rec down ((n Int)) IntList (ite (or (<= n 0) (> n 3)) nil (cons n (down (- n 1)))))
(define-fun-rec steps ((n Int)) Int (ite (or (<= n 0) (> n 40)) 0 (+ 1 (steps (- n 2)))))`;

/** B, I, V, L, T and S stand for a Bool, an Int, a bit-vector, a list, a tree and a record; N for a small Int. */
const LEAVES = {
  B: ['p', 'true', 'false', '(< x y)', '(is-empty l)'],
  I: ['x', 'y', 'x', 'y', '0', '1', '-2', '3', '9007199254740993', '-4294967296', '(len l)'],
  N: ['(len l)', '(len m)', '(size t)', '(height t)', '(count x l)', '0', '2', '-1', '(ite p 1 4)'],
  V: ['u', 'v', '#x0', '#x1', '#x8', '#xf'],
  L: ['l', 'm', '(as nil IntList)'],
  T: ['t', 't', 'leaf'],
  S: ['s', 's', 'dot'],
};
const BRANCHES = {
  B: `(not B); (and B B B); (or B B); (=> B B B); (xor B B); (= B B); (ite B B B); (= I I); (< I I);
    (<= I I I); (distinct I I I); (>= N N); (> N N); (= N N); (< N I); (= N I); ((_ divisible 3) I);
    (= V V); (bvult V V); (bvsle V V); (= L L); (distinct T T); (= S S); ((_ is box) S); (filled S);
    (sorted L); (unique L); (permutation L L); (has-index L I); (subset L L); (member I L); (forall-in (x L) B); (exists-in (y T) B); (exists-in (x L) (= x I));
    (forall-in (x y L) B); (exists-in (y x L) B); (member B (map-in (x L) B))`,
  I: `N; (+ I I); (- I I I); (- I); (* 3 I); (* N I); (* I I); (div I I); (mod I I); (div I N);
    (mod I -3); (abs I); (ite B I I); (head L); (sum L); (count I L); (greatest L); (last L); (nth L I); (key T); (width S);
    (steps I); (steps (+ 30 N)); (let ((x I) (y I)) I); (match L ((nil I) ((cons x m) I)));
    (match S (((box y p) I) ((line x l) I) (s I))); (ite B (steps I) (steps I));
    (sum-in (x L) I); (sum-in (x y L) I); (let ((y I)) (sum-in (x L) I))`,
  N: `(+ N N); (+ N N N N N); (- N N); (* -2 N); (* 3 N); (* N N); (div N N); (mod N N); (abs N);
    (ite B N N); (len L); (size T); (height T); (let ((a N) (b N)) (ite (< a b) a b));
    (let ((a N) (b N)) (ite (>= a b) a b)); (count-in (x L) B); (count-in (x y L) B);
    (index-in (x L) B); (index-in (y x L) B)`,
  V: `(bvadd V V V); (bvmul V V); (bvsub V V); (bvneg V); (bvand V V); (bvudiv V V); (bvsrem V V);
    (bvshl V V); (bvashr V V); ((_ extract 5 2) (concat V V)); (ite B V V)`,
  L: `(cons I L); (tail L); (append L L); (reverse L); (take L N); (drop L N); (replace-at L N I); (snoc L I); (ite B L L); (down I); (marks S);
    (let ((l L)) L); (map-in (x L) I); (map-in (x y L) I); (filter-in (x L) B); (filter-in (x y L) B)`,
  T: '(node T I T); (left T); (put T I); (ite B T T); (match T ((leaf T) ((node t x b) T)))',
  S: '(box I B); (line I L); (ite B S S)',
};

export const problem = parseProblem({
  source: `${DEFINITIONS}
    (declare-var p Bool) (declare-var x Int) (declare-var y Int)
    (declare-var u (_ BitVec 4)) (declare-var v (_ BitVec 4))
    (declare-var l IntList) (declare-var m IntList) (declare-var t Tree) (declare-var s Shape)
    (query true) (set-option :max-size 3) (grammar ((B Bool)) ((B Bool (true))))`,
});

function randomText(random, sort, depth) {
  if (depth === 0 || random.chance(0.1)) return random.pick(LEAVES[sort]);
  const shape = random.pick(BRANCHES[sort].split(';')).trim();
  return shape.replace(/\b[BINVLTS]\b/g, (part) => randomText(random, part, depth - 1));
}

/** A well-sorted term of any sort over the variables of `problem`. */
export function randomTerm(random) {
  const text = randomText(random, random.pick([...'BBBBIINVLTS']), random.between(1, 3));
  const [term] = problem.parseProperty(`(let ((it ${text})) true)`).args;
  return { text, term };
}
