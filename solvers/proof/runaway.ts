import { Judge, type Problem, type Term } from '../../language/index.js';
import { Random } from '../../search/random.js';
import { type Gate, TooLarge, unknownsOf } from '../../sygus-templates/circuit/gate.js';
import { printGetValue, readModel } from '../../sygus-templates/circuit/model.js';
import { printAssertion } from '../../sygus-templates/circuit/print.js';
import { TableCircuit } from '../../sygus-templates/circuit/table-circuit.js';
import { boundsOf, depthOf } from '../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { FreshValues } from '../../sygus-templates/symbolic/fresh.js';
import { Interpreter } from '../../sygus-templates/symbolic/interpreter.js';
import type { Evaluated } from '../../sygus-templates/symbolic/results.js';
import { concretize } from '../../sygus-templates/symbolic/values.js';
import { hasLargeTable, unrolled } from '../../sygus-templates/tables/table-encoding.js';
import { Sampler, styleFor } from '../checker/pool/sampler.js';
import type { Z3 } from '../checker/z3.js';

const EFFORT = 300_000;

/**
 * Seeks an input on which the program or the property passes the depth bound, and runs it.
 * Throws `Divergence` if that does not end. The solvers pass over such inputs, and samples miss
 * the rare ones.
 */
export function reportRunaway(problem: Problem, property: Term, z3: Z3): void {
  try {
    const whole = new Encoding(problem, boundsOf(problem, [property]));
    probe(hasLargeTable(whole) ? unrolled(whole, 1) : whole, property, z3);
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
  }
}

function probe(encoding: Encoding, property: Term, z3: Z3): void {
  const { circuit, values, problem, bounds, dataflow } = encoding;
  const fresh = new FreshValues(values, bounds.maxSize ?? 0);
  const symbolic = new Map(dataflow.inputs.map((input) => [input, fresh.make(input.sort)]));
  /** Where no precondition fails, and some recursion goes deeper than this. */
  const passes = (depth: number): Gate => {
    const interpreter = new Interpreter(values, depth);
    const { results } = interpreter;
    const environment = new Map<Term, Evaluated>();
    for (const [input, value] of symbolic)
      environment.set(input, value ? results.of(value) : results.undefined);
    for (const { variable, value } of dataflow.equations)
      environment.set(variable, interpreter.evaluate(value, environment));
    const evaluate = (term: Term): Evaluated => interpreter.evaluate(term, environment);
    const required = [...dataflow.assumptions, ...dataflow.conditions].map(evaluate);
    const all = [...environment.values(), ...required, evaluate(property)];
    return circuit.all([
      ...fresh.constraints,
      ...required.map((result) => circuit.or(result.exceeded, results.is(true, result))),
      circuit.any(all.map(({ exceeded }) => exceeded)),
    ]);
  };
  const solve = (condition: Gate) => {
    const goal = circuit instanceof TableCircuit ? circuit.exact(condition) : condition;
    const unknowns = unknownsOf([goal]);
    const whenSat = printGetValue(unknowns);
    const { verdict, output } = z3.check(printAssertion(goal), { effort: EFFORT, whenSat });
    return { verdict, model: verdict === 'sat' ? readModel(output, unknowns) : undefined };
  };

  const depth = depthOf(problem);
  const tooDeep = passes(depth);
  const { model } = solve(tooDeep);
  if (!model) return;
  const judge = new Judge(problem);
  const random = new Random(0);
  const sampler = new Sampler(judge, dataflow, random);
  const inputs = problem.variables.map((variable) => {
    const input = symbolic.get(variable);
    return input && concretize(input, model);
  });
  const evaluate = (): true => {
    const sample = sampler.run(styleFor(0, 0, [], random), inputs);
    if (sample?.isPositive) judge.accepts(property, sample.example);
    return true;
  };
  if (sampler.briefly(evaluate)) return;
  // A long run may be honest work on a large input, unless no run ends shortly before the bound.
  const endsLate = circuit.and(passes(Math.floor(depth / 2)), circuit.not(tooDeep));
  if (solve(endsLate).verdict === 'unsat') evaluate();
}
