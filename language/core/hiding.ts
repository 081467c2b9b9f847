import { memoized } from '../collections.js';
import { type Dataflow, dataflowOf } from './dataflow.js';
import { Domain, LONGEST_LIST, type Range } from './domain.js';
import { type Problem, visiblePart } from './problem.js';
import { isRecursiveSort, listConstructors } from './sort.js';
import { mayRunAway } from './structural.js';
import type { Variable } from './term.js';
import { definitionsUsedBy, termSize } from './traverse.js';
import type { Example } from './value.js';

/** Up to this many choices of the hidden values are tried one by one. */
const FEW = 256;
/** Or fewer, where each is a copy of a loop: their number times the size of its code. */
const MOST_CODE = 30_000;

/**
 * How a problem's queries are tried on given visible values: choose the `inputs`, which are hidden,
 * compute the other hidden variables, and check the `conditions`. A choice that passes is a witness.
 */
export interface Hiding extends Dataflow {
  readonly domain: Domain;
  /** Every choice of the inputs that might be a witness, if they are few. */
  readonly choices?: readonly Example[];
  /** The lengths of each hidden list that is assumed to be short. It needs no bound. */
  readonly lengths: ReadonlyMap<Variable, Range>;
}

export function hidingOf(posed: Problem): Hiding {
  return analyse(posed.primal ?? posed);
}

/** Whether the problem has hidden variables or seeks implicants, and its examples are finitely many. */
export function hasFiniteChoices(posed: Problem): boolean {
  const problem = posed.primal ?? posed;
  const { variables, hidden, assumptions, goal } = problem;
  return (
    (hidden.length > 0 || goal === 'implicants') &&
    !variables.some(({ sort }) => isRecursiveSort(sort) || sort.kind === 'bitvec') &&
    new Domain(assumptions).size(visiblePart(problem, variables)) < Infinity
  );
}

const analyse = memoized(({ hidden, assumptions, queries }: Problem): Hiding => {
  const flow = dataflowOf({ variables: hidden, assumptions: [], queries });
  const domain = new Domain(hidden.length > 0 ? [...assumptions, ...queries] : [], hidden);
  const lengths = hidden.flatMap((list) => {
    const element = listConstructors(list.sort)?.cons.fields[0].sort;
    const range = domain.rangeOf(list);
    const isConfined = element && !isRecursiveSort(element) && range && range.high <= LONGEST_LIST;
    return isConfined ? [[list, range] as const] : [];
  });
  const loops = hidden.length > 0 ? [...definitionsUsedBy(...queries.filter(mayRunAway))] : [];
  const size = loops.reduce((sum, { body }) => sum + termSize(body), 0);
  const most = Math.max(1, Math.min(FEW, MOST_CODE / size));
  const choices = domain.size(flow.inputs) <= most ? domain.list(flow.inputs) : undefined;
  return { ...flow, domain, lengths: new Map(lengths), choices };
});
