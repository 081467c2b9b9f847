// Arguments and results outside the sandbox. None is changed once it is made, and none holds a
// user's code. Each operation here asks the file of the value's kind: see `kind.ts`.
import { optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Draw, InputSpace } from './draw.js';
import { isRecursive } from './height.js';
import type { EmittedNames, Parts } from './kind.js';
import { arbitraryFor, representationOf } from './kinds.js';
import { mutatedList, shorterLists } from './lists.js';
import { type Fields, isFields } from './record.js';
import { repeatedIn, sharedOrNew } from './sharing.js';
import { Verbatim } from './verbatim.js';

export { isMeantFor } from './function.js';
export { BUILTIN_NAMES, BUILTINS, builtinOf, CODECS } from './kinds.js';
export { OPAQUE } from './opaque.js';
export { type Fields, isFields } from './record.js';

const UNROLLINGS = 3;

/** What the call that is being printed calls the objects that it has twice. */
export const variables = new Map<unknown, string>();

/** Whether the value is one of the shape. `NaN` is no number, and a promise is what it gives. */
export function fits(value: unknown, shape: Shape): boolean {
  return arbitraryFor(shape).fits(value instanceof Verbatim ? value.like : value, shape);
}

export function allFit(values: Iterable<unknown>, shape: Shape): boolean {
  const arbitrary = arbitraryFor(shape);
  for (const value of values)
    if (!arbitrary.fits(value instanceof Verbatim ? value.like : value, shape)) return false;
  return true;
}

/** The option of a union that the value belongs to. */
export function narrowed(value: unknown, shape: Shape): Shape {
  if (shape.kind === 'promise') return narrowed(value, shape.value);
  if (shape.kind !== 'union') return shape;
  return shape.options.find((option) => fits(value, option)) ?? shape;
}

/** The shape has been narrowed. */
export function takeApart(value: unknown, shape: Shape, space: InputSpace): Parts | undefined {
  return arbitraryFor(shape).takeApart?.(value, shape, space);
}

export function generate(draw: Draw, shape: Shape, depth = 0): unknown {
  draw.partsLeft--;
  const arbitrary = arbitraryFor(shape);
  if (!draw.space.sharesObjects) return arbitrary.generate(draw, shape, depth);
  return sharedOrNew(draw, shape, () => arbitrary.generate(draw, shape, depth));
}

/** The value with one small change. */
export function mutate(draw: Draw, value: unknown, declared: Shape, depth = 0): unknown {
  const { random } = draw;
  const anew = (): unknown => generate(draw, declared, depth);
  if (random.chance(declared.kind === 'union' ? 0.25 : 0.08)) return anew();
  const shape = narrowed(value, declared);
  const arbitrary = arbitraryFor(shape);
  if (arbitrary.mutate && fits(value, shape)) return arbitrary.mutate(value, draw);
  const whole = takeApart(value, shape, draw.space);
  if (!whole || (!whole.isList && whole.parts.length === 0)) return anew();
  const { parts, shapeAt, rebuild } = whole;
  if (whole.isList) {
    const make = (): unknown => generate(draw, shapeAt(0), depth + 1);
    const change = (part: unknown): unknown => mutate(draw, part, shapeAt(0), depth + 1);
    return rebuild(mutatedList(draw, parts, make, change));
  }
  const at = random.between(0, parts.length - 1);
  return rebuild(parts.with(at, mutate(draw, parts[at], shapeAt(at), depth + 1)));
}

/** Values that may be smaller, the boldest first. */
export function* shrinks(value: unknown, declared: Shape, space: InputSpace): Generator<unknown> {
  for (const option of optionsOf(declared)) if (option.kind === 'constant') yield option.value;
  if (value instanceof Verbatim) return;
  const shape = narrowed(value, declared);
  const arbitrary = arbitraryFor(shape);
  if (arbitrary.shrink && fits(value, shape)) yield* arbitrary.shrink(value, shape);
  const whole = takeApart(value, shape, space);
  if (!whole) return;
  const { parts, shapeAt, rebuild } = whole;
  if (whole.isList) for (const fewer of shorterLists(parts)) yield rebuild(fewer);
  // A subtree in place of its tree.
  else yield* parts.filter((part) => typeof part === 'object' && fits(part, declared));
  if (whole.isList && parts.length > 1 && parts.every(Array.isArray)) {
    // A matrix stays one only if its rows shrink together.
    const rows = parts.map((row: unknown[]) => row.slice(0, -1));
    for (const fewer of [rows.slice(0, -1), rows]) if (fits(fewer, shape)) yield fewer;
  }
  for (const [i, part] of parts.entries()) {
    for (const smaller of shrinks(part, shapeAt(i), space)) {
      if (sizeOf(smaller) < sizeOf(part)) yield rebuild(parts.with(i, smaller));
    }
  }
}

/** How much there is to read in a value. */
export function sizeOf(value: unknown): number {
  const kind = representationOf(value);
  return kind.size ? kind.size(value) : sizeOfParts(kind.parts?.(value) ?? []);
}

export function sizeOfParts(parts: readonly unknown[]): number {
  let size = 0;
  for (const part of parts) size += 2 + sizeOf(part);
  return size;
}

/** The values that are directly inside a value. */
export function partsIn(value: unknown): readonly unknown[] {
  return representationOf(value).parts?.(value) ?? [];
}

/** Whether the value, or anything inside it, passes the test. */
export function contains(value: unknown, test: (part: unknown) => boolean): boolean {
  if (test(value)) return true;
  return typeof value === 'object' && partsIn(value).some((part) => contains(part, test));
}

/** A text that two values share if, and only if, they have the same content. `-0` is `0`. */
export function keyOf(value: unknown): string {
  return representationOf(value).key?.(value) ?? String(value);
}

/** Whether two values have the same content. As for `===`, `NaN` differs from itself. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (isFields(a) && isFields(b)) {
    const own = (fields: Fields, key: string) =>
      Object.hasOwn(fields, key) ? fields[key] : undefined;
    return (
      Object.keys(a).every((key) => same(a[key], own(b, key))) &&
      Object.keys(b).every((key) => Object.hasOwn(a, key) || b[key] === undefined)
    );
  }
  if (!Array.isArray(a) || !Array.isArray(b)) {
    const key = keyOf(a);
    return key === keyOf(b) && !key.includes('NaN,');
  }
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
}

/** As JavaScript that gives the value. */
export function showValue(value: unknown): string {
  return variables.get(value) ?? representationOf(value).show(value);
}

/** As an expression that makes the call. An object that it has twice is made once, and named. */
export function showCall(callee: string, args: readonly unknown[]): string {
  const bindings = repeatedIn(args).map((object, i) => {
    const binding = [`${callee === 'same' ? '_' : ''}same${i > 0 ? i + 1 : ''}`, showValue(object)];
    variables.set(object, binding[0]);
    return binding;
  });
  const call = `${callee}(${showAll(args)})`;
  variables.clear();
  return bindings.reduceRight((body, [name, value]) => `((${name}) => ${body})(${value})`, call);
}

export function showAll(values: readonly unknown[]): string {
  return values.map(showValue).join(', ');
}

/** The code of fast-check's arbitrary for a shape. A recursive one is unrolled a few times. */
export function fastCheckOf(shape: Shape, names: EmittedNames, unrollings = UNROLLINGS): string {
  const of = (part: Shape): string =>
    fastCheckOf(part, names, unrollings - Number(part.kind === 'record' && isRecursive(part)));
  const listOf = (element: Shape, maxLength = 6): string =>
    `${names.fc}.array(${of(element)}, { maxLength: ${maxLength} })`;
  return arbitraryFor(shape).fastCheck({ ...names, unrollings, of, listOf }, shape);
}
