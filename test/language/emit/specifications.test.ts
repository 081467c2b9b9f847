import { beforeAll, describe, expect, it } from 'vitest';
import { loadBenchmarks } from '../../../benchmarks/runner/benchmark.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { emit } from '../../support/code.js';
import { describeWith } from '../../support/needs.js';
import { dafnyErrors, readByCvc5 } from '../../support/tools.js';
import { GRAMMAR } from '../support.js';
import { answerOf, STORED } from './support.js';

const WRITTEN = [
  {
    folder: 'mining',
    names: ['bst-insert', 'list-ith', 'list-min', 'queue-dequeue', 'tree-branch'],
  },
  { folder: 'algebraic', names: ['hash-map-get-put'] },
  { folder: 'polyhedra', names: ['square'] },
].flatMap(loadBenchmarks);

/** Between them they call each function that the properties of code are made of. */
const WORDS = [
  '(= o (exact-div (safe-integer (to-the n 2)) (greatest-divisor n (product-of l))))',
  '(or (divides-evenly n o) (is-prime o) (is-power o n) (is-descending l) (is-ascii l))',
  '(= l (append (digits-of o) (flattened (map-in (e l) (from-to e (last-of l))))))',
  '(or (starts-with l (repeated l n)) (ends-with l (padding l n l)))',
  '(= o (or-length l (place-of l (first-of-each l (reverse l)))))',
  '(= o (min (remainder (least l) n) (max (floor-div (greatest l) n) (trunc-div (sign n) 2))))',
  '(= (ascending (first-occurrences l)) (drop (take l (index-of l n)) (last-index-of l o)))',
  '(or (unique l) (subset l (only n)) (subsequence l (snoc l n)) (permutation l (only o)))',
  '(= (count-in (e l) (< e n)) (sum-in (e i (filter-in (e l) (< 0 e))) (* e i)))',
  '(exists-in (e i l) (= i (index-in (f l) (< f e))))',
];

const withTerms = (terms) => answerOf(terms.map((smtlib) => ({ smtlib })));
const CASES = [
  ...STORED,
  ...WRITTEN.map(({ name, input, expected }) => ({
    file: name,
    input,
    answer: withTerms(expected.properties),
  })),
  {
    file: 'the library of contracts',
    input: {
      source: `(import contract) (declare-var l (List Int)) (declare-var n Int) (declare-var o Int)
        (query (= o n)) ${GRAMMAR}`,
    },
    answer: withTerms(WORDS),
  },
];

const forms = new Map();
beforeAll(async () => {
  for (const { file, input, answer } of CASES) {
    const [smtlib, dafny] = [
      await emit('smtlib', input, answer),
      await emit('dafny', input, answer),
    ];
    forms.set(file, { smtlib, dafny });
  }
}, 300_000);

describe('z3', () => {
  let z3: Awaited<ReturnType<typeof loadZ3>>;
  beforeAll(async () => {
    z3 = await loadZ3();
  }, 60_000);
  const run = (script) => {
    z3.reset();
    return z3.run(script).trim();
  };

  it.each(CASES)('accepts the SMT-LIB for $file, which has every property', ({ file, answer }) => {
    const { smtlib } = forms.get(file);
    expect(smtlib.match(/^; Left out.*/gm)).toBeNull();
    expect(smtlib.match(/^\(assert/gm)).toHaveLength(answer.properties.length);
    expect(run(smtlib)).toBe('');
  });

  const list = '(cons-Int 4 (cons-Int 7 (cons-Int 7 nil-Int)))';
  it.each([
    ['index-of.ts', `(= xs ${list}) (= x 7)`, '(= result 1)'],
    ['count-where.ts', `(= xs ${list}) (= k 4)`, '(= result 2)'],
    ['count-where.tight', `(= l ${list})`, '(= o 3)'],
    ['sum-of.ts', `(= xs ${list})`, '(= result 36)'],
    ['map-of.ts', '(= xs (cons-Int 4 nil-Int))', '(= result (cons-Int 5 nil-Int))'],
  ])('finds that %s with %s allows only %s', (file, inputs, output) => {
    const verdicts = [output, `(not ${output})`].map((claim) =>
      run(`${forms.get(file).smtlib}(assert (and ${inputs} ${claim}))(check-sat)`),
    );
    expect(verdicts).toEqual(['sat', 'unsat']);
  });
});

describeWith('cvc5', 'cvc5', () => {
  it('reads every specification', async () => {
    for (const [file, { smtlib }] of forms) expect(await readByCvc5(smtlib), file).toBe('');
  });
});

describeWith('dafny', 'Dafny', () => {
  it('type-checks every specification', async () => {
    const programs = [...forms.values()].map(({ dafny }) => dafny);
    expect(await dafnyErrors(programs, '/dafnyVerify:0')).toEqual([]);
  });
});
