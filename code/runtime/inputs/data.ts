// Arguments and results outside the sandbox: primitives, arrays, `Map`, `Set`, `Date`, `RegExp`
// and plain objects. None is changed once it is made, and none holds a user's code.

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return (
    typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype
  );
}

/** A text that two values share if, and only if, they have the same content. `-0` is `0`. */
export function keyOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    let key = '[';
    for (let i = 0; i < value.length; i++) key += `${keyOf(value[i])},`;
    return `${key}]`;
  }
  if (value instanceof Set) return `Set{${[...value].map(keyOf).sort()}}`;
  if (value instanceof Map) return `Map{${[...value].map(keyOf).sort()}}`;
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Uint8Array) return `Bytes(${value})`;
  if (value instanceof RegExp) return String(value);
  if (!isFields(value)) return `#${identityOf(value)}`;
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${present.map(keyOf).sort()}}`;
}

const identities = new WeakMap<object, number>();
let identified = 0;

function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, identified++);
  return identities.get(thing) as number;
}

/** Whether two values have the same content. As for `===`, `NaN` differs from itself. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (!Array.isArray(a) || !Array.isArray(b)) {
    const key = keyOf(a);
    return key === keyOf(b) && !key.includes('NaN,');
  }
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
}
