import {
  type Definition,
  definitionsUsedBy,
  isRecursive,
  listConstructors,
  mayRunAway,
  type Sort,
  type Term,
} from '../../../language/index.js';

const isScalar = ({ kind }: Sort): boolean => kind !== 'data';

/** The functions that look like dynamic programming: they loop, and take two lists of scalars, and any scalars, to a scalar. */
export function dynamicProgrammesIn(terms: readonly Term[]): Definition[] {
  return [...definitionsUsedBy(...terms)].filter((definition) => {
    const { parameters, sort, body } = definition;
    const lists = parameters.filter((own) => !isScalar(own.sort));
    return (
      isScalar(sort) &&
      lists.length === 2 &&
      lists.every((own) => isScalar(listConstructors(own.sort)?.cons.fields[0].sort ?? own.sort)) &&
      !isRecursive(definition) &&
      mayRunAway(body)
    );
  });
}
