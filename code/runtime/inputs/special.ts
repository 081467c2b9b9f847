// What plain data cannot say about itself.
import type { Callback } from './callback.js';

class Opaque {}

/** Stands for what cannot leave the sandbox: a function, a symbol, or the way back round a cycle. */
export const OPAQUE: object = Object.freeze(new Opaque());

export interface Construction {
  /** The `classId` of the class. */
  readonly id: string;
  readonly args: readonly unknown[];
  /** The methods that were then called on it. */
  readonly steps: readonly { readonly name: string; readonly args: readonly unknown[] }[];
}

/** How the instance was made whose fields these are. */
export const constructions = new WeakMap<object, Construction>();

/** The parameter whose default this callback is. */
export const defaultCallbacks = new WeakMap<Callback, number>();

/** The `classId` of an instance that was made field by field, without its constructor. */
export const classes = new WeakMap<object, string>();

export function ofClass<T extends object>(fields: T, id: string | undefined): T {
  if (id) classes.set(fields, id);
  return fields;
}
