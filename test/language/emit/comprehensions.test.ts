import { expect, it } from 'vitest';
import { emit, Judge, printTerm, valueTerm } from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import { ValueMaker } from '../../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { GRAMMAR, problemWith } from '../support.js';

const COMMANDS = '(import list) (declare-var l IntList) (declare-var x Int)';
const PROPERTIES = [
  '(= l (map-in (e i l) (ite (< i x) e (div 2 e))))',
  '(member true (map-in (e l) (< e x)))',
  '(= l (filter-in (e l) (< 0 (count-in (f i l) (< f (+ e i))))))',
  '(< x (index-in (e l) (< (div 2 e) x)))',
  '(let ((h (head l))) (<= (sum-in (e l) (- e h)) x))',
  '(not (exists-in (e i l) (= (nth l (+ i 1)) e)))',
];

it.each(PROPERTIES)('the SMT-LIB for %s agrees with the evaluator', async (smtlib) => {
  const z3 = await loadZ3();
  const problem = problemWith(COMMANDS);
  const property = problem.parseProperty(smtlib);
  expect(printTerm(property)).toBe(smtlib);
  const script = emit(
    'smtlib',
    { source: `${COMMANDS} (query true) ${GRAMMAR}` },
    { status: 'best', bounds: null, properties: [{ smtlib, soundness: 'proved' }] },
  );
  const maker = new ValueMaker(new Random(1), { magnitude: 2, sizes: [0, 3], notable: [] });
  for (let run = 0; run < 12; run++) {
    const example = problem.variables.map(({ sort }) => maker.make(sort));
    const values = problem.variables.map(({ name, sort }, i) => {
      const value = printTerm(valueTerm(example[i], sort)).replace(/cons|nil/g, '$&-Int');
      return `(assert (= ${name} ${value}))`;
    });
    const verdict = new Judge(problem).accepts(property, example) ? 'sat' : 'unsat';
    z3.reset();
    expect(z3.run(`${script}${values.join('')}(check-sat)`).trim(), `${values}`).toBe(verdict);
  }
});
