import {
  dataflowOf,
  Judge,
  type Outcome,
  type ParsedProblem,
  ProblemError,
} from '../../../language/index.js';
import type { Range } from '../syntax/ranges.js';

const MOST_INPUTS = 4096;
const MOST_CALLS = 200_000;

/**
 * The outputs that no run takes out of the range of the `int` examples. Only those may be confined
 * to it as well, since a run that leaves it is a positive example all the same.
 */
export function outputsWithin({ low, high }: Range, problem: ParsedProblem): string[] {
  const { inputs, equations } = dataflowOf(problem);
  const sizes = inputs.map(({ sort }) =>
    sort.kind === 'bool' ? 2 : sort.kind === 'int' ? Number(high - low) + 1 : Infinity,
  );
  const count = sizes.reduce((product, size) => product * size, 1);
  const isModest = [low, high].every((end) => Number.isSafeInteger(Number(end)));
  if (count > MOST_INPUTS || !isModest || problem.generated.length > 0) return [];
  const judge = new Judge(problem);
  const within = new Set(
    equations.map(({ variable }) => variable).filter(({ sort }) => sort.kind === 'int'),
  );
  try {
    for (let run = 0; run < count && within.size > 0; run++) {
      const values: Outcome[] = [];
      let rest = run;
      for (const [i, input] of inputs.entries()) {
        const digit = rest % sizes[i];
        values[problem.variables.indexOf(input)] =
          input.sort.kind === 'bool' ? digit === 1 : Number(low) + digit;
        rest = Math.floor(rest / sizes[i]);
      }
      for (const { variable, value } of equations) {
        const result = judge.evaluate(value, values);
        values[problem.variables.indexOf(variable)] = result;
        if (variable.sort.kind === 'int' && (Number(result) < low || Number(result) > high))
          within.delete(variable);
      }
      if (judge.evaluator.calls.made > MOST_CALLS) return [];
    }
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
  return [...within].map(({ name }) => name);
}
