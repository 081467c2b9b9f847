import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { arrayOf, BOOLEAN, NUMBER, type Shape, STRING, UNKNOWN, unionOf } from './shape.js';

type Generic = (args: readonly Shape[]) => Shape;
const iterable: Generic = ([element]) => ({ kind: 'iterable', element });
const set: Generic = ([element]) => ({ kind: 'set', element });
const map: Generic = ([key, value]) => ({ kind: 'map', key, value });
const array: Generic = ([element]) => arrayOf(element);
const promise: Generic = ([value]) => ({ kind: 'promise', value });
const builtin = (name: string): Shape => ({ kind: 'builtin', name });

/** The standard library's types that have shapes of their own, from their type arguments. */
export const STANDARD = new Map<string, Generic>([
  ['Array', array],
  ['ReadonlyArray', array],
  ['ArrayLike', array],
  ['Set', set],
  ['ReadonlySet', set],
  ['Map', map],
  ['ReadonlyMap', map],
  ['Iterable', iterable],
  ['IterableIterator', iterable],
  ['Generator', iterable],
  ['Promise', promise],
  ['PromiseLike', promise],
  ['RegExpMatchArray', () => arrayOf(STRING)],
  ['ArrayBufferView', () => unionOf(['Uint8Array', 'Uint16Array', 'DataView'].map(builtin))],
  ['Number', () => NUMBER],
  ['String', () => STRING],
  ['Boolean', () => BOOLEAN],
  ['Object', () => UNKNOWN],
  ['Function', () => ({ kind: 'function', parameters: [], rest: UNKNOWN, result: UNKNOWN })],
]);

/** How often the rest of a tuple such as `[string, ...number[]]` is repeated in tests. */
const REPEATS = [0, 1, 2, 3, 5, 9];

/** `all` are the shapes of its type arguments. */
export function tupleOf({ target }: TS.TupleTypeReference, all: readonly Shape[]): Shape {
  const { elementFlags, combinedFlags, minLength } = target;
  const items = all.slice(0, elementFlags.length);
  if (combinedFlags & ts.ElementFlags.Variable) {
    const isSpread = (i: number) => elementFlags[i] & ts.ElementFlags.Variadic;
    const elements = items.map((item, i) =>
      isSpread(i) && 'element' in item ? item.element : item,
    );
    const element = unionOf(elements);
    if (minLength === 0 || items.some((_, i) => isSpread(i))) return arrayOf(element);
    if (items.every((item) => item === items[0]))
      return { kind: 'array', element: items[0], minLength };
    const rest = elementFlags.findIndex((flags) => flags & ts.ElementFlags.Rest);
    return unionOf(
      REPEATS.map((n) => ({
        kind: 'tuple',
        items: items.toSpliced(rest, 1, ...Array<Shape>(n).fill(items[rest])),
      })),
    );
  }
  const lengths = items.map((_, i) => i + 1).filter((length) => length >= minLength);
  return unionOf(
    [...(minLength === 0 ? [0] : []), ...lengths].map((length) => ({
      kind: 'tuple',
      items: items.slice(0, length),
    })),
  );
}

/** Whether the shape that `tupleOf` gave has every length that the tuple can have. */
export function isWholeTuple({ combinedFlags }: TS.TupleType, { kind }: Shape): boolean {
  if (combinedFlags & ts.ElementFlags.Variadic) return false;
  return kind === 'array' || !(combinedFlags & ts.ElementFlags.Rest);
}
