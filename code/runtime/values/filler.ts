// The properties that a large object has only to be of its type.
import { isFields } from './index.js';

/** The `filler` of the shape that each such object was made for. */
export const fillers = new WeakMap<object, object>();

/** The very same value, if it has none. */
export function withoutFiller(value: unknown): unknown {
  if (Array.isArray(value)) {
    const items = value.map(withoutFiller);
    return items.every((item, i) => item === value[i]) ? value : items;
  }
  if (!(value instanceof Map || isFields(value))) return value;
  const entries: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const filler = fillers.get(value);
  const kept = filler ? entries.filter(([key]) => !Object.hasOwn(filler, key)) : entries;
  const bare = withoutFiller(kept) as typeof entries;
  if (bare === entries) return value;
  return value instanceof Map ? new Map(bare) : Object.fromEntries(bare);
}
