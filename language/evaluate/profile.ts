import { memoized } from '../collections.js';
import { type Definition, isApplicationOf, type Term } from '../core/term.js';
import { isRecursive, recursionGroup, subterms } from '../core/traverse.js';

/** What one call of a function costs, apart from the counted calls that it makes. */
export interface Profile {
  /** Whether its calls go through the `CallStack`, which counts them and can put them off. */
  readonly isCounted: boolean;
  /** Whether one call can repeat another, so that results are worth keeping. */
  readonly branches: boolean;
  readonly steps: number;
  readonly height: number;
}

/** Functions that each call the last one twice take exponential time without any recursion. */
const MOST_UNCOUNTED_STEPS = 10_000;

const COSTLY_NESTING = 3;

export const profileOf = memoized((definition: Definition): Profile => {
  const cost = costOf(definition.body);
  const isCounted =
    isRecursive(definition) || cost.steps > MOST_UNCOUNTED_STEPS || isCostlyMeasure(definition);
  const branches = isRecursive(definition)
    ? recursiveCalls(definition.body, recursionGroup(definition)) > 1
    : isCounted;
  return { ...cost, isCounted, branches };
});

/** Property after property asks for the same distance, say, which takes a loop in a loop over an array. */
function isCostlyMeasure(definition: Definition): boolean {
  return definition.sort.kind === 'int' && nestingOf(definition) >= COSTLY_NESTING;
}

/** How many recursions a call can run inside each other. */
const nestingOf = memoized((definition: Definition): number => {
  const group = recursionGroup(definition);
  let nesting = 0;
  for (const term of subterms(definition.body))
    if (term.kind === 'call' && !group.has(term.definition))
      nesting = Math.max(nesting, nestingOf(term.definition));
  return nesting + Number(isRecursive(definition));
});

function costOf(term: Term): { steps: number; height: number } {
  const parts = term.args.map(costOf);
  if (term.kind === 'call' && !isRecursive(term.definition)) {
    const callee = profileOf(term.definition);
    if (!callee.isCounted) parts.push(callee);
  }
  return {
    steps: parts.reduce((sum, { steps }) => sum + steps, 1),
    height: 1 + parts.reduce((most, { height }) => Math.max(most, height), 0),
  };
}

/** The most calls into `group` that one evaluation of the term can make directly. */
function recursiveCalls(term: Term, group: ReadonlySet<Definition>): number {
  const counts = term.args.map((arg) => recursiveCalls(arg, group));
  if (term.kind === 'match' || isApplicationOf(term, 'ite')) {
    return counts[0] + Math.max(...counts.slice(1));
  }
  if (term.kind === 'forall' || term.kind === 'exists' || term.kind === 'each')
    return counts[0] + 2 * counts[1];
  const own = term.kind === 'call' && group.has(term.definition) ? 1 : 0;
  return counts.reduce((sum, count) => sum + count, own);
}
