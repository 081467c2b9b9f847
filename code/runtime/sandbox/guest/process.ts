import type { Counters, GuestSetup } from '../protocol.js';
import type { guestGlobals } from './globals.js';

/** Gives the guest `import.meta`, and a `process` that tells nothing of the machine. */
export function guestProcess(
  setup: GuestSetup,
  meter: Counters,
  { refuse, state }: ReturnType<typeof guestGlobals>,
) {
  // Node turns what is stored there into a string.
  const env = new Proxy(
    { ...setup.env },
    { set: (target, key, value) => Reflect.set(target, key, `${value}`) },
  );
  /** Packages ask where they are as they load, to choose between ways of doing the same. */
  const ASKED: Record<string, unknown> = {
    'process.version': 'v20.5.0',
    'process.versions': { node: '20.5.0' },
    'process.release': { name: 'node' },
    'process.platform': 'linux',
    'process.nextTick': () => refuse({ name: 'process.nextTick' }),
    'process.cwd': () => refuse({ name: 'process.cwd' }),
  };

  function answerTo(path: string): unknown {
    const answer = (state.isInPackage && ASKED[path]) || refuse({ name: path });
    if (typeof answer !== 'function') meter[1] |= setup.flags.node;
    return answer;
  }

  /** Each of the keys that it lacks refuses the call. Any other property is absent, as in Node. */
  function guarded(name: string, own: object, keys: readonly string[]): object {
    for (const key of keys.filter((one) => !(one in own))) {
      const path = `${name}.${key}`;
      Object.defineProperty(own, key, {
        get: () => answerTo(path),
        set: (value) => Object.defineProperty(own, key, { value, writable: true }),
        enumerable: true,
        configurable: true,
      });
    }
    return own;
  }

  /** It is as silent as `console`. */
  const stream = (name: string, fd: number) =>
    guarded(name, { fd, write: () => true }, ['isTTY', 'columns', 'rows', 'on', 'once', 'end']);
  const [stdout, stderr] = [stream('process.stdout', 1), stream('process.stderr', 2)];
  const own = { env, stdout, stderr, [Symbol.toStringTag]: 'process' };
  const value = guarded('process', own, setup.processKeys);
  Object.defineProperty(globalThis, 'process', { value, writable: true, configurable: true });
  return {
    meta: guarded('import.meta', { env }, ['url', 'dirname', 'filename', 'resolve', 'glob']),
  };
}
