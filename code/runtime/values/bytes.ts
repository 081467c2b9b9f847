// Typed arrays, and the other holders of bytes. The codecs are sent into the sandbox as text, where
// they know their class by `this.name`.
import type { Draw } from './draw.js';
import { generate, showAll, sizeOf } from './index.js';
import type { BuiltinKind } from './kind.js';
import { mutatedList, relatedList, shorterLists } from './lists.js';
import { makeElement } from './number.js';

type Items = (number | bigint)[];
type Globals = Record<string, new (items: Items) => Iterable<number | bigint>>;
type Codec<T> = Pick<BuiltinKind<T, Items>, 'name' | 'is' | 'encode' | 'decode'>;

const BYTE_EDGES = [0, 0, 1, 127, 128, 255, 255];

/** The items of the first holder of each call, which its others are often like. */
const firstItems = new WeakMap<Draw, Items>();

/** `wrap` writes the code that makes a value from that of an array. */
function holder<T>(codec: Codec<T>, wrap: (items: string) => string): BuiltinKind<T, Items> {
  const { name } = codec;
  const isBig = name.startsWith('Big');
  const holdsBytes = !/\d\d/.test(name);
  const item = (draw: Draw): number | bigint => {
    const { random } = draw;
    if (holdsBytes && random.chance(0.5))
      return random.chance(0.3) ? random.pick(BYTE_EDGES) : random.between(0, 255);
    return isBig ? BigInt(Math.trunc(makeElement(draw))) : makeElement(draw);
  };
  const fresh = (draw: Draw, depth: number): Items =>
    holdsBytes && draw.random.chance(0.35)
      ? [...Buffer.from(generate(draw, { kind: 'string' }, depth) as string)]
      : draw.several(depth, () => item(draw));
  return {
    ...codec,
    generate(draw, _, depth) {
      const first = firstItems.get(draw)?.map((one) => (isBig ? BigInt(one) : Number(one)));
      const items =
        first && draw.random.chance(0.4)
          ? relatedList(first, draw.random, () => fresh(draw, 1))
          : fresh(draw, depth);
      if (!first && holdsBytes) firstItems.set(draw, items);
      if (depth === 0) draw.lengths.push(items.length);
      return codec.decode(items);
    },
    mutate(value, draw) {
      const make = () => item(draw);
      return codec.decode(mutatedList(draw, codec.encode(value), make, make));
    },
    *shrink(value) {
      const items = codec.encode(value);
      for (const fewer of shorterLists(items)) yield codec.decode(fewer);
      for (const i of items.keys()) yield codec.decode(items.with(i, isBig ? 0n : 0));
    },
    perturb: (value) => codec.decode([...codec.encode(value).slice(1), isBig ? 1n : 1]),
    fastCheck: ({ fc }) =>
      `${fc}.array(${isBig ? `${fc}.bigInt(0n, 255n)` : `${fc}.nat(255)`}, { maxLength: 8 }).map((xs) => ${wrap('xs')})`,
    size: (value) => sizeOf(codec.encode(value)),
    keyCode: undefined,
    show: (value) => wrap(`[${showAll(codec.encode(value))}]`),
  };
}

function typedArray(name: string): BuiltinKind {
  const codec: Codec<Iterable<number | bigint>> = {
    name,
    is(value) {
      return value instanceof (globalThis as unknown as Globals)[this.name];
    },
    encode: (value) => Array.from(value),
    decode(items) {
      // Spreading refuses a forged `{ length: 2 ** 32 }`.
      return new (globalThis as unknown as Globals)[this.name]([...items]);
    },
  };
  return holder(codec, (items) => `new ${name}(${items})`);
}

const buffer = holder<Buffer>(
  {
    name: 'Buffer',
    // The sandbox makes its `Buffer` when that is first named.
    is: (value) => value instanceof Uint8Array && 'readUInt8' in value,
    encode: (value) => Array.from(value),
    decode: (items) => Buffer.from([...items] as number[]),
  },
  (items) => `Buffer.from(${items})`,
);

const arrayBuffer: BuiltinKind = {
  ...holder<ArrayBuffer>(
    {
      name: 'ArrayBuffer',
      is: (value) => value instanceof ArrayBuffer,
      encode: (value) => (value.byteLength > 0 ? Array.from(new Uint8Array(value)) : []),
      decode: (items) => new Uint8Array([...items] as number[]).buffer,
    },
    (items) => `new Uint8Array(${items}).buffer`,
  ),
  keyCode: 'String(new Uint8Array(v))',
};

const dataView: BuiltinKind = {
  ...holder<DataView>(
    {
      name: 'DataView',
      is: (value) => value instanceof DataView,
      encode: (view) => Array.from(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)),
      decode: (items) => new DataView(new Uint8Array([...items] as number[]).buffer),
    },
    (items) => `new DataView(new Uint8Array(${items}).buffer)`,
  ),
  keyCode: 'String(new Uint8Array(v.buffer, v.byteOffset, v.byteLength))',
};

const ELEMENTS =
  'Uint8 Uint8Clamped Int8 Uint16 Int16 Uint32 Int32 Float32 Float64 BigUint64 BigInt64';

/** A `Buffer` is a `Uint8Array` too, so it comes first. */
export const BYTES: readonly BuiltinKind[] = [
  buffer,
  ...ELEMENTS.split(' ').map((element) => typedArray(`${element}Array`)),
  arrayBuffer,
  dataView,
];
