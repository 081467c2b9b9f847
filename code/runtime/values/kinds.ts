// The kinds of value. They call back into `index.ts` for their parts, so other folders import that.
import type { Shape } from '../../frontend/signature/shape.js';
import { array, iterable, tuple } from './array.js';
import { bigint } from './bigint.js';
import { boolean } from './boolean.js';
import { BYTES } from './bytes.js';
import { Callback } from './callback.js';
import { constant } from './constant.js';
import { date } from './date.js';
import { dictionary } from './dictionary.js';
import { callback } from './function.js';
import { keyOf } from './index.js';
import type { Arbitrary, BuiltinKind, Representation, ValueCodec } from './kind.js';
import { map } from './map.js';
import { number, unknown } from './number.js';
import { OPAQUE, opaque } from './opaque.js';
import { promise } from './promise.js';
import { isFields, record } from './record.js';
import { regexp } from './regexp.js';
import { set } from './set.js';
import { string } from './string.js';
import { template } from './template.js';
import { union } from './union.js';
import { URLS } from './url.js';
import { Verbatim, verbatim } from './verbatim.js';

/** To add a class, write a file such as `regexp.ts` and list it here. */
export const BUILTINS: readonly BuiltinKind[] = [date, regexp, ...BYTES, ...URLS];

export const BUILTIN_NAMES: ReadonlySet<string> = new Set(BUILTINS.map(({ name }) => name));

export const CODECS: readonly ValueCodec[] = [number, bigint, set, map, ...BUILTINS];

const BY_SHAPE: Record<Exclude<Shape['kind'], 'builtin'>, Arbitrary> = {
  number,
  bigint,
  boolean,
  string,
  constant,
  array,
  iterable,
  tuple,
  set,
  map,
  dictionary,
  record,
  promise,
  union,
  function: callback,
  unknown,
  opaque,
};

const BY_NAME = new Map(BUILTINS.map((builtin) => [builtin.name, completed(builtin)]));

/** With the membership and the equality that follow from its codec. */
function completed(builtin: BuiltinKind): Arbitrary & Representation {
  const key = (value: unknown): string => `${builtin.name}(${keyOf(builtin.encode(value))})`;
  return { ...builtin, fits: (value) => builtin.is(value), key };
}

function named(name = ''): Arbitrary & Representation {
  return BY_NAME.get(name) ?? opaque;
}

export function arbitraryFor(shape: Shape): Arbitrary {
  if (shape.kind === 'string' && shape.pieces) return template;
  return shape.kind === 'builtin' ? named(shape.name) : BY_SHAPE[shape.kind];
}

export function builtinOf(value: unknown): BuiltinKind | undefined {
  const isInstance = typeof value === 'object' && !Array.isArray(value) && !isFields(value);
  return isInstance && value !== OPAQUE ? BUILTINS.find((one) => one.is(value)) : undefined;
}

export function representationOf(value: unknown): Representation {
  if (typeof value === 'number') return number;
  if (typeof value === 'string') return string;
  if (typeof value === 'boolean') return boolean;
  if (typeof value === 'bigint') return bigint;
  if (typeof value !== 'object' || value === null) return constant;
  if (Array.isArray(value)) return array;
  if (isFields(value)) return record;
  if (value instanceof Set) return set;
  if (value instanceof Map) return map;
  if (value instanceof Verbatim) return verbatim;
  return value instanceof Callback ? callback : named(builtinOf(value)?.name);
}
