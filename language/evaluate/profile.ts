import { type Definition, isApplicationOf, type Term } from '../core/term.js';
import { isRecursive, recursionGroup, subterms } from '../core/traverse.js';

/** What one call of a function costs, apart from the metered calls that it makes. */
export interface Profile {
  /** Whether its calls go through the `CallStack`, which counts them and can put them off. */
  readonly isMetered: boolean;
  /** Whether one call can repeat another, so that results are worth keeping. */
  readonly branches: boolean;
  readonly steps: number;
  readonly height: number;
}

/** Functions that each call the last one twice take exponential time without any recursion. */
const MOST_UNMETERED_STEPS = 10_000;

const COSTLY_NESTING = 3;

const profiles = new WeakMap<Definition, Profile>();
const nestings = new WeakMap<Definition, number>();

export function profileOf(definition: Definition): Profile {
  let profile = profiles.get(definition);
  if (!profile) {
    const cost = costOf(definition.body);
    const isMetered =
      isRecursive(definition) || cost.steps > MOST_UNMETERED_STEPS || isCostlyMeasure(definition);
    const branches = isRecursive(definition)
      ? recursiveCalls(definition.body, recursionGroup(definition)) > 1
      : isMetered;
    profile = { ...cost, isMetered, branches };
    profiles.set(definition, profile);
  }
  return profile;
}

/** Property after property asks for the same distance, say, which takes a loop in a loop over an array. */
function isCostlyMeasure(definition: Definition): boolean {
  return definition.sort.kind === 'int' && nestingOf(definition) >= COSTLY_NESTING;
}

/** How many recursions a call can run inside each other. */
function nestingOf(definition: Definition): number {
  let nesting = nestings.get(definition);
  if (nesting === undefined) {
    const group = recursionGroup(definition);
    nesting = 0;
    for (const term of subterms(definition.body))
      if (term.kind === 'call' && !group.has(term.definition))
        nesting = Math.max(nesting, nestingOf(term.definition));
    nesting += Number(isRecursive(definition));
    nestings.set(definition, nesting);
  }
  return nesting;
}

function costOf(term: Term): { steps: number; height: number } {
  const parts = term.args.map(costOf);
  if (term.kind === 'call' && !isRecursive(term.definition)) {
    const callee = profileOf(term.definition);
    if (!callee.isMetered) parts.push(callee);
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
