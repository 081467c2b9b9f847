import {
  Domain,
  dataflowOf,
  type Integer,
  Judge,
  type Outcome,
  type ParsedProblem,
  unlessFaulty,
} from '../../../language/index.js';
import type { IntRange } from '../syntax/ranges.js';

const MOST_INPUTS = 2 ** 16;
const MOST_CALLS = 200_000;

/**
 * The ranges to which outputs may be confined. A run that leaves the range of an output's examples
 * is a positive example all the same, so then the range grows to hold it, or else is dropped.
 */
export function outputsWithin(
  ranges: ReadonlyMap<string, IntRange>,
  problem: ParsedProblem,
  mayGrow: boolean,
): Map<string, IntRange> {
  const { inputs, equations } = dataflowOf(problem);
  const domain = new Domain([
    ...problem.assumptions,
    ...(problem.hidden.length > 0 ? problem.queries : []),
  ]);
  if (domain.size(inputs) > MOST_INPUTS || problem.generated.length > 0) return new Map();
  const judge = new Judge(problem);
  const within = new Map(
    [...ranges].filter(([name]) => equations.some(({ variable }) => variable.name === name)),
  );
  /** Makes one run, and says whether to go on. */
  const tryRun = (run: readonly Outcome[]): boolean => {
    const values = problem.variables.map((variable) => run[inputs.indexOf(variable)]);
    for (const { variable, value } of equations) {
      const result = judge.evaluate(value, values);
      values[problem.variables.indexOf(variable)] = result;
      const range = within.get(variable.name);
      if (!range || result === undefined) continue;
      const output = BigInt(result as Integer);
      if (output >= range.low && output <= range.high) continue;
      if (!mayGrow) within.delete(variable.name);
      else within.set(variable.name, { ...range, [output < range.low ? 'low' : 'high']: output });
    }
    return within.size > 0 && judge.evaluator.calls.made <= MOST_CALLS;
  };
  return unlessFaulty(() => domain.list(inputs).every(tryRun)) ? within : new Map();
}
