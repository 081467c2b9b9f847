import { entryOf } from '../../frontend/signature/shape.js';
import { allFit, generate, keyOf, showValue } from './index.js';
import type { Arbitrary, Representation, ShapeOf, ValueCodec } from './kind.js';
import { listParts } from './lists.js';

type Value = ReadonlyMap<unknown, unknown>;
type Entries = [unknown, unknown][];

export const map: Arbitrary<Value, ShapeOf<'map'>> &
  Representation<Value> &
  ValueCodec<Value, Entries> = {
  name: 'Map',
  is: (value) => value instanceof Map,
  encode: (entries) => [...entries],
  decode: (entries) => new Map(entries),
  fits: (value, shape) =>
    value instanceof Map && allFit(value.keys(), shape.key) && allFit(value.values(), shape.value),
  generate: (draw, { key, value }, depth) =>
    new Map(
      draw.several(depth, () => [generate(draw, key, depth + 1), generate(draw, value, depth + 1)]),
    ),
  takeApart: (value, shape) =>
    value instanceof Map
      ? listParts([...value], entryOf(shape), (entries) => new Map(entries as Entries))
      : undefined,
  fastCheck: ({ listOf }, shape) => `${listOf(entryOf(shape))}.map((pairs) => new Map(pairs))`,
  parts: (entries) => [...entries].flat(),
  key: (entries) => `Map{${[...entries].map(keyOf).sort()}}`,
  show: (entries) => `new Map(${entries.size > 0 ? showValue([...entries]) : ''})`,
};
