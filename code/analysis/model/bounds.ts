import {
  type Datatype,
  dataflowOf,
  datatypesInside,
  definitionsUsedBy,
  isRecursive,
  isRecursiveSort,
  isStructural,
  type Problem,
  recursesTo,
  subterms,
  type Term,
} from '../../../language/index.js';

/** Commands that set bounds within which a contract is settled in about a second. */
export function boundCommands(problem: Problem): string[] {
  // Whoever sets a bound gets the engine's own default for the other, which leaves room for it.
  if ((problem.maxSize ?? problem.maxDepth) !== undefined) return [];
  return Object.entries(boundsFor(problem)).flatMap(([name, value]) =>
    value === undefined ? [] : `(set-option :max-${name} ${value})`,
  );
}

function boundsFor({ variables, queries }: Problem): { size?: number; depth?: number } {
  const { inputs } = dataflowOf({ variables, queries, assumptions: [] });
  const recursive = [...definitionsUsedBy(...queries)].filter(isRecursive);
  const isStructured = recursive.every(isStructural);
  const collections = inputs.map(({ sort }) => sort).filter(isRecursiveSort) as Datatype[];
  // Each turn that divides by a variable makes a proof several times harder.
  if (collections.length === 0) return { depth: dividesByVariable(queries) ? 4 : 8 };
  const makesOne = variables.some((one) => !inputs.includes(one) && isRecursiveSort(one.sort));
  const count = collections.length;
  const usual = Math.max(3, (makesOne || !isStructured ? 5 : 6) - 2 * (count - 1));
  const size = collections.some(isBranching) ? 3 : usual;
  return { size, depth: isStructured ? undefined : size * count + 1 };
}

function isBranching(root: Datatype): boolean {
  return [...datatypesInside(root)]
    .filter((sort) => recursesTo(sort, sort))
    .flatMap(({ constructors }) => constructors)
    .some(({ fields }) => fields.filter(({ sort }) => isRecursiveSort(sort)).length > 1);
}

function dividesByVariable(queries: readonly Term[]): boolean {
  const bodies = [...definitionsUsedBy(...queries)]
    .filter(({ place }) => place)
    .map(({ body }) => body);
  return [...subterms(...queries, ...bodies)].some((term) => {
    const name =
      term.kind === 'call' ? term.definition.name : term.kind === 'operator' && term.operator.name;
    return /^(remainder|mod|(\w+-)?div)$/.test(name || '') && term.args[1]?.kind !== 'literal';
  });
}
