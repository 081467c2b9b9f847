import { sizeOf } from './index.js';
import type { BuiltinKind } from './kind.js';
import { shorterLists } from './lists.js';
import { makeElement } from './number.js';

export const bytes: BuiltinKind<Uint8Array, number[]> = {
  name: 'Uint8Array',
  is: (value) => value instanceof Uint8Array,
  encode: (value) => Array.from(value),
  // Spreading refuses a forged `{ length: 2 ** 32 }`.
  decode: (items) => new Uint8Array([...items]),
  generate: (draw, _, depth) => Uint8Array.from(draw.several(depth, () => makeElement(draw))),
  *shrink(value) {
    for (const fewer of shorterLists([...value])) yield Uint8Array.from(fewer);
  },
  fastCheck: ({ fc }) => `${fc}.uint8Array({ maxLength: 8 })`,
  size: (value) => sizeOf([...value]),
  keyCode: undefined,
  show: (value) => `new Uint8Array([${value.join(', ')}])`,
};
