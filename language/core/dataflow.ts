import type { Problem } from './problem.js';
import { isApplicationOf, type Term, type Variable } from './term.js';
import { conjunctsOf, freeVariables } from './traverse.js';

/** A variable that an equation gives in terms of others. */
export interface Equation {
  readonly variable: Variable;
  readonly value: Term;
  /** An assumed equation holds in every example; a query's, only in the positive ones. */
  readonly assumed: boolean;
}

/** How to run a problem forwards: choose the inputs, compute the rest, check the conditions. */
export interface Dataflow {
  readonly inputs: readonly Variable[];
  /** Each mentions only inputs and the variables of earlier equations. */
  readonly equations: readonly Equation[];
  /** The conjuncts of the assumptions and of the queries that are not among the equations. */
  readonly assumptions: readonly Term[];
  readonly conditions: readonly Term[];
}

/** Finds the outputs: those of `variables` with a conjunct `(= variable term)` that closes no cycle. */
export function dataflowOf(
  problem: Pick<Problem, 'variables' | 'assumptions' | 'queries'>,
): Dataflow {
  const defined = new Map<Variable, Equation>();
  const dependsOn = (term: Term, target: Variable, seen = new Set<Variable>()): boolean =>
    [...freeVariables(term)].some((used) => {
      if (used === target) return true;
      const equation = seen.has(used) ? undefined : defined.get(used);
      seen.add(used);
      return equation !== undefined && dependsOn(equation.value, target, seen);
    });
  const defines = (conjunct: Term, assumed: boolean): boolean => {
    if (!isApplicationOf(conjunct, '=') || conjunct.args.length !== 2) return false;
    return [conjunct.args, conjunct.args.toReversed()].some(([variable, value]) => {
      if (variable.kind !== 'variable' || defined.has(variable)) return false;
      if (!problem.variables.includes(variable) || dependsOn(value, variable)) return false;
      defined.set(variable, { variable, value, assumed });
      return true;
    });
  };
  const assumptions = problem.assumptions.flatMap(conjunctsOf).filter((c) => !defines(c, true));
  const conditions = problem.queries.flatMap(conjunctsOf).filter((c) => !defines(c, false));

  const equations = new Set<Equation>();
  const schedule = (variable: Variable): void => {
    const equation = defined.get(variable);
    if (!equation || equations.has(equation)) return;
    freeVariables(equation.value).forEach(schedule);
    equations.add(equation);
  };
  problem.variables.forEach(schedule);
  const inputs = problem.variables.filter((variable) => !defined.has(variable));
  return { inputs, equations: [...equations], assumptions, conditions };
}
