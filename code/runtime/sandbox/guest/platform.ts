import type { Bridge, GuestServices } from '../platform/guest/bridge.js';
import type { Counters, GuestSetup, HostCall } from '../protocol.js';
import type { guestGlobals } from './globals.js';

export type Platform = ReturnType<typeof guestPlatform>;

/** Gives the guest Node's globals and modules: the pure ones on first use, and the others by name. */
export function guestPlatform(
  setup: GuestSetup,
  meter: Counters,
  { state, refuse, random }: ReturnType<typeof guestGlobals>,
  ask: (hostCall: HostCall) => unknown,
) {
  const { defineProperty, hasOwn } = Object;
  const compile = Function;
  const loaded = new Map<string, Record<string, unknown>>();
  let bridge: Bridge | undefined;

  const codeOf = (name: string) => compile(`'use strict'; return ${ask(['part', name])}`)();

  function part(name: string): Record<string, unknown> {
    if (!loaded.has(name)) {
      const services: GuestServices = { meter, ask, refuse, random, lacking, part };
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
      return state.isLoading && typeof key === 'string' ? lacking(name, 'function') : use();
    };
    const traps = { get, apply: use, construct: use, has: use, ownKeys: use };
    return new Proxy(type === 'function' ? class {} : {}, traps);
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

  return {
    part,
    lacking,
    /** One of Node's own modules, if it is provided. */
    moduleNamed(specifier: string): unknown {
      const name = specifier.startsWith('node:') ? specifier : `node:${specifier}`;
      return hasOwn(setup.providers, name) ? part(setup.providers[name])[name] : undefined;
    },
  };
}
