import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ProblemError } from '../../language/index.js';
import { solve } from '../../server/solve.js';
import { checker } from '../support/children.js';
import { oracleFor, sourceOf } from './oracle.js';
import { implicantsOf, problemsOf, withHidden } from './problems.js';
import { bits, read, WIDTH } from './terms.js';
import { THEORIES } from './theories.js';

// For a longer search: TIGHTSPEC_ORACLE_RUNS=500 TIGHTSPEC_ORACLE_SEED=7 npx vitest run test/oracle
const numRuns = Number(process.env.TIGHTSPEC_ORACLE_RUNS ?? 30);
const seed = Number(process.env.TIGHTSPEC_ORACLE_SEED ?? 2023);
const SECONDS_EACH = 20;

describe('solve agrees with brute force', () => {
  async function compare(problem) {
    const oracle = oracleFor(problem);
    fc.pre(oracle !== undefined);
    const source = sourceOf(problem);
    const solving = solve({ source }, { checker, timeoutSeconds: SECONDS_EACH });
    if (!oracle.isKnownSound) {
      await expect(solving).rejects.toThrow(ProblemError);
      await expect(solving).rejects.toThrow(/known/);
      return;
    }
    const result = await solving;
    const found = result.properties.map(({ smtlib }) => smtlib).join('\n');
    expect(oracle.faultsIn(result), `the answer is\n${found}\n`).toEqual([]);
    if (result.properties.every(({ best }) => best)) return;
    const strict = await solve({ source, eachBest: true }, { checker });
    expect(strict.properties.filter(({ best }) => !best)).toEqual([]);
    expect(oracle.faultsIn(strict)).toEqual([]);
  }

  const KINDS = {
    consequences: [1, (problems) => problems],
    implicants: [0.3, implicantsOf],
    'consequences with hidden variables': [0.3, withHidden],
    'implicants with hidden variables': [
      0.3,
      (all, theory) => implicantsOf(withHidden(all, theory)),
    ],
  };

  describe.each(Object.entries(KINDS))('for %s', (_, [share, vary]) => {
    it.each(Object.entries(THEORIES))(
      'on %s',
      async (_, theory) => {
        const problems = vary(problemsOf(theory), theory).map((problem) => ({
          ...problem,
          [fc.toStringMethod]: () => `\n${sourceOf(problem)}\n`,
        }));
        const settings = { seed, numRuns: Math.ceil(numRuns * share) };
        await fc.assert(fc.asyncProperty(problems, compare), settings);
      },
      numRuns * SECONDS_EACH * 1000,
    );
  });

  // With nine bits and over 4,000 atoms, the query's own comparisons come first, and are not best.
  it(
    'on conjunctions of comparisons, whose plain answer is not each best',
    async () => {
      const sort = `(_ BitVec ${WIDTH})`;
      const values = Array.from({ length: 2 ** WIDTH }, (_, n) => n);
      const sums = ['x', 'y', 'z', 'x y', 'y z', 'x z', 'x x', 'x y z'];
      const grammar = {
        B: { sort: 'Bool', rules: [read('(bvule S S)')] },
        S: { sort, rules: ['C', ...sums.map((sum) => read(`(bvadd ${sum} C)`))] },
        C: { sort, rules: [read(`(Constant ${sort})`)] },
      };
      const side = fc.constantFrom('x', 'y', 'z', '(bvadd x y)', bits(2), bits(5));
      const comparison = fc.tuple(fc.constantFrom('bvule', 'bvult', 'distinct'), side, side);
      const problems = fc.record({
        preamble: fc.constant([]),
        variables: fc.constant(['x', 'y', 'z'].map((name) => ({ name, sort, values, limits: [] }))),
        goal: fc.constantFrom(undefined, 'implicants'),
        assumptions: fc.constant([]),
        queries: fc.array(
          comparison.map((parts) => read(`(${parts.join(' ')})`)),
          { minLength: 2, maxLength: 3 },
        ),
        known: fc.constant([]),
        grammar: fc.constant(grammar),
      });
      await fc.assert(fc.asyncProperty(problems, compare), {
        seed,
        numRuns: Math.ceil(numRuns / 30),
      });
    },
    numRuns * SECONDS_EACH * 1000,
  );
});
