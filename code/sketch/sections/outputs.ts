import {
  between,
  cartesian,
  dataflowOf,
  INT,
  Judge,
  type Outcome,
  type ParsedProblem,
  unlessFaulty,
} from '../../../language/index.js';
import type { IntRange } from '../syntax/ranges.js';

const MOST_INPUTS = 4096;
const MOST_CALLS = 200_000;

/**
 * The outputs that no run takes out of the range of the `int` examples. Only those may be confined
 * to it as well, since a run that leaves it is a positive example all the same.
 */
export function outputsWithin({ low, high }: IntRange, problem: ParsedProblem): string[] {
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
  const numbers = () => between(Number(low), Number(high));
  const runs = cartesian(
    inputs.map(({ sort }): Outcome[] => (sort === INT ? numbers() : [false, true])),
  );
  /** Makes one run, and says whether to go on. */
  const tryRun = (run: readonly Outcome[]): boolean => {
    const values = problem.variables.map((variable) => run[inputs.indexOf(variable)]);
    for (const { variable, value } of equations) {
      const result = judge.evaluate(value, values);
      values[problem.variables.indexOf(variable)] = result;
      if (variable.sort === INT && (Number(result) < low || Number(result) > high))
        within.delete(variable);
    }
    return within.size > 0 && judge.evaluator.calls.made <= MOST_CALLS;
  };
  return unlessFaulty(() => runs.every(tryRun)) ? [...within].map(({ name }) => name) : [];
}
