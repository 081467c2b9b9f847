import {
  construct,
  type Example,
  isRecursiveSort,
  mayRunAway,
  type Problem,
  type Sort,
  type Value,
} from '../../../language/index.js';

const LARGEST_DOMAIN = 2 ** 16;

/** Whether the examples are few enough to list them all. */
export function hasSmallDomain({ variables, mayDiverge, assumptions, queries }: Problem): boolean {
  // A run that is given up may be a long one, so the list could miss an example.
  if (mayDiverge && [...assumptions, ...queries].some(mayRunAway)) return false;
  return domainSize(variables.map(({ sort }) => sort)) <= LARGEST_DOMAIN;
}

/** How many values the sorts have together, as a float. */
function domainSize(sorts: readonly Sort[]): number {
  return sorts.reduce((product, sort) => product * sizeOf(sort), 1);
}

function sizeOf(sort: Sort): number {
  if (sort.kind === 'int' || isRecursiveSort(sort)) return Infinity;
  if (sort.kind !== 'data') return sort.kind === 'bitvec' ? 2 ** sort.width : 2;
  return sort.constructors.reduce(
    (sum, { fields }) => sum + domainSize(fields.map((f) => f.sort)),
    0,
  );
}

/** Every assignment of values to finite sorts. */
export function wholeDomain(sorts: readonly Sort[]): Example[] {
  return sorts.reduce<Example[]>(
    (prefixes, sort) => {
      const values = valuesOf(sort);
      return prefixes.flatMap((prefix) => values.map((value) => [...prefix, value]));
    },
    [[]],
  );
}

function valuesOf(sort: Sort): Value[] {
  if (sort.kind === 'bool') return [false, true];
  if (sort.kind !== 'data') return Array.from({ length: sizeOf(sort) }, (_, value) => value);
  return sort.constructors.flatMap((tag) =>
    wholeDomain(tag.fields.map((field) => field.sort)).map((fields) => construct(tag, fields)),
  );
}
