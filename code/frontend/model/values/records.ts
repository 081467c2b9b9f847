import { quoted } from '../../../../language/errors.js';
import { changeAt, fieldKey } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { holding, type PartKey, partOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { fieldOf, fits, inheritedIn } from '../types/join.js';
import { admitsUndefined, NEVER, type Type, type TypeVariant } from '../types/types.js';
import { convert, propertyIn } from './conversions.js';
import { typeFor } from './lists.js';
import {
  alternativesOf,
  constantOf,
  constantValue,
  construct,
  isSomething,
  refined,
  type ValueCase,
} from './variants.js';

export type Properties = ReadonlyMap<string, SymValue>;

/** A record or a tuple. It has the expected type if that can hold it. */
export function compose(
  form: 'object' | 'tuple',
  properties: Properties,
  path: Path,
  expected?: Type,
): SymValue {
  const { types } = path.unit;
  path.unit.makesRecords ||= form === 'object';
  const candidates =
    expected?.kind === 'union' ? expected.variants.filter((one) => one.form === form) : [];
  const declared = candidates.find((one) => canHold(one, properties, path));
  const alike = candidates.find(({ fields }) => fields.length === properties.size);
  const ownType = (name: string, value: SymValue): Type => {
    const wanted = alike && fieldOf(alike, name);
    return wanted && isWithin(value, wanted, path) ? wanted : typeFor([value], NEVER, path);
  };
  const variant =
    declared ??
    types.variant(
      form,
      [...properties].map(([name, value]) => ({ name, type: ownType(name, value) })),
    );
  const fields = variant.fields.map(
    ({ name, type }) =>
      convert(properties.get(name) ?? constantValue(undefined, path.unit), type, path).term,
  );
  const value = construct(
    declared ? (expected as Type) : types.unionOf([variant]),
    variant,
    fields,
    path.unit,
  );
  return {
    ...value,
    reference: holding([...properties.values()].map(({ reference }) => reference)),
  };
}

function isWithin(value: SymValue, type: Type, path: Path): boolean {
  const { types } = path.unit;
  const possible = alternativesOf({ ...refined(value, path), present: undefined }, path);
  return fits(types.unionOf(possible.map(({ variant }) => variant)), type, types);
}

function canHold(variant: TypeVariant, properties: Properties, path: Path): boolean {
  const { form, tags, fields } = variant;
  const hasTag = ([key, tag]: [string, unknown]): boolean => {
    const value = properties.get(key);
    const constant = value && constantOf(value, path);
    return constant !== undefined && constant.is === tag;
  };
  return (
    [...tags].every(hasTag) &&
    [...properties.keys()].every((key) => tags.has(key) || fieldOf(variant, key)) &&
    fields.every(({ name, type }) => {
      const value = properties.get(name);
      return value ? isWithin(value, type, path) : form === 'object' && admitsUndefined(type);
    })
  );
}

export function keysOf({ tags, fields }: TypeVariant): string[] {
  return [...tags.keys(), ...fields.map(({ name }) => name)];
}

export function classOf({ fields }: TypeVariant, { unit }: Path) {
  return fields.flatMap(({ name }) => unit.classes.get(name) ?? []).at(0);
}

export function propertyOf(from: ValueCase, key: string, path: Path): SymValue {
  const { variant, value: whole } = from;
  const part = propertyIn(from, key, path);
  if (part) {
    // The model has `undefined` for a missing property, where JavaScript finds the inherited one.
    if (key in {} && admitsUndefined(part.type)) path.need(isSomething(part, path), 'gap');
    return refined({ ...part, reference: partOf(whole, part.type, spotOf(from, key)) }, path);
  }
  if (classOf(variant, path))
    path.refuse(`${quoted(key)} is no field that this instance is known to have`, 'name');
  const isKnown = variant.form === 'tuple' ? /^-?\d+$/.test(key) : !variant.shape && !(key in {});
  if (isKnown) return constantValue(undefined, path.unit);
  // An argument may have more properties than its type declares.
  if (path.unit.types.variantsOf(whole.type).some((other) => keysOf(other).includes(key)))
    path.stop('gap');
  return path.refuse(
    `${path.unit.shapes.show(whole.type)} has no property ${quoted(key)} that is translated`,
    'name',
  );
}

function spotOf(from: ValueCase, key: string): PartKey {
  return {
    key: fieldKey(key),
    put: (value, part, path) => withProperty({ ...from, value }, key, part, path),
  };
}

export function setProperty(from: ValueCase, key: string, value: SymValue, path: Path): void {
  changeAt(path, from.value, withProperty(from, key, value, path), value, spotOf(from, key));
}

function withProperty(given: ValueCase, key: string, value: SymValue, path: Path): SymValue {
  // A change of a part may have given the whole another type since `given` was read.
  const all = alternativesOf(given.value, path);
  const from =
    all.find(({ variant }) => variant === given.variant) ??
    (all.length === 1 ? all[0] : path.stop('gap'));
  // Where paths have met, the whole may have another form than it had on the one that read `given`.
  path.need(from.test, 'gap');
  const { variant, value: whole } = from;
  if (key === '__proto__') path.refuse('setting `__proto__` is not translated');
  const properties = new Map(
    keysOf(variant).map((name) => [name, propertyIn(from, name, path) as SymValue]),
  );
  const next = compose(
    variant.form as 'object' | 'tuple',
    properties.set(key, value),
    path,
    whole.type,
  );
  if (next.type !== whole.type && inheritedIn(variant).length > 0)
    path.refuse("changing an instance against its class's type is not translated");
  return next;
}
