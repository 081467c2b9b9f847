// Values that the types allow and contracts assume away. Many a fix is about one of them.

import {
  arrayOf,
  type FunctionShape,
  optionsOf,
  type Shape,
  STRING,
  UNKNOWN,
} from '../../frontend/signature/shape.js';
import { ANY_DATA } from '../../frontend/signature/type-tests.js';
import { Callback } from './callback.js';
import type { Draw } from './draw.js';
import { canMake } from './height.js';
import { fits, generate, isFields, narrowed, OPAQUE, showValue, takeApart } from './index.js';
import { constructions } from './instance.js';
import { Verbatim } from './verbatim.js';

const NUMBERS = [
  ...['NaN', 'NaN', 'NaN', '-0', '-0'].map((text) => new Verbatim(text, 0)),
  ...[Infinity, Infinity, -Infinity, 0.5, -0.5, 1.5, 2.5, 0.1, 1.005, 1e-7, 1e21, 2 ** 53, 0, -1],
];
const TEXTS = [
  ...['', ' ', '__proto__', '__proto__', 'constructor', 'toString', 'length', '0', '-0', '01'],
  ...[
    '1e3',
    'a.b',
    'a[0]',
    '$&',
    '\\',
    '\n',
    '\r\n',
    '\t',
    '%',
    '😀',
    'e\u0301',
    'İ',
    'ß',
    '\u00a0',
  ],
];
const INVALID_DATE = new Date(Number.NaN);
const THROWING = new Verbatim('() => { throw new EvalError(); }', OPAQUE);
const OBJECTS = [
  'Object.create(null)',
  'Object.assign(Object.create(null), { a: 1 })',
  'Object.create({ a: 1 })',
  'Object.freeze({ a: 1 })',
  '{ [Symbol.for("a")]: 1 }',
  '{ a: undefined }',
].map((text) => new Verbatim(text, { a: text.includes('undefined') ? undefined : 1 }));
const ANYTHING = [
  ...[null, undefined, null, undefined, true, false, 1n, [], {}, [[]], { length: 1 }],
  ...[new Date(0), INVALID_DATE, /a/g, new Set([1]), new Map([['a', 1]]), new Uint8Array([1])],
  ...[
    'Symbol.for("a")',
    'Object(1)',
    'Object("a")',
    'Object(false)',
    'new Error("a")',
    'new TypeError("a", { cause: 1 })',
    'new WeakMap()',
    'new ArrayBuffer(1)',
    'new DataView(new ArrayBuffer(2), 1)',
    'new (class A { a = 1; })()',
    '() => 1',
    '[, 1]',
    '(function () { return arguments; })(1)',
    '((o) => (o.self = o))({})',
    '((xs) => (xs[0] = xs))([])',
  ].map((text) => new Verbatim(text)),
];
const OF_ANY_KIND = {
  array: arrayOf(UNKNOWN),
  object: { kind: 'dictionary', key: STRING, value: UNKNOWN },
} as const;

/** Those that may stand for a whole argument of the shape. */
export function oddValuesOf(shape: Shape): unknown[] {
  const all = new Set([...ANYTHING, ...NUMBERS, ...TEXTS, ...OBJECTS]);
  // A record would take any object with its fields, and an opaque type anything.
  const open = optionsOf(shape).filter(({ kind }) =>
    /^(number|string|dictionary|unknown)$/.test(kind),
  );
  return [...all]
    .filter((odd) => open.some((option) => fits(odd, option)))
    .concat(optionsOf(shape).flatMap((one) => (one.kind === 'function' ? oddCallbacks(one) : [])));
}

/** One that throws, and those that always give a missing, false or reserved value. */
function oddCallbacks({ result }: FunctionShape): unknown[] {
  const prefix = result.kind === 'promise' ? 'async ' : '';
  const constant = (value: unknown) =>
    new Callback(0, () => value, `${prefix}() => ${showValue(value)}`);
  const results = [null, undefined, false, ...new Set(TEXTS)].filter((one) => fits(one, result));
  return [THROWING, ...results.map(constant)];
}

/** The value with one part made odd. That is one of `used`, or is added to them. */
export function withOddPart(draw: Draw, value: unknown, declared: Shape, used: unknown[]): unknown {
  const { random } = draw;
  let shape = narrowed(value, declared);
  if (shape.kind === 'unknown' && random.chance(0.7))
    shape = Array.isArray(value) ? OF_ANY_KIND.array : isFields(value) ? OF_ANY_KIND.object : shape;
  const whole = constructions.has(value as object)
    ? undefined
    : takeApart(value, shape, draw.space);
  if (whole && shape.kind !== 'string' && random.chance(0.9)) {
    const { shapeAt, isList, rebuild } = whole;
    const isGrown =
      isList && canMake(shapeAt(0)) && (whole.parts.length === 0 || random.chance(0.2));
    const parts = isGrown ? [...whole.parts, generate(draw, shapeAt(0), 1)] : whole.parts;
    if (parts.length === 0) return value;
    const at = random.between(0, parts.length - 1);
    return rebuild(parts.with(at, withOddPart(draw, parts[at], shapeAt(at), used)));
  }
  const again = used.filter((one) => fits(one, declared));
  if (again.length > 0 && random.chance(0.5)) return random.pick(again);
  const odd = oddValue(draw, value, random.pick(optionsOf(declared)));
  used.push(odd);
  return fits(odd, declared) ? odd : value;
}

/** The value with fewer parts, or one of them. It may no longer fit any shape that it was made for. */
export function* pruned(value: unknown): Generator<unknown> {
  if (!Array.isArray(value) && (!isFields(value) || constructions.has(value))) return;
  const entries = Object.entries(value);
  const rebuilt = (some: typeof entries) =>
    Array.isArray(value) ? some.map(([, part]) => part) : Object.fromEntries(some);
  yield* Object.values(value);
  for (const [i, [key, part]] of entries.entries()) {
    yield rebuilt(entries.toSpliced(i, 1));
    for (const less of pruned(part)) yield rebuilt(entries.with(i, [key, less]));
  }
}

/** The wire sends a value as it is, if its type allows both that and a promise of it. */
export function promiseOf(value: unknown): Verbatim {
  const { text, like } =
    value instanceof Verbatim ? value : { text: showValue(value), like: value };
  return new Verbatim(text.startsWith('Promise.') ? text : `Promise.resolve(${text})`, like);
}

function oddValue(draw: Draw, value: unknown, shape: Shape): unknown {
  const { random } = draw;
  switch (shape.kind) {
    case 'number':
      return random.pick(NUMBERS);
    case 'string': {
      const rest = typeof value === 'string' && random.chance(0.5) ? [...value] : [];
      return rest.toSpliced(random.between(0, rest.length), 0, random.pick(TEXTS)).join('');
    }
    case 'constant':
      return shape.value;
    case 'builtin':
      return INVALID_DATE;
    case 'function':
      return random.chance(0.3) ? THROWING : random.pick(oddCallbacks(shape));
    case 'promise':
      return fits(value, shape) ? promiseOf(value) : value;
    case 'dictionary':
      return random.pick(OBJECTS);
    case 'array':
      return Array.isArray(value) &&
        value.length > 0 &&
        !value.some((item) => Object(item) === item)
        ? new Verbatim(`[, ${showValue(value).slice(1)}`, [undefined, ...value])
        : [];
    case 'unknown': {
      if (random.chance(0.25)) return generate(draw, random.pick(ANY_DATA), 1);
      const odd = random.pick(
        random.pick<unknown[]>([NUMBERS, TEXTS, OBJECTS, ANYTHING, ANYTHING, ANYTHING]),
      );
      return random.pick([odd, odd, odd, odd, [odd], { a: odd }]);
    }
    default:
      return value;
  }
}
