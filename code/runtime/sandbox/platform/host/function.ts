import type { FLAGS } from '../../protocol.js';

/** Thrown where the answer would need more than the data that the guest has sent. */
export class Unsupported extends Error {}

/** Thrown where the answer could take the host too long. The call counts as out of memory. */
export class TooCostly extends RangeError {}

/** Says that the answer took a setting of the machine to be the sandbox's own. */
export type Assume = (setting: keyof typeof FLAGS) => void;

/**
 * Node's own function of plain data. The guest chooses the arguments freely, so it must touch
 * nothing else, and its time and memory must be bounded by their size.
 */
export type HostFunction = (this: { assume: Assume }, ...args: never[]) => unknown;

/** Calls a method, if the allow-list has its name. */
export function callAllowed(holder: unknown, allowed: RegExp, name: string, args: unknown[]) {
  if (typeof name !== 'string' || !allowed.test(name) || !Array.isArray(args))
    throw new Unsupported();
  return (holder as Record<string, (...args: unknown[]) => unknown>)[name](...args);
}
