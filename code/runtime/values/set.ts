import { makeList } from './array.js';
import { allFit, keyOf, showValue } from './index.js';
import type { Arbitrary, Representation, ShapeOf, ValueCodec } from './kind.js';
import { listParts } from './lists.js';

type Value = ReadonlySet<unknown>;

export const set: Arbitrary<Value, ShapeOf<'set'>> &
  Representation<Value> &
  ValueCodec<Value, unknown[]> = {
  name: 'Set',
  is: (value) => value instanceof Set,
  encode: (items) => [...items],
  decode: (items) => new Set(items),
  fits: (value, { element }) => value instanceof Set && allFit(value, element),
  generate: (draw, { element }, depth) => new Set(makeList(draw, element, depth)),
  takeApart: (value, { element }) =>
    value instanceof Set ? listParts([...value], element, (items) => new Set(items)) : undefined,
  fastCheck: ({ listOf }, { element }) => `${listOf(element)}.map((xs) => new Set(xs))`,
  parts: (items) => [...items],
  key: (items) => `Set{${[...items].map(keyOf).sort()}}`,
  show: (items) => `new Set(${items.size > 0 ? showValue([...items]) : ''})`,
};
