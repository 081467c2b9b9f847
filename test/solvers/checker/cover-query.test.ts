import { expect, it } from 'vitest';
import { Judge, listDerivations, parseProblem } from '../../../language/index.js';
import { product } from '../../../search/lists.js';
import { Decider } from '../../../solvers/checker/decider.js';
import { Pool } from '../../../solvers/checker/pool/pool.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { CoverQuery } from '../../../solvers/grammar/clauses/cover-query.js';
import { Clauses } from '../../../solvers/grammar/clauses/shapes.js';
import { Subtable } from '../../../solvers/grammar/clauses/subtable.js';
import { TruthTable } from '../../../solvers/grammar/clauses/truth-table.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';

const z3 = await loadZ3();

// The constant 9 lies where few samples go, so many atoms look alike on the rows.
const problemWith = (clauses) => `(declare-var x Int) (declare-var o Int) (query (= o (abs x)))
  (grammar ((B Bool) (A Bool) (G Bool) (I Int))
    ((B Bool (${clauses})) (A Bool ((< I I) (= I I))) (G Bool ((< x 0) (< x (* 9 9)))) (I Int (x o 0 (* 9 9)))))`;
const GRID = [
  ...product([
    [-90, -1, 0, 2, 81, 95],
    [-3, 0, 1, 81, 90, 95],
  ]),
];

it.each(
  ['(or A A)', '(=> G A)', 'A (or A B)'].flatMap((clauses) => [
    [clauses, 'listed', 6000],
    [clauses, 'chosen by the solver', 0],
  ]),
)('says which examples a cover of %s rejects, with covers %s', (clauses, _, mostCovers) => {
  const problem = parseProblem({ source: problemWith(clauses) });
  const [judge, encoding] = [new Judge(problem), new Encoding(problem)];
  const pool = new Pool(judge, encoding, 0);
  const { families, shapes } = Clauses.of(problem.grammar);
  const listed = new Map(families.map((family) => [family, listDerivations(family.source)]));
  const table = new TruthTable(listed, shapes, pool);
  const subtable = new Subtable(table);
  const condition = new CoverQuery(subtable, mostCovers).condition(encoding);

  const atoms = table.columns.flatMap((column) => column.atoms);
  const covers = (chosen) =>
    table.positives.every(({ example }) => chosen.some(({ term }) => judge.accepts(term, example)));
  const isRejected = (example) =>
    shapes.some((shape) => {
      const usable = [...shape.keys()].map((family) =>
        atoms.filter((atom) => atom.family === family && !judge.accepts(atom.term, example)),
      );
      if ([...shape.values()].includes(Infinity)) return covers(usable.flat());
      return [
        ...product([...shape.values()].flatMap((most, i) => Array(most).fill(usable[i]))),
      ].some(covers);
    });

  const { circuit, any } = encoding;
  const decider = new Decider(encoding, pool, z3);
  const escapes = (example) => {
    const pinned = problem.variables.map((name, i) =>
      circuit.equal(any.evaluate(name).value, circuit.integer(example[i])),
    );
    return decider.satisfy(circuit.all([condition, ...pinned])).kind === 'found';
  };
  const expected = GRID.map(isRejected);
  expect(new Set(expected).size).toBe(2);
  expect(GRID.map(escapes)).toEqual(expected);
});
