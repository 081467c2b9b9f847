import { optionsOf, type Shape } from '../../frontend/signature/shape.js';
import { Callback } from './callback.js';
import { readableCallbacks } from './callbacks.js';
import type { Setting } from './draw.js';
import { fits, partsIn } from './fits.js';
import { narrowed, takeApart } from './parts.js';
import { constructions } from './special.js';

/** How much there is to read in a value. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'bigint') return sizeOf(Number(value));
  if (typeof value === 'number') {
    const digits = Number.isInteger(value) ? 0 : 1 + `${value}`.length / 4;
    return Math.log2(1 + Math.min(Math.abs(value), 1e300)) + (value < 0 ? 0.5 : 0) + digits;
  }
  if (typeof value === 'string') {
    let size = 0;
    for (let i = 0; i < value.length; i++) size += characterSize(value.charCodeAt(i));
    return size;
  }
  if (typeof value === 'boolean') return value ? 0.5 : 0;
  if (value === undefined || value === null) return -0.25;
  if (value instanceof Callback) return value.text ? value.text.length / 20 : 4;
  if (value instanceof Uint8Array) return sizeOf([...value]);
  if (value instanceof Date) return sizeOf((value.getTime() - Date.UTC(2000, 0)) / 864e5 || 0) / 4;
  const made = constructions.get(value as object);
  if (made) return sizeOf(made.args) + sizeOf(made.steps.map(({ args }) => args));
  let size = 0;
  for (const part of partsIn(value)) size += 2 + sizeOf(part);
  return size;
}

function characterSize(code: number): number {
  if (code >= 97 && code <= 122) return 2 + Math.min(code - 97, 5) / 10;
  return code >= 32 && code < 127 ? 3 : 4;
}

/** Values that may be smaller, the boldest first. */
export function* shrinks(value: unknown, declared: Shape, setting: Setting): Generator<unknown> {
  const shape = narrowed(value, declared);
  for (const option of optionsOf(declared)) if (option.kind === 'constant') yield option.value;
  if (shape.kind === 'number' && typeof value === 'number') yield* smallerNumbers(value);
  else if (shape.kind === 'bigint' && typeof value === 'bigint') {
    yield* [0n, 1n, -value];
    for (let step = value / 2n; step !== 0n; step /= 2n) yield value - step;
  } else if (shape.kind === 'boolean') yield false;
  else if (shape.kind === 'string' && typeof value === 'string') {
    const characters = [...value];
    for (const fewer of shorterLists(characters)) yield fewer.join('');
    for (const old of new Set(characters)) {
      for (const plain of 'ab') yield value.replaceAll(old, plain);
    }
  } else if (value instanceof Uint8Array) {
    for (const fewer of shorterLists([...value])) yield Uint8Array.from(fewer);
  } else if (shape.kind === 'function') {
    for (const make of readableCallbacks(shape)) yield make();
  } else {
    const whole = takeApart(value, shape, setting);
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
      for (const smaller of shrinks(part, shapeAt(i), setting)) {
        if (sizeOf(smaller) < sizeOf(part)) yield rebuild(parts.with(i, smaller));
      }
    }
  }
}

function* smallerNumbers(value: number): Generator<number> {
  yield* [0, 1, -1, 2, Math.abs(value)];
  if (!Number.isInteger(value)) {
    yield* [Math.trunc(value) || 0, 0.5, -0.5, value % 1, Number(value.toFixed(1)) || 0];
  }
  for (let step = Math.trunc(value / 2); step !== 0; step = Math.trunc(step / 2))
    yield value - step;
}

function* shorterLists<T>(items: readonly T[]): Generator<T[]> {
  for (let count = items.length; count > 0; count >>= 1) {
    for (let at = 0; at + count <= items.length; at += count) yield items.toSpliced(at, count);
  }
}

/** The value with each occurrence of one number replaced, so that equal parts stay equal. */
export function replaced(value: unknown, old: number, by: number): unknown {
  if (Array.isArray(value)) return value.map((part) => replaced(part, old, by));
  return value === old ? by : value;
}
