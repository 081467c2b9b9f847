// JavaScript data, taken apart as a type of the model says.
import type { Type, TypeVariant } from './types.js';

/** The elements of data that has the outline of the type. A hole counts as nothing that is known. */
export function itemsIn(data: unknown, type: Type): unknown[] | undefined {
  const isObject = typeof data === 'object' && data !== null;
  switch (type.kind) {
    case 'array':
      return Array.isArray(data) ? Array.from(data) : undefined;
    case 'set':
    case 'map':
      return data instanceof (type.kind === 'set' ? Set : Map) ? [...data] : undefined;
    case 'iterable':
      return isObject && Symbol.iterator in data ? [...(data as Iterable<unknown>)] : undefined;
    case 'dictionary': {
      if (!isObject || Symbol.iterator in data) return undefined;
      const asKey = (key: string) =>
        type.key.kind === 'number' && `${Number(key)}` === key ? Number(key) : key;
      return Object.entries(data).map(([key, value]) => [asKey(key), value]);
    }
    default:
      return undefined;
  }
}

/** What data has in each field of a variant, if it has the variant's outline. */
export function partsIn(
  data: unknown,
  { form, constant, tags, fields }: TypeVariant,
): unknown[] | undefined {
  if (form === 'constant') return Object.is(data, constant) ? [] : undefined;
  if (form === 'plain') return [data];
  if (form === 'tuple')
    return Array.isArray(data) && data.length === fields.length ? data : undefined;
  if (form === 'hole' || typeof data !== 'object' || data === null || Symbol.iterator in data)
    return undefined;
  const record = data as Record<string, unknown>;
  return [...tags].every(([key, tag]) => record[key] === tag)
    ? fields.map(({ name }) => record[name])
    : undefined;
}

/** Of records that all fit, the one with the most properties loses the least. */
export function byDetail(variants: readonly TypeVariant[]): TypeVariant[] {
  return variants.toSorted((a, b) => b.fields.length + b.tags.size - a.fields.length - a.tags.size);
}
