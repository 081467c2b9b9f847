// An array whose length is a small constant is handled item by item, with no recursion on a list.
import type { Sexp } from '../../../language/print/sexp.js';
import { equals, lengthOf, listOf, numeral } from '../../frontend/model/logic/terms.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN, type ListType, NUMBER, type Type } from '../../frontend/model/types/types.js';
import { nthOf } from '../../frontend/model/values/elements.js';

export const MOST_ITEMS = 64;

/** The value of an integer that is known to be one small constant. */
export function countOf(term: Sexp, path: Path): number | undefined {
  const count = path.facts.most(term, '0');
  return count >= 0 && count <= MOST_ITEMS && path.knows(equals(term, numeral(count)))
    ? count
    : undefined;
}

/** Nothing unless the value is such an array, of integers or bits. */
export function itemsOf({ term, type }: SymValue, path: Path): Sexp[] | undefined {
  const count = hasScalars(type) ? countOf(lengthOf(term), path) : undefined;
  return count === undefined ? undefined : firstItems(term, count, path);
}

export function firstItems(array: Sexp, count: number, path: Path): Sexp[] {
  return Array.from({ length: count }, (_, i) => nthOf(array, `${i}`, path).term);
}

/** The array of these integers or bits, which later code can read back. */
export function fromItems(terms: readonly Sexp[], type: ListType, path: Path): SymValue {
  const items = terms.map((term) => path.name({ term, type: type.element }, 'item').term);
  const array = path.name({ term: listOf(items, path.unit.sortOf(type)), type }, 'array');
  path.assume(equals(lengthOf(array.term), `${items.length}`));
  for (const [i, item] of items.entries())
    path.facts = path.facts.equating(['nth', array.term, `${i}`], item);
  return array;
}

export function hasScalars(type: Type): type is ListType {
  return type.kind === 'array' && (type.element === NUMBER || type.element === BOOLEAN);
}
