import type { Sexp } from '../../../../language/print/sexp.js';
import {
  append,
  compare,
  isCall,
  isNil,
  lengthOf,
  listOf,
  nil,
  not,
  plus,
  subtract,
} from '../logic/terms.js';
import { exhaust } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { contentOf, copyOf, holding, type Reference } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { fits, join, withAnyText } from '../types/join.js';
import {
  HOLE,
  hasHoles,
  type ListType,
  NEVER,
  NUMBER,
  STRING,
  type Type,
  type UnionType,
} from '../types/types.js';
import { convert, widened } from './conversions.js';
import { assumeSizes, needArrayLength } from './limits.js';
import { alternativesOf, constantValue, construct, demand, refined } from './variants.js';

export type ListValue = SymValue & { readonly type: ListType };

export function arrayValue(
  term: Sexp,
  element: Type,
  path: Path,
  reference = holding(),
): ListValue {
  return { term, type: path.unit.types.arrayOf(element), reference };
}

export function emptyArray(path: Path, element: Type = NEVER): ListValue {
  return arrayValue(nil(['List', path.unit.sortOf(element)]), element, path);
}

/** The type in which a container holds these values besides those of `held`. */
export function typeFor(values: readonly SymValue[], held: Type, path: Path): Type {
  const { types } = path.unit;
  const own = values.flatMap((value) => {
    const now = refined(value, path);
    const variants = alternativesOf({ ...now, present: undefined }, path).map(
      ({ variant }) => variant,
    );
    const least = types.unionOf(variants);
    return fits(least, held, types)
      ? []
      : [withAnyText(least.kind === 'union' ? now.type : least, types)];
  });
  return join([held, ...own], types);
}

/** The same list with a wider type of elements. */
export function widenedList(list: ListValue, element: Type, path: Path): ListValue {
  return convert(list, path.unit.types.listOf(list.type.kind, element), path) as ListValue;
}

/** The items as one array. Those that are spread are arrays. */
export function gathered(items: readonly SymValue[], path: Path, held: Type = NEVER): ListValue {
  const samples = items.map((item): SymValue => {
    if (!item.isSpread) return item;
    const { element } = item.type as ListType;
    return { term: path.unknown('element', element), type: element };
  });
  const element = typeFor(samples, held, path);
  const empty = emptyArray(path, element);
  const parts = items.map((item) => convert(item, item.isSpread ? empty.type : element, path).term);
  const isWritten = items.every(({ isSpread }) => !isSpread);
  if (!isWritten) assumeSizes([empty], path);
  const term = isWritten
    ? listOf(parts, path.unit.sortOf(empty.type))
    : parts.reduceRight(
        (rest, part, i) => (items[i].isSpread ? append(part, rest) : ['cons', part, rest]),
        empty.term,
      );
  return { ...empty, term, reference: holding(referencesIn(items)) };
}

export function referencesIn(items: readonly SymValue[]): (Reference | undefined)[] {
  return items.map((item) => (item.isSpread ? contentOf(item) : item.reference));
}

export function spread(list: SymValue): SymValue {
  return { ...list, isSpread: true };
}

/** An array, or a tuple as one. */
export function asArray(value: SymValue, path: Path): ListValue | undefined {
  if (value.type.kind === 'array') return value as ListValue;
  const variants = alternativesOf(value, path).map(({ variant }) => variant);
  if (!variants.every(({ form }) => form === 'tuple')) return undefined;
  const { types } = path.unit;
  const element = join(
    variants.flatMap(({ fields }) => fields.map(({ type }) => type)),
    types,
  );
  return convert(value, types.arrayOf(element), path) as ListValue;
}

export function withoutHole(element: Type, { unit: { types } }: Path): Type {
  return types.unionOf(types.variantsOf(element).filter((variant) => variant !== HOLE));
}

export function withHole(element: Type, { unit: { types } }: Path): UnionType {
  return types.unionOf([HOLE, ...types.variantsOf(element)]) as UnionType;
}

/** The array, with a gap if it has a hole. */
export function dense(list: ListValue, path: Path): ListValue {
  return hasHoles(list.type) ? widenedList(list, withoutHole(list.type.element, path), path) : list;
}

/** What `for…of` goes through, as an array that is the value itself or a new one. */
export function itemsOf(given: SymValue, path: Path): ListValue {
  const value = demand(given, path);
  const { types } = path.unit;
  const { term, type, reference } = value;
  if (fits(type, STRING, types)) {
    path.unit.readsCodeUnits = true;
    assumeSizes([value], path);
    return arrayValue(['code-points', convert(value, STRING, path).term], STRING, path);
  }
  if (type.kind === 'iterable') exhaust(value, path);
  if ('element' in type && type.kind !== 'array' && type.kind !== 'dictionary') {
    const copy = copyOf(value);
    // An iterator shows the changes to its collection, and a map's entries are made anew.
    const own = [...copy.own, ...(type.kind === 'iterable' ? (reference?.own ?? []) : [])];
    const inner = [...copy.inner, ...(type.kind === 'map' ? [{}] : [])];
    return arrayValue(term, type.element, path, { ...copy, own, inner });
  }
  const array =
    asArray(value, path) ??
    path.refuse(`going through ${path.unit.shapes.show(type)} is not translated`);
  if (
    !isCall(term, 'replicate') ||
    withoutHole(array.type.element, path) !== NEVER ||
    !hasHoles(array.type)
  )
    return dense(array, path);
  const missing = constantValue(undefined, path.unit);
  return arrayValue(['replicate', term[1], missing.term], missing.type, path);
}

/** `Array(length)`. */
export function holes(length: Sexp, path: Path): ListValue {
  path.need(not(compare('<', length, '0')), 'throw', 'RangeError');
  needArrayLength(length, path);
  const element = withHole(NEVER, path);
  const count = path.name({ term: length, type: NUMBER }, 'size').term;
  return arrayValue(
    ['replicate', count, construct(element, HOLE, [], path.unit).term],
    element,
    path,
  );
}

export function lastIndexOf({ term }: SymValue): Sexp {
  return plus(lengthOf(term), -1);
}

// `new Array(n)` is mostly filled from the start. A variable then holds just the part that is filled
// and the `size`, so that the loop is one that appends, and no hole is ever written down.

/** The value as a variable holds it. */
export function asFilling(value: SymValue, { unit }: Path): SymValue {
  const { term, type, present } = value;
  const isEmpty =
    type.kind === 'array' && hasHoles(type) && unit.types.variantsOf(type.element).length === 1;
  if (!isEmpty || present || !isCall(term, 'replicate')) return value;
  const none = unit.types.arrayOf(NEVER);
  return { ...value, term: nil(unit.sortOf(none)), type: none, size: term[1] };
}

/** The value with all its holes. */
export function inFull(value: SymValue, path: Path): SymValue {
  if (!value.size) return value;
  const { size, ...filled } = value;
  const length = lengthOf(filled.term);
  if (path.knows(compare('>=', length, size))) return filled;
  const { types } = path.unit;
  const element = withHole((filled.type as ListType).element, path);
  const type = types.arrayOf(element);
  const count = isNil(filled.term) ? size : ['max', '0', subtract(size, length)];
  const holes = ['replicate', count, construct(element, HOLE, [], path.unit).term];
  return { ...filled, type, term: append(widened(filled, type, path), holes) };
}
