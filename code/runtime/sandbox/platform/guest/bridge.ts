// This folder runs inside the sandbox. Each function is sent there as its own text, when the code
// first needs it, so none may use anything from outside its body but types and globals.
import type { Counters, Dependency, HostCall } from '../../protocol.js';
import type { sharedData } from '../data.js';
import type { BridgeReply, HostFunctionName } from '../host/index.js';

export interface GuestServices {
  readonly meter: Counters;
  ask(hostCall: HostCall): unknown;
  refuse(need: Dependency): never;
  /** Stands for something that Node has, and refuses whatever uses it. */
  lacking(name: string, type: string): unknown;
  /** What a part of the platform exports. */
  part(name: string): Record<string, unknown>;
  /** Whether an error has the message that it has in Node, where that is known. */
  readonly worded: WeakMap<object, boolean>;
  /** Seeded, from 0 up to 1. */
  random(): number;
}

export type Bridge = ReturnType<typeof guestBridge>;

/** What the parts of the platform share. */
export function guestBridge(services: GuestServices, makeData: typeof sharedData) {
  const { meter, ask, refuse, lacking } = services;
  const STEPS_PER_CALL = 30;
  const CHARACTERS_PER_STEP = 32;
  const { pack, unpack } = makeData(() => refuse({ name: 'a value that is no plain data' }));

  function charge(steps: number): void {
    meter[0] -= Math.ceil(steps);
    if (meter[0] < 0) throw new RangeError('out of steps');
  }

  function errorOf([kind, name, message, fields]: [string, string, string, object]): Error {
    if (kind === 'DOMException') return new DOMException(message, name);
    const classes = { TypeError, RangeError, SyntaxError, URIError } as Record<string, unknown>;
    const error = new ((classes[kind] ?? Error) as ErrorConstructor)(message);
    if (error.name !== name) error.name = name;
    const present = Object.entries(fields).filter(([, value]) => value !== undefined);
    return Object.assign(error, Object.fromEntries(present));
  }

  /** Node's own answer. `label` is what the code is said to need, if there is none. */
  function host<Result>(label: string, name: HostFunctionName, ...args: unknown[]): Result {
    const request = JSON.stringify(pack(args));
    charge(STEPS_PER_CALL + request.length / CHARACTERS_PER_STEP);
    const [ending, flags, value] = ask(['bridge', name, request]) as BridgeReply;
    meter[1] |= flags;
    if (ending === 'unsupported') refuse({ name: `\`${label}\` of these arguments` });
    if (ending === 'threw') throw errorOf(unpack(value) as never);
    return unpack(value) as Result;
  }

  /** Adds methods as a class would, and gives a class the name that bundling may have changed. */
  function define<Target extends object>(target: Target, members: object): Target {
    const descriptors = Object.getOwnPropertyDescriptors(members) as PropertyDescriptorMap;
    for (const key of Reflect.ownKeys(descriptors))
      Object.defineProperty(target, key, { ...descriptors[key], enumerable: false });
    return target;
  }

  return {
    ...services,
    host,
    charge,
    define,
    named<Class extends { prototype: object }>(Made: Class, name: string, tag = name): Class {
      define(Made.prototype, { [Symbol.toStringTag]: tag });
      return define(Made, { name });
    },
    /** One member for each of these words. */
    each: <Member>(names: string, make: (name: string) => Member): Record<string, Member> =>
      Object.fromEntries(names.split(/\s+/).map((name) => [name, make(name)])),
    /** An error with Node's code, but a shorter message. */
    coded(code: string, message: string, Class: new (text: string) => Error = TypeError) {
      const error = Object.assign(new Class(message), { code });
      services.worded.set(error, false);
      return error;
    },
    /** The same memory, if it is a buffer or a view of one. */
    bytesIn(source: unknown): Uint8Array | undefined {
      if (ArrayBuffer.isView(source))
        return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
      const isBuffer = source instanceof ArrayBuffer || source instanceof SharedArrayBuffer;
      return isBuffer ? new Uint8Array(source) : undefined;
    },
    /** One of Node's modules: these members, and a refusal for each of its others. */
    module<Members extends object>(name: string, members: Members): Members {
      // Listing them is no work of the call that happens to come first.
      const [, , listed] = ask([
        'bridge',
        'exportsOf',
        JSON.stringify(pack([name])),
      ]) as BridgeReply;
      for (const [key, type] of unpack(listed) as string[][]) {
        if (key in members) continue;
        const standIn = lacking(`${name}.${key}`, type);
        const get = () =>
          /function|object/.test(type) ? standIn : refuse({ name: `${name}.${key}` });
        Object.defineProperty(members, key, { get, enumerable: true, configurable: true });
      }
      return members;
    },
    /** The functions of a module that the host calls as they are. */
    pure(module: string, names: string): Record<string, (...args: unknown[]) => unknown> {
      return this.each(
        names,
        (name) =>
          (...args) =>
            host(`${module}.${name}`, 'pure', module, name, args),
      );
    },
  };
}
