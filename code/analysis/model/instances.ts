// Shows by real calls that a proof within bounds is about something.

import {
  apply,
  CallStack,
  type CompiledFunction,
  conjunction,
  type Definition,
  Divergence,
  dataflowOf,
  Evaluator,
  freeVariables,
  isApplicationOf,
  isRecursive,
  isStructural,
  not,
  type Outcome,
  type Problem,
  printTerm,
  substitute,
  type Term,
  type Value,
} from '../../../language/index.js';
import { fitsSize } from '../../../solvers/checker/pool/value-maker.js';
import type { SizeBounds } from '../../../sygus-templates/examples/bounds.js';
import type { Execution } from '../../infer/oracle.js';
import { attempt } from '../attempt.js';
import type { CandidateProperty } from '../proposal.js';
import type { FormalModel } from './formal.js';

const MOST_RUNS = 400;
const CALLS_PER_INPUT = 2000;

/**
 * A candidate's instance is an input on which the function returns, and that meets the candidate's guard.
 * For each candidate: nothing if a run within the bounds is one, or else the term that says so of
 * an input, for a solver to satisfy.
 */
export function missingInstances(
  candidates: readonly CandidateProperty[],
  { maxSize = Infinity, maxDepth = Infinity }: SizeBounds,
  runs: readonly Execution[],
  formal: FormalModel,
): (string | null)[] {
  const { problem, model } = formal;
  const evaluator = new Evaluator(new ShallowCalls(maxDepth));
  evaluator.calls.budget = CALLS_PER_INPUT;
  return candidates.map(({ smtlib = 'true', conditions }) => {
    const term = conditions?.instance
      ? problem.parseProperty(conditions.instance)
      : returnsUnderGuard(problem.parseProperty(smtlib), problem);
    const evaluate = evaluator.compile(term, problem.variables);
    const isInstance = ({ row }: Execution): boolean => {
      const inputs = formal.valuesOf(row).slice(0, model.parameters.length);
      const fits = inputs.every((value) => value !== undefined && fitsSize(value, maxSize));
      return fits && attempt(() => evaluate(inputs)) === true;
    };
    return runs.slice(0, MOST_RUNS).some(isInstance) ? null : printTerm(term);
  });
}

/** A guard is a premise, or the denial of a disjunct that speaks of the inputs alone. */
function returnsUnderGuard(property: Term, problem: Problem): Term {
  const { equations } = dataflowOf(problem);
  const calls = new Map<Term, Term>(equations.map(({ variable, value }) => [variable, value]));
  const isOfOutputs = (term: Term): boolean =>
    [...freeVariables(term)].some((one) => calls.has(one));
  const guardsOf = (term: Term): Term[] => {
    const last = term.args[term.args.length - 1];
    if (isApplicationOf(term, '=>')) return [...term.args.slice(0, -1), ...guardsOf(last)];
    if (!isApplicationOf(term, 'or') || !isOfOutputs(term)) return [];
    return term.args.flatMap((one) => (isOfOutputs(one) ? guardsOf(one) : [not(one)]));
  };
  const returns = equations.map(({ value }) => apply('=', [value, value]));
  return substitute(conjunction([...returns, ...guardsOf(property)]), calls);
}

/** Cuts off a recursion no later than the bound on depth does, which leaves some calls uncounted. */
class ShallowCalls extends CallStack {
  private readonly depths = new Map<Definition, number>();

  constructor(private readonly maxDepth: number) {
    super();
  }

  override call(routine: CompiledFunction, args: Value[]): Outcome {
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
