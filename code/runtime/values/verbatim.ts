import type { Representation } from './kind.js';

/** An argument that is sent to the sandbox as JavaScript, since the wire has no form for it. */
export class Verbatim {
  constructor(
    readonly text: string,
    /** A value of the same type. Without one, only `unknown` takes it. */
    readonly like: unknown = Symbol(),
  ) {}
}

export const verbatim: Representation<Verbatim> = {
  show: ({ text }) => text,
  key: ({ text }) => `\`${text}\``,
  size: ({ text }) => 4 + text.length / 8,
};
