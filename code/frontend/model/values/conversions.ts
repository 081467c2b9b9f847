import { ProblemError } from '../../../../language/errors.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import {
  and,
  equals,
  firstOf,
  forAll,
  isCall,
  isNil,
  lengthOf,
  listOf,
  matchList,
  nil,
  or,
  textOf,
} from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { homeOf, join } from '../types/join.js';
import {
  admitsUndefined,
  NEVER,
  plainIn,
  STRING,
  type Type,
  type TypeVariant,
} from '../types/types.js';
import { whole } from './numbers.js';
import {
  alternativesOf,
  constantValue,
  construct,
  type Knowledge,
  refined,
  type ValueCase,
} from './variants.js';

/** A value in another type. The term is right where the test holds, and is absent if it never does. */
export interface Cast {
  readonly test: Sexp;
  readonly term?: Sexp;
}

const NO_WAY: Cast = { test: 'false' };
/** Two recursive types that look alike would be converted without end. */
const DEEPEST = 12;

/** The same JavaScript value in another type, or else a gap. */
export function convert(given: SymValue, type: Type, path: Path): SymValue {
  if (given.callee)
    path.refuse('a function is kept as a value here, which is followed only in variables');
  const exact = whole(given, path);
  if (exact.type === type && !exact.present) return exact;
  const { test, term } = cast(path.share(exact), type, path);
  path.need(test, 'gap');
  return { term: term as Sexp, type, reference: given.reference };
}

/** The term of a whole value in a type that it fits. */
export function widened(value: SymValue, type: Type, known: Knowledge): Sexp {
  return cast(value, type, known).term as Sexp;
}

/** The value with `undefined` in its type, if it may be absent. */
export function explicit(value: SymValue, path: Path): SymValue {
  const now = refined(value, path);
  return now.present ? convert(now, path.unit.types.optional(now.type), path) : now;
}

/** A type for all the values, each on its own path, and the variants of it that they can have. */
export function commonType(values: readonly SymValue[], paths: readonly Knowledge[]) {
  const { types } = paths[0].unit;
  const possible = values.flatMap((value, i) => {
    const isAbsent = value.present && paths[i].facts?.simplest(value.present) === 'false';
    return alternativesOf(isAbsent ? value : { ...value, present: undefined }, paths[i]).map(
      ({ variant }) => variant,
    );
  });
  const least = join(
    [...new Set(possible)].map((variant) => types.unionOf([variant])),
    types,
  );
  const isAgreed = values.every(({ type }) => type === values[0].type);
  // A type that is at hand spares a conversion, and keeps a recursion on a tree in view.
  const ready = values
    .map(({ type }) => type)
    .find((type) => possible.every((variant) => homeOf(variant, type, types)));
  const type = ready && (isAgreed || least.kind === 'union') ? ready : least;
  const mayBeAbsent = admitsUndefined(type) && values.some(({ present }) => present);
  const all = [...possible, ...(mayBeAbsent ? [types.constant(undefined)] : [])];
  return {
    type,
    variants: [...new Set(all.map((variant) => homeOf(variant, type, types) as TypeVariant))],
  };
}

/** A record may lose properties on the way. */
export function cast(value: SymValue, type: Type, known: Knowledge, depth = 0): Cast {
  if (value.type === type && !value.present) return { test: 'true', term: value.term };
  if (depth > DEEPEST)
    throw new ProblemError('unsupported', 'a value is used as another recursive type than its own');
  const { unit } = known;
  const alternatives = alternativesOf(value, known);
  const ways = alternatives.map((from) => {
    const home = homeOf(from.variant, type, unit.types);
    if (home && from.value.type === type) return [{ test: 'true', term: from.value.term }];
    return (home ? [home] : unit.types.variantsOf(type)).flatMap((target) => {
      const parts = partsFor(from, target, known, depth);
      const test = and(...parts.map((part) => part.test));
      const fields = parts.slice(0, target.fields.length).map((part) => part.term as Sexp);
      return test === 'false' ? [] : [{ test, term: construct(type, target, fields, unit).term }];
    });
  });
  const cases = ways.flatMap((own, i) =>
    own.map(({ test, term }) => ({ test: and(alternatives[i].test, test), term })),
  );
  if (cases.length === 0) return NO_WAY;
  const isSure = ways.every((own) => own.some(({ test }) => test === 'true'));
  return { test: isSure ? 'true' : or(...cases.map(({ test }) => test)), term: firstOf(cases) };
}

/** The target's fields, and then any further conditions. */
function partsFor(from: ValueCase, target: TypeVariant, known: Knowledge, depth: number): Cast[] {
  const { variant, value } = from;
  const { unit } = known;
  const inner = (part: SymValue, type: Type): Cast => cast(part, type, known, depth + 1);
  const [source, plain] = [plainIn(variant), plainIn(target)];
  if (variant === target) return fieldsOf(from, known).map(({ term }) => ({ test: 'true', term }));
  if (typeof target.constant === 'string' && source === STRING)
    return [{ test: equals(value.term, textOf(target.constant)) }];
  if (plain === STRING && typeof variant.constant === 'string')
    return [{ test: 'true', term: textOf(variant.constant) }];
  if (plain && 'element' in plain) {
    const isAny = plain.kind === 'iterable' && /^(array|set)$/.test(source?.kind ?? '');
    if (source && 'element' in source && (isAny || source.kind === plain.kind))
      return [castElements(value.term, source.element, plain.element, known, depth)];
    if (variant.form !== 'tuple' || plain.kind !== 'array') return [NO_WAY];
    const items = fieldsOf(from, known).map((item) => inner(item, plain.element));
    const term = listOf(
      items.map((item) => item.term as Sexp),
      unit.sortOf(plain),
    );
    return [{ test: and(...items.map(({ test }) => test)), term }];
  }
  if (target.form === 'tuple' && source?.kind === 'array') {
    const items = target.fields.map(({ type }, i) =>
      inner({ term: ['nth', value.term, `${i}`], type: source.element }, type),
    );
    const length = equals(lengthOf(value.term), `${items.length}`);
    return [...items, { test: length }];
  }
  const isAlike =
    target.form === 'object' ||
    (target.form === 'tuple' && target.fields.length === variant.fields.length);
  if (variant.form !== target.form || !isAlike) return [NO_WAY];
  const partOf = (key: string): SymValue =>
    propertyIn(from, key, known) ?? constantValue(undefined, unit);
  const tags = [...target.tags].map(([key, tag]): Cast => {
    const wanted = constantValue(tag, unit);
    const { test, term } = inner(partOf(key), wanted.type);
    return term
      ? { test: and(test, wanted.type.kind === 'union' ? 'true' : equals(term, wanted.term)) }
      : NO_WAY;
  });
  return [...target.fields.map(({ name, type }) => inner(partOf(name), type)), ...tags];
}

function castElements(list: Sexp, from: Type, to: Type, { unit }: Knowledge, depth: number): Cast {
  const [source, target] = [from, to].map((type) => unit.types.arrayOf(type));
  const empty = nil(unit.sortOf(target));
  if (from === to) return { test: 'true', term: list };
  const isPair =
    from.kind === 'union' &&
    from.variants.some(({ fields }) => fields.some(({ type }) => type === NEVER));
  if (from === NEVER || isNil(list) || (isPair && from.variants.length === 1))
    return { test: 'true', term: empty };
  const element = unit.local('element', from);
  const { test, term } = cast({ term: element, type: from }, to, { unit }, depth + 1);
  if (!term) return { test: equals(lengthOf(list), '0'), term: empty };
  const spelled = (rest: Sexp): Sexp | undefined => {
    if (isNil(rest)) return empty;
    const isWritten = test === 'true' && (isCall(rest, 'cons') || isCall(rest, 'replicate'));
    if (!isWritten) return undefined;
    const image = (item: Sexp): Sexp => widened({ term: item, type: from }, to, { unit });
    if (rest[0] === 'replicate') return ['replicate', rest[1], image(rest[2])];
    const others = spelled(rest[2]);
    return others && ['cons', image(rest[1]), others];
  };
  const written = spelled(list);
  if (written) return { test, term: written };
  const name = unit.helper('with-other-type', [from, to], (self) => {
    const [rest, others] = [unit.local('rest', source), unit.local('others', source)];
    const own = unit.local('element', from);
    const image = widened({ term: own, type: from }, to, { unit });
    const body = matchList(rest, empty, own, others, ['cons', image, [self, others]]);
    return { parameters: [rest], sort: unit.sortOf(target), body };
  });
  return { test: forAll(element, list, test), term: [name, list] };
}

/** The fields of a variant, where the value has it. */
export function fieldsOf({ variant, value }: ValueCase, { unit }: Knowledge): SymValue[] {
  const { term, type } = value;
  if (variant.form === 'plain' || type.kind !== 'union') return [value];
  return variant.fields.map((field, i) => ({
    term: unit.datatypes.select(type, variant, i, term),
    type: field.type,
  }));
}

/** A field or a tag of a record or a tuple. */
export function propertyIn(from: ValueCase, key: string, known: Knowledge): SymValue | undefined {
  const { form, tags, fields } = from.variant;
  if (form !== 'object' && form !== 'tuple') return undefined;
  if (tags.has(key)) return constantValue(tags.get(key), known.unit);
  return fieldsOf(from, known)[fields.findIndex(({ name }) => name === key)];
}
