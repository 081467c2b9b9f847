import type { GuestSetup } from '../protocol.js';
import type { guestGlobals } from './globals.js';

/** Gives the guest a `process` that has only the project's `env`, and gives `import.meta`. */
export function guestProcess(setup: GuestSetup, { refuse }: ReturnType<typeof guestGlobals>) {
  // Node turns what is stored there into a string.
  const env = new Proxy(
    { ...setup.env },
    { set: (target, key, value) => Reflect.set(target, key, `${value}`) },
  );
  /** Whatever else Node has there tells of the machine. Any other property is absent, as in Node. */
  const guarded = (name: string, own: object, keys: readonly string[]) => {
    const set = (key: string) => (value: unknown) =>
      Object.defineProperty(own, key, { value, writable: true });
    for (const key of keys.filter((one) => !(one in own))) {
      const get = () => refuse({ name: name === 'process' ? name : `${name}.${key}` });
      Object.defineProperty(own, key, { get, set: set(key), enumerable: true, configurable: true });
    }
    return own;
  };
  const value = guarded('process', { env, [Symbol.toStringTag]: 'process' }, setup.processKeys);
  Object.defineProperty(globalThis, 'process', { value, writable: true, configurable: true });
  return {
    meta: guarded('import.meta', { env }, ['url', 'dirname', 'filename', 'resolve', 'glob']),
  };
}
