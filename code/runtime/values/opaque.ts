import type { Arbitrary, Representation } from './kind.js';

class Opaque {}

/** Stands for what cannot leave the sandbox: a function, a symbol, or the way back round a cycle. */
export const OPAQUE: object = Object.freeze(new Opaque());

const identities = new WeakMap<object, number>();
let identified = 0;

/** A type of which no value can be made, and a value that is equal only to itself. */
export const opaque: Arbitrary & Representation<object> = {
  fits: () => true,
  generate: () => undefined,
  fastCheck: ({ fc }) => `${fc}.constant(undefined)`,
  key: identityOf,
  show: () => '() => {}',
};

export function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, identified++);
  return `#${identities.get(value)}`;
}
