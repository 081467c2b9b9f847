import { type Dataflow, dataflowOf } from './dataflow.js';
import { Domain } from './domain.js';
import type { Problem } from './problem.js';
import type { Example } from './value.js';

/** Up to this many choices of the hidden values are tried one by one. */
const FEW = 256;

/**
 * How a problem's queries are tried on given visible values: choose the `inputs`, which are hidden,
 * compute the other hidden variables, and check the `conditions`. A choice that passes is a witness.
 */
export interface Hiding extends Dataflow {
  /** Every choice of the inputs that might be a witness, if they are few. */
  readonly choices?: readonly Example[];
}

const known = new WeakMap<Problem, Hiding>();

export function hidingOf(posed: Problem): Hiding {
  const problem = posed.primal ?? posed;
  let hiding = known.get(problem);
  if (!hiding) {
    const { hidden, assumptions, queries } = problem;
    const flow = dataflowOf({ variables: hidden, assumptions: [], queries });
    const domain = new Domain(hidden.length > 0 ? [...assumptions, ...queries] : []);
    const isFew = domain.size(flow.inputs) <= FEW;
    hiding = { ...flow, choices: isFew ? domain.list(flow.inputs) : undefined };
    known.set(problem, hiding);
  }
  return hiding;
}
