import {
  type Datatype,
  datatypesInside,
  hidingOf,
  isRecursiveSort,
  mayRunAway,
  type Problem,
  recursesTo,
  ruleBodies,
  type Term,
} from '../../language/index.js';
import type { Bounds } from '../../language/result.js';

/** The limits within which examples are encoded. Each is absent if the problem does not need it. */
export type SizeBounds = Pick<Bounds, 'maxSize' | 'maxDepth'>;

const LIST_SIZE = 10;
const TREE_SIZE = 4;
const DEPTH = 12;

/** `extra` is any formula that will be asked about besides those of the problem. */
export function boundsOf(problem: Problem, extra: readonly Term[] = []): SizeBounds {
  const { lengths } = hidingOf(problem);
  const sorts = problem.variables
    .filter((one) => !lengths.has(one))
    .map(({ sort }) => sort)
    .filter(isRecursiveSort) as Datatype[];
  const areLists = problem.generated.length === 0 && sorts.every(isListLike);
  const maxSize = problem.maxSize ?? (areLists ? LIST_SIZE : TREE_SIZE);
  const needsDepth = [...termsOf(problem), ...extra].some(mayRunAway);
  const maxDepth = depthOf(problem);
  return { ...(sorts.length > 0 && { maxSize }), ...(needsDepth && { maxDepth }) };
}

/** By default, a loop over the indices of a list has room to reach its end. */
export function depthOf({ maxDepth, maxSize = 0 }: SizeBounds): number {
  return maxDepth ?? Math.max(DEPTH, maxSize + 2);
}

export function termsOf({ assumptions, queries, known, grammar }: Problem): Term[] {
  const bodies = ruleBodies(grammar.nonterminals);
  return [...assumptions, ...queries, ...known.map(({ term }) => term), ...bodies];
}

/** Whether values grow in one direction only: no node has two parts that can be large. */
function isListLike(sort: Datatype): boolean {
  return [...datatypesInside(sort)]
    .filter((inner) => recursesTo(inner, inner))
    .flatMap(({ constructors }) => constructors)
    .every(({ fields }) => fields.filter((field) => isRecursiveSort(field.sort)).length <= 1);
}
