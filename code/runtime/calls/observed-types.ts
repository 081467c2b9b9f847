import { hasUnknown, withKnown } from '../../frontend/signature/rewrite.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type FunctionShape,
  NULL,
  NUMBER,
  type Shape,
  STRING,
  shapesIn,
  UNDEFINED,
  unionOf,
} from '../../frontend/signature/shape.js';
import { Callback } from '../values/callback.js';
import { builtinOf, contains, type Fields, fits, isFields } from '../values/index.js';

const DEEPEST = 6;
const MOST_FIELDS = 12;
/** What tells responses apart, but is no field that a property could read. */
const HIDDEN = /^#(body|statusText)$/;
const ANYTHING: Shape = { kind: 'opaque', name: 'unknown' };

/** The declared type, unless it says nothing or most results are plainly of another. */
export function resultShape(
  declared: Shape,
  results: readonly unknown[],
  given: readonly Shape[],
): Shape {
  // An `undefined` that a collection among the arguments holds may well be handed on.
  const isGiven = [...shapesIn(given)].some(
    (one) =>
      (one.kind === 'dictionary' && fits(undefined, one.value)) ||
      (one.kind === 'array' && fits(undefined, one.element)),
  );
  const isMissing = (part: unknown): boolean =>
    part === undefined ? !isGiven : Number.isNaN(part);
  const whole = results.filter((value) => !contains(value, isMissing));
  const isWrong = whole.filter((value) => !fits(value, declared)).length > whole.length / 2;
  if (!isWrong && !hasUnknown(declared)) return declared;
  // One `any` deep inside a large type is no reason to give up the rest of it.
  if (!isWrong && shapesIn([declared]).size > MOST_FIELDS) return withKnown(declared, ANYTHING);
  if (results.length === 0) return withKnown(declared, NUMBER);
  // A function on lists or trees often gives one, which no number of results would show.
  const nodes = [...shapesIn(given)].filter((shape) => shape.kind === 'record' && shape.isGuessed);
  const linked = unionOf([...nodes, NULL]);
  if (whole.some(isFields) && whole.every((value) => fits(value, linked))) return linked;
  // A hole inside a result is a fault, but a result may well be `undefined` as a whole.
  const telling = whole.length > results.length / 4 ? whole : results;
  const mayBeAbsent = (isWrong || fits(undefined, declared)) && results.includes(undefined);
  return shapeOf(mayBeAbsent ? [...telling, undefined] : telling, 0);
}

/** The callback's type, with parameters that suit what the code passed to these callbacks. */
export function calledShape(guessed: FunctionShape, passed: readonly Callback[]): FunctionShape {
  const calls = passed.flatMap(({ entries }) => entries.map(({ args }) => args));
  const parameters = guessed.parameters.map((shape, i) => {
    const values = calls.flatMap((args) => args.slice(i, i + 1));
    const isWrong = values.filter((value) => !fits(value, shape)).length > values.length / 2;
    return isWrong ? shapeOf(values, 0) : shape;
  });
  return { ...guessed, parameters };
}

/** The narrowest shape of all these values. Of none at all, it is `number`. */
export function shapeOf(values: readonly unknown[], depth: number): Shape {
  if (values.length === 0) return NUMBER;
  if (depth > DEEPEST) return ANYTHING;
  const inner = (parts: readonly unknown[]): Shape => shapeOf(parts, depth + 1);
  const options = new Set(values.flatMap((value) => plainShapeOf(value) ?? []));
  const arrays = values.filter((value) => Array.isArray(value));
  const sets = values.filter((value) => value instanceof Set);
  const maps = values.filter((value) => value instanceof Map);
  const objects = values.filter(isFields);
  if (arrays.length > 0) options.add(listShapeOf(arrays, inner));
  if (sets.length > 0)
    options.add({ kind: 'set', element: inner(sets.flatMap((set) => [...set])) });
  if (maps.length > 0) {
    const entries = maps.flatMap((map) => [...map]);
    const [key, value] = [0, 1].map((side) => inner(entries.map((entry) => entry[side])));
    options.add({ kind: 'map', key, value });
  }
  if (objects.length > 0) options.add(objectShapeOf(objects, inner));
  return unionOf([...options]);
}

type Inner = (parts: readonly unknown[]) => Shape;

/** Lists of one short length are tuples, if their places differ in type. */
function listShapeOf(arrays: readonly unknown[][], inner: Inner): Shape {
  const element = inner(arrays.flat());
  const [first] = arrays;
  const isFixed = first.length <= 4 && arrays.every(({ length }) => length === first.length);
  if (!isFixed || element.kind !== 'union') return arrayOf(element);
  return { kind: 'tuple', items: first.map((_, i) => inner(arrays.map((array) => array[i]))) };
}

function objectShapeOf(objects: readonly Fields[], inner: Inner): Shape {
  const names = [...new Set(objects.flatMap(Object.keys))].filter((name) => !HIDDEN.test(name));
  const isAlways = (name: string): boolean => objects.every((one) => Object.hasOwn(one, name));
  if (names.length > MOST_FIELDS || !names.some(isAlways)) {
    return { kind: 'dictionary', key: STRING, value: inner(objects.flatMap(Object.values)) };
  }
  const fields = names.map((name) => ({
    name,
    shape: inner(objects.map((one) => (Object.hasOwn(one, name) ? one[name] : undefined))),
    isOptional: !isAlways(name),
  }));
  return { kind: 'record', fields };
}

const PLAIN = new Map([
  ['number', NUMBER],
  ['bigint', BIGINT],
  ['boolean', BOOLEAN],
  ['string', STRING],
  ['undefined', UNDEFINED],
]);
const FUNCTION: Shape = { kind: 'function', parameters: [], result: ANYTHING };

function plainShapeOf(value: unknown): Shape | undefined {
  if (typeof value !== 'object') return PLAIN.get(typeof value);
  if (value === null) return NULL;
  const builtin = builtinOf(value);
  if (builtin) return { kind: 'builtin', name: builtin.name };
  if (value instanceof Callback) return FUNCTION;
  const isData = Array.isArray(value) || value instanceof Set || value instanceof Map;
  return isData || isFields(value) ? undefined : ANYTHING;
}
