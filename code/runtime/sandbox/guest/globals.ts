import type { Counters, Dependency, GuestSetup } from '../protocol.js';

/** Gives the guest the globals that it may have, and traps in place of the others. */
export function guestGlobals(setup: GuestSetup, meter: Counters) {
  const globals = globalThis as Record<string, unknown>;
  const { imul } = Math;
  const { defineProperty } = Object;
  const YEAR_2000 = 946_684_800_000;
  const FORTY_YEARS = 1_262_304_000_000;
  const RARELY = 0.02;
  const state = {
    /** The first that the request met. It counts even if the code catches the error. */
    need: undefined as Dependency | undefined,
    /** Whether the top level of a package is running. */
    isInPackage: false,
    isPeeking: false,
    /** The milliseconds that this request has waited for timers. */
    waited: 0,
    /** What this request's random numbers follow from, until the first is drawn. */
    entropy: undefined as string | undefined,
  };
  let [bits, clock] = [0, 0];

  function random(): number {
    meter[1] |= setup.flags.random;
    if (state.entropy !== undefined) {
      const text = state.entropy;
      [bits, clock, state.entropy] = [setup.seed | 0, 0, undefined];
      for (let i = 0; i < text.length; i++) bits = imul(bits ^ text.charCodeAt(i), 0x01000193);
    }
    bits = (bits + 0x9e3779b9) | 0;
    let mixed = imul(bits ^ (bits >>> 16), 0x21f0aaad);
    mixed = imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  function now(): number {
    const fraction = random();
    clock = clock
      ? clock + Math.floor(fraction * 3)
      : YEAR_2000 + Math.floor(fraction * FORTY_YEARS);
    return clock + state.waited;
  }

  function refuse(need: Dependency): never {
    state.need ??= need;
    throw new ReferenceError(`${need.name} is not available`);
  }

  /** Stands for a module that cannot be loaded. It can be taken apart at the top level. */
  function stub(need: Dependency): unknown {
    const use = () => refuse(need);
    return new Proxy(class {}, {
      get(target, key) {
        if (key === '__esModule') return true;
        if (key === 'prototype') return target.prototype;
        return state.isInPackage && typeof key === 'string' ? stub(need) : use();
      },
      apply: use,
      construct: use,
      has: use,
      ownKeys: use,
      set: use,
    });
  }

  for (const name of setup.outside) {
    defineProperty(globals, name, {
      configurable: true,
      get: () => (state.isPeeking ? undefined : refuse({ name })),
      set: (value) => defineProperty(globals, name, { value, writable: true }),
    });
  }
  const silence = () => {};
  // The ends of its range are rare, but a contract has to allow for them.
  Math.random = () => {
    const fraction = random();
    return fraction < RARELY ? 0 : fraction > 1 - RARELY ? 1 - 2 ** -53 : fraction;
  };
  Date.now = now;
  globals.global = globals;
  globals.console = new Proxy({}, { get: () => silence });
  globals.performance = { now: () => now() - YEAR_2000, timeOrigin: YEAR_2000 };
  globals.queueMicrotask = (job: () => void) => void Promise.resolve().then(job);

  return { state, refuse, stub, random };
}
