import { expect, it } from 'vitest';
import { Judge, Lifting, showExample, valueTerm } from '../../language/index.js';
import { Budget } from '../../solvers/checker/induction/budget.js';
import { Termination } from '../../solvers/checker/induction/termination.js';
import { Random } from '../../solvers/checker/pool/random.js';
import { ValueMaker } from '../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Theory } from '../../sygus-templates/induction/theory.js';
import { problem, randomTerm } from './random-terms.js';

const runs = 150 * Number(process.env.TIGHTSPEC_FUZZ_SCALE ?? 1);
const seed = Number(process.env.TIGHTSPEC_FUZZ_SEED ?? 1);

it('never refutes what the evaluator shows, and mostly confirms it', async () => {
  const budget = new Budget(await loadZ3());
  const random = new Random(seed);
  const judge = new Judge(problem);
  const theory = new Theory();
  const termination = new Termination(theory, budget);
  const { translator } = theory;
  const { formulas, signature } = translator;
  const constant = (value, sort) => translator.translate(valueTerm(value, sort), new Map()).value;

  const { lift } = new Lifting(() => true);

  let confirmed = 0;
  for (let run = 0; run < runs; run++) {
    const { text, term: written } = randomTerm(random);
    const term = lift(written);
    expect(termination.coversAll([term]), text).toBe(true);
    const maker = new ValueMaker(random, { magnitude: 3, sizes: [0, 2], notable: [] });
    const example = problem.variables.map(({ sort }) => maker.make(sort));
    const known = problem.variables.map(({ sort }, i) => constant(example[i], sort));
    // Names keep the translator from folding the term before the solver sees it.
    const names = problem.variables.map(({ sort }) => signature.fresh(sort));
    const given = names.map((name, i) => formulas.equal(name, known[i]));
    const bindings = translator.bind(problem.variables, run % 2 ? names : known);

    const expected = judge.evaluate(written, example);
    const { value, defined } = translator.translate(term, bindings);
    const fact =
      expected === undefined
        ? formulas.not(defined)
        : formulas.and(defined, formulas.equal(value, constant(expected, term.sort)));
    const proves = (goal) => budget.refutesEasily(theory.script(goal, given, 3));
    expect(proves(formulas.not(fact)), `${text} on ${showExample(problem, example)}`).toBe(false);
    if (proves(fact)) confirmed++;
  }
  expect(confirmed).toBeGreaterThan(0.8 * runs);
});
