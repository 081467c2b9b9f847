import { dataflowOf } from '../core/dataflow.js';
import type { Problem } from '../core/problem.js';
import type { Term, Variable } from '../core/term.js';
import { conjunctsOf, freeVariables } from '../core/traverse.js';

/** What a run must meet for the properties to speak of it. */
export interface Premise {
  readonly term: Term;
  /** Generators' recipes. The premise is that some values of them satisfy it. */
  readonly hidden: readonly Variable[];
  readonly isAboutOutputs: boolean;
}

/** The assumptions, and those conjuncts of the queries that compute no output. */
export function premisesOf(problem: Problem, outputs: readonly Variable[]): Premise[] {
  const { conditions } = dataflowOf({ ...problem, assumptions: [] });
  const recipes = problem.generated.map(({ recipe }) => recipe);
  return [...problem.assumptions.flatMap(conjunctsOf), ...conditions].map((term) => {
    const used = freeVariables(term);
    return {
      term,
      hidden: recipes.filter((recipe) => used.has(recipe)),
      isAboutOutputs: outputs.some((output) => used.has(output)),
    };
  });
}
