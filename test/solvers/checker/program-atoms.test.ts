import { describe, expect, it } from 'vitest';
import { parseProblem, showProperty } from '../../../language/index.js';
import { Checker } from '../../../solvers/checker/checker.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { TOP } from '../../../sygus-templates/questions.js';
import { solve } from '../../support/code.js';

const WORD = '(_ BitVec 5)';
const GRAMMARS = {
  polyhedra: (names) => `((B Bool) (S W) (C W)) ((B Bool ((bvule S S)))
    (S W ((bvadd ${names.map((name) => `(bvmul C ${name})`).join(' ')} C))) (C W ((Constant W))))`,
  clauses: (names) => `((B Bool) (A Bool) (T W) (V W) (C W))
    ((B Bool (A (or A A))) (A Bool ((bvule T T) (= T T) (distinct T T)))
     (T W (V C (bvadd V V) (bvadd V C))) (V W (${names.join(' ')})) (C W ((Constant W))))`,
  recursive: (names) => `((B Bool) (T W))
    ((B Bool ((bvule T T) (= T T))) (T W (${names.join(' ')} (Constant W) (bvadd T T))))`,
};

function onWords(grammar, names, query, sort = WORD) {
  const width = /\d+/.exec(sort)[0];
  return `(define-sort W () ${sort}) ${names.map((name) => `(declare-var ${name} W)`).join(' ')}
    (query ${query.replace(/#(\d+)/g, `(_ bv$1 ${width})`)}) (grammar ${GRAMMARS[grammar](names)})`;
}

const textsOf = ({ properties }) => properties.map(({ text }) => text).sort();

describe('the cheap properties of bit-vectors', () => {
  it.each([
    ['polyhedra', WORD],
    ['clauses', WORD],
    ['recursive', WORD],
    ['polyhedra', '(_ BitVec 64)'],
  ])('finish a conjunction in %s over %s', async (grammar, sort) => {
    const query = '(and (bvule x y) (bvule (bvadd z w) #11) (bvult #2 x))';
    const result = await solve({ source: onWords(grammar, ['x', 'y', 'z', 'w'], query, sort) });
    expect(result).toMatchObject({ status: 'best', exact: true });
    expect(textsOf(result)).toEqual(['x ≤ y', 'x ≥ 3', 'z + w ≤ 11']);
  });

  it('come first where the rest of the answer is hard', async () => {
    const source = onWords('polyhedra', ['x', 'y'], '(and (bvule x #9) (= y (bvmul x x)))');
    const problem = parseProblem({ source });
    const asked = new Checker(problem, { engine: 'auto', seed: 0 }, await loadZ3());
    const question = { property: TOP, context: [], positives: [], negatives: [] };
    const { property } = asked.answer({ kind: 'precision', ...question }).value;
    expect(showProperty(property.term, problem)).toBe('x ≤ 9');
    const proof = asked.answer({ kind: 'precision', ...question, property, isBrief: true });
    expect(proof.kind).toBe('unknown');
  });
});
