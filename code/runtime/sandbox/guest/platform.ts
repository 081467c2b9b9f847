import type { HostMath } from '../engine.js';
import type { Bridge, GuestServices } from '../platform/guest/bridge.js';
import type { Counters, GuestSetup, HostCall } from '../protocol.js';
import type { guestDates } from './dates.js';
import type { guestErrors } from './errors.js';
import type { guestGlobals } from './globals.js';
import type { guestV8 } from './v8.js';

export type Platform = ReturnType<typeof guestPlatform>;

/** Gives the guest Node's globals and modules: the pure ones on first use, and the others by name. */
export function guestPlatform(
  setup: GuestSetup,
  meter: Counters,
  { state, refuse, random }: ReturnType<typeof guestGlobals>,
  ask: (hostCall: HostCall) => unknown,
  math: HostMath,
  parts: {
    guestV8: typeof guestV8;
    guestDates: typeof guestDates;
    guestErrors: typeof guestErrors;
  },
) {
  const { defineProperty, hasOwn } = Object;
  const compile = Function;
  const loaded = new Map<string, Record<string, unknown>>();
  const worded = new WeakMap<object, boolean>();
  const services: GuestServices = { meter, ask, refuse, random, lacking, part, worded };
  let bridge: Bridge | undefined;

  const codeOf = (name: string) => compile(`'use strict'; return ${ask(['part', name])}`)();

  function part(name: string): Record<string, unknown> {
    if (!loaded.has(name)) {
      bridge ??= codeOf('bridge')(services, codeOf('data'));
      loaded.set(name, codeOf(name)(bridge));
    }
    return loaded.get(name) as Record<string, unknown>;
  }

  /** It passes a test for the feature as Node's does, and nothing is an instance of it. */
  function lacking(name: string, type: string): unknown {
    const use = () => refuse({ name });
    const get = (target: object, key: string | symbol) => {
      if (key in target || key === Symbol.hasInstance) return Reflect.get(target, key);
      return state.isInPackage && typeof key === 'string' ? lacking(name, 'function') : use();
    };
    const traps = { get, apply: use, construct: use, has: use, ownKeys: use };
    const object = new Proxy({}, traps);
    if (type !== 'function') return object;
    const Class = class {};
    Object.setPrototypeOf(Class.prototype, object);
    return new Proxy(Class, traps);
  }

  /** The getter stays, so that its first use is not taken for a change that the code made. */
  function provide(name: string, get: () => unknown): void {
    defineProperty(globalThis, name, {
      configurable: true,
      get,
      set: (value) => defineProperty(globalThis, name, { value, writable: true }),
    });
  }

  for (const [name, provider] of Object.entries(setup.providers))
    if (!name.startsWith('node:')) provide(name, () => part(provider)[name]);
  for (const [name, type] of Object.entries(setup.lacking)) {
    let standIn: unknown;
    provide(name, () => (standIn ??= lacking(name, type)));
  }

  const TIMING = `mark measure clearMarks clearMeasures getEntries getEntriesByName getEntriesByType
    eventLoopUtilization timerify toJSON addEventListener nodeTiming`;
  for (const name of TIMING.split(/\s+/))
    Reflect.set(performance, name, lacking(`performance.${name}`, 'function'));

  const v8 = parts.guestV8(setup, services, math);
  parts.guestDates(setup, meter, v8);

  return {
    /** Gives back a script, once what it needs from its first line on is there. */
    readyFor(script: string): string {
      const LAST_MATCH = /RegExp(\.|\[['"]?)(\$|last|left|right|input)|} = RegExp\b/;
      if (script.includes('RegExp') && LAST_MATCH.test(script)) part('lastMatch');
      return script;
    },
    raise: v8.raise,
    errors: parts.guestErrors(services, v8),
    /** One of Node's own modules, if it is provided. */
    moduleNamed(specifier: string): unknown {
      const name = specifier.startsWith('node:') ? specifier : `node:${specifier}`;
      return hasOwn(setup.providers, name) ? part(setup.providers[name])[name] : undefined;
    },
  };
}
