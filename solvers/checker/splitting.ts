import {
  datatypesInside,
  type Example,
  recursesTo,
  shrinkingParameters,
  subterms,
  type Variable,
} from '../../language/index.js';
import type { Gate } from '../../sygus-templates/circuit/gate.js';
import type { Model } from '../../sygus-templates/circuit/model.js';
import { Encoding, type SymbolicExample } from '../../sygus-templates/encoding.js';
import { type Answer, mapFound, NONE } from '../solver.js';

/** A search for an example, in whichever encoding of the problem it is given. */
export type Goal = (encoding: Encoding) => { example: SymbolicExample; goal: Gate };

/** What a goal may cost before it is split. */
const EFFORT = 3_000_000;

/**
 * Decides a hard goal one length of a list at a time. With the length fixed, branches no longer
 * merge, and calls on equal parts become one gate, so the cases together are often far easier.
 */
export function solveBySplitting(
  whole: Encoding,
  goalIn: Goal,
  satisfy: (goal: Gate, effort?: number) => Answer<Model>,
): Answer<Example> {
  const { lists, takenApart } = splittable(whole);
  /** Where one case had to be split further, so will the others. Two lists are often compared. */
  let leastSplits = 0;
  const solve = (sizes: ReadonlyMap<Variable, number>): Answer<Example> => {
    const next = lists[sizes.size];
    if (sizes.size >= leastSplits) {
      const encoding = sizes.size === 0 ? whole : new Encoding(whole.problem, whole.bounds, sizes);
      const { example, goal } = goalIn(encoding);
      const answer = satisfy(goal, next ? EFFORT * 4 ** sizes.size : undefined);
      if (answer.kind !== 'unknown' || !next)
        return mapFound(answer, (model) => example.decode(model));
      leastSplits = Math.max(sizes.size + 1, Math.min(takenApart, 2));
    }
    for (let size = 0; size <= (whole.bounds.maxSize ?? 0); size++) {
      const answer = solve(new Map([...sizes, [next, size]]));
      if (answer.kind !== 'none') return answer;
    }
    return NONE;
  };
  return solve(new Map());
}

/** The inputs that are chains of nodes, those that the program takes apart first. */
function splittable({ dataflow }: Encoding): { lists: Variable[]; takenApart: number } {
  const isChain = ({ sort }: Variable): boolean =>
    sort.kind === 'data' &&
    recursesTo(sort, sort) &&
    [...datatypesInside(sort)].every((inner) => inner === sort || !recursesTo(inner, sort)) &&
    sort.constructors.every(
      ({ fields }) => fields.filter((field) => field.sort === sort).length <= 1,
    );
  const takenApart = [...subterms(...dataflow.equations.map(({ value }) => value))].flatMap(
    (term) =>
      term.kind === 'call'
        ? shrinkingParameters(term.definition).map((position) => term.args[position])
        : [],
  );
  const chains = dataflow.inputs.filter(isChain);
  const first = chains.filter((chain) => takenApart.includes(chain));
  return { lists: [...new Set([...first, ...chains])], takenApart: first.length };
}
