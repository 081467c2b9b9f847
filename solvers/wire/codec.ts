/** A JSON form of `T`. Decoding trusts nothing, and throws `WireError` at what does not fit. */
export interface JsonCodec<T> {
  encode(value: T): unknown;
  decode(json: unknown): T;
}

export class WireError extends Error {
  /** `path` has the keys that lead to the fault. */
  constructor(
    readonly expected: string,
    readonly path: readonly (string | number)[] = [],
  ) {
    super(`expected ${expected}${path.length > 0 ? ` at ${path.join('.')}` : ''}`);
    this.name = 'WireError';
  }
}

function decodeAt<T>(key: string | number, codec: JsonCodec<T>, json: unknown): T {
  try {
    return codec.decode(json);
  } catch (error) {
    throw error instanceof WireError ? new WireError(error.expected, [key, ...error.path]) : error;
  }
}

export function fieldsOf(json: unknown): Readonly<Record<string, unknown>> {
  if (typeof json !== 'object' || json === null) throw new WireError('an object');
  return json as Record<string, unknown>;
}

export function itemsOf(json: unknown): readonly unknown[] {
  if (!Array.isArray(json)) throw new WireError('an array');
  return json;
}

export function itemAt<T>(items: readonly T[], index: unknown, what: string): T {
  const item = typeof index === 'number' ? items[index] : undefined;
  if (item === undefined) throw new WireError(what);
  return item;
}

/** Values that are their own JSON. */
function plain<T>(what: string, fits: (json: unknown) => boolean): JsonCodec<T> {
  return {
    encode: (value) => value,
    decode(json) {
      if (!fits(json)) throw new WireError(what);
      return json as T;
    },
  };
}

export const STRING = plain<string>('a string', (json) => typeof json === 'string');
export const NUMBER = plain<number>('a number', (json) => typeof json === 'number');
export const COUNT = plain<number>(
  'a whole number',
  (json) => Number.isSafeInteger(json) && (json as number) >= 0,
);
export const ANYTHING = plain<unknown>('a value', (json) => json !== undefined);
export const BOOLEAN = plain<boolean>('a Boolean', (json) => typeof json === 'boolean');

export function oneOf<const T>(...choices: readonly T[]): JsonCodec<T> {
  return plain(choices.join(' or '), (json) => choices.includes(json as T));
}

export function optional<T>(codec: JsonCodec<T>): JsonCodec<T | undefined> {
  return {
    encode: (value) => (value === undefined ? undefined : codec.encode(value)),
    decode: (json) => (json === undefined ? undefined : codec.decode(json)),
  };
}

export function listOf<T>(codec: JsonCodec<T>): JsonCodec<readonly T[]> {
  return {
    encode: (values) => values.map((value) => codec.encode(value)),
    decode: (json) => itemsOf(json).map((item, i) => decodeAt(i, codec, item)),
  };
}

/** An object with any keys. */
export function dictionaryOf<T>(codec: JsonCodec<T>): JsonCodec<Readonly<Record<string, T>>> {
  const mapped = <A, B>(fields: Readonly<Record<string, A>>, map: (value: A, key: string) => B) =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value, key)]));
  return {
    encode: (values) => mapped(values, (value) => codec.encode(value)),
    decode: (json) => mapped(fieldsOf(json), (value, key) => decodeAt(key, codec, value)),
  };
}

export function record<T>(
  codecs: { readonly [Key in keyof Required<T>]: JsonCodec<T[Key]> },
): JsonCodec<T> {
  const keys = Object.keys(codecs) as (keyof T & string)[];
  return {
    encode: (value) => Object.fromEntries(keys.map((key) => [key, codecs[key].encode(value[key])])),
    decode: (json) =>
      Object.fromEntries(
        keys.map((key) => [key, decodeAt(key, codecs[key], fieldsOf(json)[key])]),
      ) as T,
  };
}

/** Gives equal values one object, the first that passed in either direction. */
export function interned<T extends object>(codec: JsonCodec<T>): JsonCodec<T> {
  const forms = new WeakMap<T, unknown>();
  const values = new Map<string, T>();
  return {
    encode(value) {
      if (!forms.has(value)) {
        const json = codec.encode(value);
        const key = JSON.stringify(json);
        forms.set(value, json);
        if (!values.has(key)) values.set(key, value);
      }
      return forms.get(value);
    },
    decode(json) {
      const key = JSON.stringify(json);
      const value = values.get(key) ?? codec.decode(json);
      values.set(key, value);
      return value;
    },
  };
}
