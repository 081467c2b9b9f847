// An array of Sketch is a value: it is never changed in place, though a struct inside it may be.
import type { Sexp } from '../../../language/print/sexp.js';
import {
  add,
  and,
  append,
  compare,
  drop,
  equals,
  isCall,
  lengthOf,
  listOf,
  literalOf,
  matchList,
  minus,
  nil,
  plus,
  subtract,
} from '../../frontend/model/logic/terms.js';
import type { Path } from '../../frontend/model/state/path.js';
import {
  contentOf,
  holding,
  partOf,
  type Reference,
} from '../../frontend/model/state/references.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import {
  holdsMutable,
  type ListType,
  NUMBER,
  type Type,
} from '../../frontend/model/types/types.js';
import { nthOf } from '../../frontend/model/values/elements.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import { countOf, fromItems, hasScalars, itemsOf, MOST_ITEMS } from './items.js';
import type { Types } from './types.js';

/** The facts know `(FILLER array)` if all the elements are that. */
const FILLER = '#filler';
const LONGEST_REST = 8;

export function elementTypeOf({ type }: { readonly type: Type }, at: Token, types: Types): Type {
  return type.kind === 'array'
    ? type.element
    : fail(at, 'sort', `expected an array, but this is ${types.show(type)}`);
}

export function arrayOf(items: readonly SymValue[], type: Type, path: Path): SymValue {
  const terms = items.map(({ term }) => term);
  if (hasScalars(type) && terms.length <= MOST_ITEMS) return fromItems(terms, type, path);
  const held = items.map(({ reference }) => reference);
  return made(listOf(terms, path.unit.sortOf(type)), type, `${items.length}`, held, path);
}

/**
 * The value as an array of this type and length. As in Sketch, a shorter one is filled with zeros,
 * a longer one is an error, and what is no array counts as an array of one.
 */
export function padded(
  given: SymValue | undefined,
  type: ListType,
  length: Sexp,
  at: Token,
  types: Types,
  path: Path,
): SymValue {
  if (type.element.kind === 'array') notTranslated(at, 'copying an array of several dimensions');
  const isSingle = given && given.type.kind !== 'array';
  const value = isSingle
    ? arrayOf([types.coerce(given, type.element, at)], type, path)
    : types.coerce(given ?? { term: nil(path.unit.sortOf(type)), type }, type, at);
  const own = lengthOf(value.term);
  if (path.knows(equals(own, length))) return value;
  path.need(compare('<=', own, length), 'throw');
  const zero = types.zero(type.element).term;
  const [items, count] = [itemsOf(value, path), countOf(length, path)];
  const zeros = ['replicate', subtract(length, own), zero];
  const array =
    items && count
      ? fromItems([...items, ...Array(count).fill(zero)].slice(0, count), type, path)
      : made(append(value.term, zeros), type, length, [contentOf(value)], path);
  if (own === '0') path.facts = path.facts.equating([FILLER, array.term], zero);
  return array;
}

export function elementAt(array: SymValue, index: Sexp, path: Path): SymValue {
  const { element } = array.type as ListType;
  path.need(['has-index', array.term, index], 'throw');
  const put = (whole: SymValue, part: SymValue): SymValue => ({
    term: ['replace-at', whole.term, index, part.term],
    type: whole.type,
  });
  const reference = partOf(array, element, { key: index, put });
  return { term: nthOf(array.term, index, path).term, type: element, reference };
}

export function withElement(array: SymValue, index: Sexp, item: SymValue, path: Path): SymValue {
  path.need(['has-index', array.term, index], 'throw');
  const position = literalOf(index);
  const items = position === undefined ? undefined : itemsOf(array, path);
  if (items?.[Number(position)])
    return fromItems(items.with(Number(position), item.term), array.type as ListType, path);
  const term = ['replace-at', array.term, index, item.term];
  return made(term, array.type, lengthOf(array.term), [contentOf(array), item.reference], path);
}

export function sliceOf(array: SymValue, start: Sexp, length: Sexp, path: Path): SymValue {
  needSlice(array, start, length, path);
  const isToEnd = path.knows(equals(add(start, length), lengthOf(array.term)));
  const rest = drop(array.term, start);
  return made(
    isToEnd ? rest : ['take', rest, length],
    array.type,
    length,
    [contentOf(array)],
    path,
  );
}

/**
 * `part` has the slice's length. A solver's array is as long as it might be, so the result is not
 * joined from pieces of unknown lengths: that would double it at each call.
 */
export function withSlice(
  array: SymValue,
  start: Sexp,
  length: Sexp,
  part: SymValue,
  path: Path,
): SymValue {
  needSlice(array, start, length, path);
  const whole = lengthOf(array.term);
  const left = start === '0' ? Math.max(0, path.facts.most(whole, length)) : Infinity;
  const filler = path.facts.simplest([FILLER, array.term]);
  const isRestKnown =
    left === 0 ||
    (left <= LONGEST_REST &&
      !isCall(filler, FILLER) &&
      path.knows(equals(whole, plus(length, left))));
  const term = isRestKnown
    ? append(part.term, listOf(Array(left).fill(filler), path.unit.sortOf(array.type)))
    : [overwriting(array.type as ListType, path), array.term, minus(start), part.term];
  return made(term, array.type, whole, [contentOf(array), contentOf(part)], path);
}

/** A definition that puts `part[i]`, `part[i + 1]` and so on in place of the elements, where there is such. */
function overwriting(type: ListType, { unit }: Path): string {
  return unit.helper('overwritten', [type], (self) => {
    const [list, others, part] = ['list', 'others', 'part'].map((name) => unit.local(name, type));
    const [i, element] = [unit.local('i', NUMBER), unit.local('element', type.element)];
    const first = ['ite', ['has-index', part, i], ['nth', part, i], element];
    const body = matchList(list, list, element, others, [
      'cons',
      first,
      [self, others, plus(i, 1), part],
    ]);
    return { parameters: [list, i, part], sort: unit.sortOf(type), body };
  });
}

export function nameInteger(term: Sexp, wanted: string, path: Path): Sexp {
  return path.name({ term, type: NUMBER }, wanted).term;
}

function needSlice(array: SymValue, start: Sexp, length: Sexp, path: Path): void {
  const tests = [
    compare('>=', start, '0'),
    compare('>=', length, '0'),
    compare('<=', add(start, length), lengthOf(array.term)),
  ];
  path.need(and(...tests.filter((test) => !path.knows(test))), 'throw');
}

function made(
  term: Sexp,
  type: Type,
  length: Sexp,
  held: readonly (Reference | undefined)[],
  path: Path,
): SymValue {
  const array = path.name(
    { term, type, reference: holdsMutable(type) ? holding(held) : undefined },
    'array',
  );
  path.assume(equals(lengthOf(array.term), length));
  return array;
}
