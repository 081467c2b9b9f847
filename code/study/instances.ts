// Shows by real calls that a proof within bounds is about something.
import {
  CallStack,
  type Definition,
  Divergence,
  Evaluator,
  isRecursive,
  isStructural,
  type Outcome,
  ProblemError,
  type Routine,
  sameValues,
  type Value,
} from '../../language/index.js';
import { fitsSize } from '../../solvers/checker/pool/value-maker.js';
import type { Bounds } from '../../sygus-templates/examples/bounds.js';
import { returns, type Trial } from '../search/specimen.js';
import type { Formal } from './formal.js';

const MOST_TRIALS = 400;
const MOST_OUTPUTS = 3;
const CALLS_PER_INPUT = 2000;

/**
 * For each term, whether it is true of the arguments of some trial within the bounds, together with
 * the outputs of any trial. One that is not may still be true of inputs that a solver would find.
 */
export function haveInstances(
  terms: readonly string[],
  { maxSize = Infinity, maxDepth = Infinity }: Bounds,
  trials: readonly Trial[],
  formal: Formal,
): boolean[] {
  const { problem, model } = formal;
  const { length } = model.parameters;
  const some = trials.slice(0, MOST_TRIALS);
  const outputs: Outcome[][] = [];
  for (const { row } of some.filter(returns)) {
    const own = formal.valuesOf(row).slice(length);
    if (!outputs.some((other) => sameValues(other, own))) outputs.push(own);
    if (outputs.length === MOST_OUTPUTS) break;
  }
  const evaluator = new Evaluator(new ShallowCalls(maxDepth));
  evaluator.calls.budget = CALLS_PER_INPUT;
  return terms.map((text) => {
    const run = evaluator.compile(problem.parseProperty(text), problem.variables);
    return some.some(({ row }) => {
      const inputs = formal.valuesOf(row).slice(0, length);
      if (!inputs.every((value) => value !== undefined && fitsSize(value, maxSize))) return false;
      try {
        return outputs.some((own) => run([...inputs, ...own]) === true);
      } catch (error) {
        if (error instanceof ProblemError) return false;
        throw error;
      }
    });
  });
}

/** Cuts off a recursion no later than the bound on depth does, which leaves some calls uncounted. */
class ShallowCalls extends CallStack {
  private readonly depths = new Map<Definition, number>();

  constructor(private readonly maxDepth: number) {
    super();
  }

  override call(routine: Routine, args: Value[]): Outcome {
    const { definition, results } = routine;
    // A result that has been kept would hide how deep its call went.
    results.clear();
    if (!isRecursive(definition) || isStructural(definition)) return super.call(routine, args);
    const depth = this.depths.get(definition) ?? 0;
    if (depth > this.maxDepth) throw new Divergence({ definition, args }, 'a higher bound');
    this.depths.set(definition, depth + 1);
    try {
      return super.call(routine, args);
    } finally {
      this.depths.set(definition, depth);
    }
  }
}
