import type { Counters, GuestSetup, HostCall } from '../protocol.js';
import type { guestGlobals } from './globals.js';
import type { guestLoader } from './loader.js';
import type { Platform } from './platform.js';

type Class = new (...args: unknown[]) => object;
type Callable = (...args: unknown[]) => unknown;

/** One loading of the code, with modules of its own. */
export interface LoadedModule {
  operations: Callable[];
  /** By operation and parameter. Each takes the arguments before it. */
  defaults: (Callable | undefined)[][];
  /** By operation, the exports that its expressions name. */
  mentioned: unknown[][];
  /** A class or an export, by `FILE#NAME`. Without a file, it is a global. */
  classOf(id: string): Class;
  /** Nothing, unless the file has been loaded. */
  exportsOf(path: string): unknown;
  /** There if a top level has an `await`, and settled once all have ended. */
  ready?: Promise<unknown>;
}

/** Loads CommonJS modules, and gives them what their probes call. */
export function guestModules(
  setup: GuestSetup,
  meter: Counters,
  globals: ReturnType<typeof guestGlobals>,
  ask: (hostCall: HostCall) => unknown,
  loaderOf: ReturnType<typeof guestLoader>,
  meta: object,
  platform: Platform,
) {
  const { overflow, exhausted } = setup.flags;
  const { state } = globals;
  const SAFE = Number.MAX_SAFE_INTEGER;
  const OUT_OF_STEPS = new RangeError('out of steps');
  const compile = Function;
  const factories = new Map<string, Callable>();

  /** Which of the engine's own limits an error stands for, if any. */
  function limitIn(error: unknown): 'stack' | 'memory' | undefined {
    // With no memory left for an error, QuickJS throws `null`.
    if (error === null) return 'memory';
    if (!(error instanceof Error) || !/^(Internal|Range|Syntax)Error$/.test(error.name)) return;
    if (/^(stack overflow|Maximum call stack size exceeded)$/.test(error.message)) return 'stack';
    const isMemory = /out of memory|^string too long|^Invalid string length|BigInt.* (too|size)/;
    return isMemory.test(error.message) ? 'memory' : undefined;
  }

  const probes = {
    stop(): never {
      throw OUT_OF_STEPS;
    },
    number(value: unknown) {
      if (typeof value === 'number' && (value > SAFE || value < -SAFE) && value - value === 0) {
        meter[1] |= overflow;
      }
      return value;
    },
    power(value: unknown) {
      if (typeof value === 'number' && (value > SAFE || value < -SAFE)) meter[1] |= overflow;
      return value;
    },
    /** Native code will work through this many items. Larger lengths are errors of their own. */
    length(value: unknown) {
      if (typeof value === 'number' && value > 0 && value < 2 ** 32) meter[0] -= value >>> 1;
      return meter[0] < 0 ? probes.stop() : value;
    },
    caught(error: unknown) {
      if (error !== null && limitIn(error)) meter[1] |= exhausted;
      platform.errors.caught(error);
    },
    raise: platform.raise,
    same: (value: unknown) => value,
    peek(look: () => unknown) {
      state.isPeeking = true;
      try {
        return look();
      } finally {
        state.isPeeking = false;
      }
    },
    refuse: (name: string) => globals.refuse({ name }),
    meta,
  };

  function factoryOf(path: string, id: number): Callable {
    const own = id > 0 ? ask(['script', path, id]) : null;
    const make = (script: unknown) =>
      compile(
        'exports',
        'require',
        'module',
        '__meter',
        '__probe',
        platform.readyFor(`${script}`),
      ) as Callable;
    if (own !== null) return make(own);
    if (!factories.has(path)) factories.set(path, make(ask(['script', path, 0])));
    return factories.get(path) as Callable;
  }

  function load(id: number): LoadedModule {
    const classes = new Map<string, Class>();
    const variant: LoadedModule = {
      operations: [],
      defaults: [],
      mentioned: [],
      exportsOf: (path) => exportsOf(path),
      classOf(name) {
        if (classes.has(name)) return classes.get(name) as Class;
        const at = name.lastIndexOf('#');
        const exports = (at > 0 ? run(name.slice(0, at)) : globalThis) as Record<string, unknown>;
        const exported = name.endsWith('#default') ? (exports.default ?? exports) : undefined;
        return (classes.get(name) ?? exported ?? exports[name.slice(at + 1)]) as Class;
      },
    };
    const { run, startAll, exportsOf } = loaderOf((path, module, require, own) => {
      const tools = { ...probes, ...own, variant, classes };
      return factoryOf(path, id).call(
        module.exports,
        module.exports,
        require,
        module,
        meter,
        tools,
      );
    }, id === 0);
    variant.ready = startAll(setup.entries);
    return variant;
  }

  return { load, limitIn, probes };
}
