// What a property can read of bytes and of URLs.
import { arrayOf, NUMBER, type Shape, STRING } from '../../../frontend/signature/shape.js';
import { exactly } from '../types.js';
import { type Word, word } from '../word.js';

type Reading = readonly [text: string, shape: Shape, read: (value: never) => unknown];

const NUMBERS = arrayOf(NUMBER);
const URL_PARTS = 'href origin protocol host hostname port pathname search hash'.split(' ');

function property(name: string, shape: Shape): Reading {
  return [`{0}.${name}`, shape, (value) => value[name]];
}

/** By the names of the classes. */
const READINGS: readonly [RegExp, readonly Reading[]][] = [
  [
    /^((Uint|Int|Float)\w+Array|Buffer)$/,
    [property('length', NUMBER), ['Array.from({0})', NUMBERS, (items) => Array.from(items)]],
  ],
  [/^(ArrayBuffer|DataView)$/, [property('byteLength', NUMBER)]],
  [
    /^ArrayBuffer$/,
    [['Array.from(new Uint8Array({0}))', NUMBERS, (bytes) => Array.from(new Uint8Array(bytes))]],
  ],
  [/^URL$/, URL_PARTS.map((name) => property(name, STRING))],
  [/^URLSearchParams$/, [property('size', NUMBER), ['{0}.toString()', STRING, String]]],
];

export function builtinWords(shape: Shape): Word[] {
  if (shape.kind !== 'builtin') return [];
  return READINGS.flatMap(([names, readings]) => (names.test(shape.name) ? readings : [])).map(
    ([text, part, read]) =>
      word([exactly<never>(shape)], exactly(part), read, { text, cost: 0.25 }),
  );
}
