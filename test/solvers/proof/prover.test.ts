// @quick
import { expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { Prover } from '../../../solvers/proof/prover.js';
import { GRAMMAR } from '../../language/support.js';

const problem = parseProblem({
  source: `(import list)
    (define-fun-rec delete ((l IntList) (v Int)) IntList
      (match l ((nil nil) ((cons h t) (ite (= h v) t (cons h (delete t v)))))))
    (declare-var l IntList) (declare-var v Int) (declare-var out IntList)
    (query (= out (delete l v))) ${GRAMMAR}`,
});

const properties = [
  '(or (= l out) (exists-in (x l) (= x v)))',
  '(or (forall-in (x l) (<= x v)) (exists-in (x out) (> x v)))',
  '(or (forall-in (x l) (>= x v)) (exists-in (x out) (< x v)))',
  '(or (forall-in (x out) (<= x v)) (exists-in (x l) (> x v)))',
  '(or (forall-in (x out) (>= x v)) (exists-in (x l) (< x v)))',
].map((text) => problem.parseProperty(text));

it.each([0, 1, 2, 3, 4])(
  'proves a property however many unrelated ones come before it (rotation %i)',
  async (turn) => {
    const order = [...properties.slice(turn), ...properties.slice(0, turn)];
    expect(new Prover(problem, await loadZ3()).prove(order)).toHaveLength(order.length);
  },
);
