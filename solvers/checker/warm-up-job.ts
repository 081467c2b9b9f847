import { parseProblem } from '../../language/index.js';
import type { OpenJob } from './serve.js';

const SOURCE = `(import javascript) (import contract) (set-option :may-diverge true) (set-option :max-size 2)
  (define-fun-rec loop ((i Int) (total Int) (l IntList)) Int
    (ite (< i (length l)) (loop (+ i 1) (+ total (nth l i)) l) total))
  (declare-var l IntList) (declare-var o Int) (query (= o (loop 0 0 l)))`;
const PROPERTY = '(= o (sum l))';

/** z3's code is compiled as it is first called, which takes longer than most proofs. */
export function warmUp(open: OpenJob): void {
  const problem = parseProblem({ source: SOURCE });
  open(problem, { engine: 'auto', seed: 0, effort: 0.1 }).answer({
    kind: 'status',
    properties: [{ term: problem.parseProperty(PROPERTY), text: PROPERTY }],
    mayMoveBounds: false,
    isExactWanted: true,
  });
}
