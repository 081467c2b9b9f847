import { expect, it } from 'vitest';
import { apply, Judge, Lifting, showExample, valueTerm, variable } from '../../language/index.js';
import { Random } from '../../search/random.js';
import { ValueMaker } from '../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Budget, GENEROUS } from '../../solvers/proof/budget.js';
import { guessRankings } from '../../solvers/proof/conjectures/rankings.js';
import { Kernel } from '../../solvers/proof/kernel/kernel.js';
import { refute } from '../../solvers/proof/kernel/solver.js';
import { IndexedTheory } from '../../sygus-templates/induction/indexed-theory.js';
import { Theory } from '../../sygus-templates/induction/theory.js';
import { problem, randomTerm } from './random-terms.js';

const runs = 110 * Number(process.env.TIGHTSPEC_FUZZ_SCALE ?? 1);
const seed = Number(process.env.TIGHTSPEC_FUZZ_SEED ?? 1);

const z3 = await loadZ3();

it.each(['plain', 'with laws', 'by index'])(
  '%s, never refutes what the evaluator shows, and mostly confirms it',
  (mode) => {
    const allowance = new Budget(z3.fuel, GENEROUS).slight;
    const refutes = (script) => refute(z3, script, allowance, false) !== undefined;
    const random = new Random(seed);
    const judge = new Judge(problem);
    const plain = Theory.with(mode === 'plain' ? undefined : problem.library);
    const theory = mode === 'by index' ? new IndexedTheory(plain) : plain;
    const kernel = new Kernel(problem, z3, { rankingsOf: guessRankings, allowance }, plain);
    const { translator } = theory;
    const { smt, signature } = translator;
    const constant = (value, sort) => translator.translate(valueTerm(value, sort), new Map()).value;

    const { lift } = new Lifting((_, hasIndex) => !hasIndex || mode !== 'plain');

    let confirmed = 0;
    for (let run = 0; run < runs; run++) {
      const { text, term: written } = randomTerm(random);
      const term = lift(written);
      expect(kernel.terminates(apply('=', [term, term])), text).toBeDefined();
      const maker = new ValueMaker(random, { magnitude: 3, sizes: [0, 2], notable: [] });
      const example = problem.variables.map(({ sort }) => maker.make(sort));
      const known = problem.variables.map(({ sort }, i) => constant(example[i], sort));
      // Names keep the translator from folding the term before the solver sees it.
      const names = problem.variables.map(({ sort }) => signature.fresh(sort));
      const same = (a, b, sort) => {
        const sides = [variable('a', sort), variable('b', sort)];
        return translator.holds(apply('=', sides), translator.bind(sides, [a, b]));
      };
      const given =
        run % 2 ? names.map((name, i) => same(name, known[i], problem.variables[i].sort)) : [];
      const bindings = translator.bind(problem.variables, run % 2 ? names : known);

      const expected = judge.evaluate(written, example);
      const { value, defined } = translator.translate(term, bindings);
      const fact =
        expected === undefined
          ? smt.not(defined)
          : smt.and(defined, same(value, constant(expected, term.sort), term.sort));
      const proves = (goal) => {
        if (!(theory instanceof IndexedTheory)) return refutes(theory.script(goal, given, 3));
        const facts = [smt.not(goal), ...given];
        return refutes(theory.print([...facts, ...theory.support(facts, new Set())]));
      };
      expect(proves(smt.not(fact)), `${text} on ${showExample(problem, example)}`).toBe(false);
      if (proves(fact)) confirmed++;
    }
    expect(confirmed).toBeGreaterThan(0.7 * runs);
  },
);
