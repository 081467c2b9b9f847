import type { Sexp } from '../../../../language/print/sexp.js';
import { and, compare, equals, isCall, lengthOf, literalOf } from '../logic/terms.js';
import { change, changeAt } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { type PartKey, partOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { HOLE, hasHoles, NEVER, NUMBER } from '../types/types.js';
import { cast, convert } from './conversions.js';
import { needIndex } from './limits.js';
import {
  gathered,
  type ListValue,
  spread,
  typeFor,
  widenedList,
  withHole,
  withoutHole,
} from './lists.js';
import { constantValue, construct } from './variants.js';

/** The element of a list or the code unit of a string, and the test that there is one. */
export function nthOf(list: Sexp, index: Sexp, path: Path): { term: Sexp; present?: Sexp } {
  let [rest, skip] = [list, literalOf(index) ?? -1n];
  for (; skip > 0n && isCall(rest, 'cons'); skip--) rest = rest[2];
  if (skip === 0n && (isCall(rest, 'cons') || isCall(rest, 'only'))) return { term: rest[1] };
  const term = path.facts.simplest(['nth', list, index]);
  const present = ['has-index', list, index];
  return path.knows(present) ? { term } : { term, present };
}

export function elementAt(given: ListValue, at: Sexp, path: Path): SymValue {
  const { unit } = path;
  const type = withoutHole(given.type.element, path);
  if (type === NEVER) return constantValue(undefined, unit);
  const list = path.share(given) as ListValue;
  const index = path.share({ term: at, type: NUMBER }).term;
  const { term, present = 'true' } = nthOf(list.term, index, path);
  const there = cast({ term, type: list.type.element }, type, { unit });

  const isThere = and(present, there.test);
  return {
    term: there.term as Sexp,
    type,
    present: isThere === 'true' ? undefined : isThere,
    reference: partOf(list, type, spotAt(index)),
  };
}

function spotAt(index: Sexp): PartKey {
  return {
    key: index,
    put: (whole, part, path) => withElement(whole as ListValue, index, part, path),
  };
}

/** The list with another element at an index that it has. */
function withElement(list: ListValue, index: Sexp, value: SymValue, path: Path): SymValue {
  const { term, type } = widenedList(list, typeFor([value], list.type.element, path), path);
  return { term: ['replace-at', term, index, convert(value, type.element, path).term], type };
}

export function setElement(list: ListValue, at: Sexp, value: SymValue, path: Path): SymValue {
  const index = path.share({ term: at, type: NUMBER }).term;
  const length = lengthOf(list.term);
  const finish = (next: SymValue): SymValue => changeAt(path, list, next, value, spotAt(index));
  const filling = [...path.slots.values()].find(
    ({ reference, size }) => size && reference === list.reference,
  ) as ListValue | undefined;
  if (filling && path.knows(equals(index, lengthOf(filling.term)))) {
    const longer = gathered([spread(filling), value], path, filling.type.element);
    return change(path, list, { ...longer, size: filling.size }, [value.reference]);
  }
  if (path.knows(['has-index', list.term, index]))
    return finish(withElement(list, index, value, path));
  // An array that starts empty is often filled out of order.
  const isSparse = hasHoles(list.type) || list.type.element === NEVER;
  if (isSparse) needIndex(index, path);
  if (path.knows(equals(index, length)))
    return finish(gathered([spread(list), value], path, list.type.element));
  const held = typeFor([value], list.type.element, path);
  const { term, type } = widenedList(list, isSparse ? withHole(held, path) : held, path);
  const item = convert(value, type.element, path).term;
  path.need(
    and(compare('>=', index, '0'), isSparse ? 'true' : compare('<=', index, length)),
    'gap',
  );
  const hole = isSparse ? [construct(type.element, HOLE, [], path.unit).term] : [];
  return finish({ term: [isSparse ? 'put-far' : 'put', term, index, item, ...hole], type });
}
