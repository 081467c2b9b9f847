import type { BuiltinKind } from './kind.js';

const EXPRESSIONS = [/a/, /a/g, /\s+/, /\d+/g, /[a-z]/i, /^a/, /b$/, /\W/g, /(a)(b)?/, /./, /x*/g];

export const regexp: BuiltinKind<RegExp, [source: string, flags: string]> = {
  name: 'RegExp',
  is: (value) => value instanceof RegExp,
  encode: ({ source, flags }) => [source, flags],
  decode: ([source, flags]) => new RegExp(source, flags),
  generate: ({ random }) => random.pick(EXPRESSIONS),
  fastCheck: ({ fc }) => `${fc}.constantFrom(/a/, /\\s+/g)`,
  size: () => 0,
  keyCode: undefined,
  show: String,
};
