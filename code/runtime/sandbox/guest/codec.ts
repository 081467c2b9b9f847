import type { Tagged, Wire } from '../protocol.js';

export interface Makers {
  classOf(id: string): new (...args: unknown[]) => object;
  defaultOf(parameter: number): unknown;
  applyCallback(id: number, args: string): string;
}

/** Turns the wire's texts into the guest's values, and back. */
export function guestCodec(makers: Makers, declared: readonly string[]) {
  const { parse, stringify } = JSON;
  const { isArray } = Array;
  const { keys, create, defineProperty } = Object;
  const MOST_PARTS = 4000;
  const LONGEST_TEXT = 24_000;
  const DEEPEST = 150;
  const TOO_LARGE = {};
  const callbacks = new WeakMap<object, Tagged>();
  let room = 0;

  function build(wire: Wire): unknown {
    if (typeof wire !== 'object' || wire === null) return wire;
    if (isArray(wire)) return wire.map(build);
    switch (wire.$) {
      case 'number':
        return Number(wire.v);
      case 'bigint':
        return BigInt(wire.v);
      case 'date':
        return new Date(wire.v ?? Number.NaN);
      case 'bytes':
        return new Uint8Array(wire.v);
      case 'regexp':
        return new RegExp(...wire.v);
      case 'set':
        return new Set(wire.v.map(build));
      case 'map':
        return new Map(wire.v.map(([key, value]) => [build(key), build(value)]));
      case 'object': {
        const object = wire.of ? create(makers.classOf(wire.of).prototype) : {};
        for (const [key, part] of wire.v) {
          const value = build(part);
          if (!(key in object)) object[key] = value;
          else {
            const field = { value, writable: true, enumerable: true, configurable: true };
            defineProperty(object, key, field);
          }
        }
        return object;
      }
      case 'new': {
        const made = new (makers.classOf(wire.of))(...wire.v.map(build));
        const methods = made as Record<string, (...args: unknown[]) => unknown>;
        for (const [name, args] of wire.steps) methods[name](...args.map(build));
        return made;
      }
      case 'promise':
        return Promise.resolve(build(wire.v));
      case 'callback': {
        const callback = (...args: unknown[]) => {
          if (args.length > wire.arity) args.length = wire.arity;
          return read(makers.applyCallback(wire.v, write(args)));
        };
        callbacks.set(callback, wire);
        return callback;
      }
      case 'default':
        return makers.defaultOf(wire.v);
      case 'opaque':
        return () => {};
      default:
        return undefined;
    }
  }

  function flatten(value: unknown, path: unknown[]): Wire {
    if (--room < 0 || path.length > DEEPEST) throw TOO_LARGE;
    if (typeof value === 'number') {
      return value - value === 0 ? value : { $: 'number', v: `${value}` };
    }
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'bigint') return { $: 'bigint', v: `${value}` };
    if (typeof value === 'function') return callbacks.get(value) ?? { $: 'opaque' };
    if (typeof value !== 'object' || path.includes(value)) return { $: 'opaque' };
    path.push(value);
    const wire = flattenObject(value, path);
    path.pop();
    return wire;
  }

  function flattenObject(value: object, path: unknown[]): Wire {
    if (isArray(value)) {
      const items: Wire[] = [];
      for (let i = 0; i < value.length; i++) items[i] = flatten(value[i], path);
      return items;
    }
    if (value instanceof Set) return { $: 'set', v: [...value].map((x) => flatten(x, path)) };
    if (value instanceof Map) {
      return { $: 'map', v: [...value].map(([k, x]) => [flatten(k, path), flatten(x, path)]) };
    }
    if (value instanceof Date) return { $: 'date', v: value.getTime() };
    if (value instanceof RegExp) return { $: 'regexp', v: [value.source, value.flags] };
    if (value instanceof Uint8Array) {
      return { $: 'bytes', v: Array.from(value, (byte) => flatten(byte, path) as number) };
    }
    if (ArrayBuffer.isView(value) || value instanceof Promise) return { $: 'opaque' };
    const names = value instanceof Error ? ['name', 'message', ...keys(value)] : keys(value);
    for (const name of declared)
      if (name in value && !(name in {}) && !names.includes(name)) names.push(name);
    const fields = value as Record<string, unknown>;
    return { $: 'object', v: names.map((name) => [name, flatten(fields[name], path)]) };
  }

  function read(text: string): unknown {
    return text.includes('{') ? build(parse(text)) : parse(text);
  }

  /** The engine's own JSON is many times faster than a walk, and right for most values. */
  function quickly(value: unknown): string | undefined {
    if (typeof value === 'string')
      return value.length > LONGEST_TEXT ? undefined : stringify(value);
    if (!isArray(value)) return undefined;
    // Rows that are one and the same array are cheap to make, and slow to write.
    let parts = 1;
    for (let row = value, depth = 0; isArray(row); row = row[0]) {
      parts *= row.length;
      if (parts > MOST_PARTS || ++depth > DEEPEST) return undefined;
    }
    try {
      const text = stringify(value);
      // JSON loses something of `NaN`, `undefined`, an object, or a date.
      const isLossy = text.includes('null') || text.includes('{') || text.includes('Z"');
      return isLossy && text.length <= LONGEST_TEXT ? undefined : text;
    } catch {
      return undefined;
    }
  }

  function write(value: unknown): string {
    if (typeof value === 'number' && value - value === 0) return `${value}`;
    room = MOST_PARTS;
    const text = quickly(value) ?? stringify(flatten(value, []));
    if (text.length > LONGEST_TEXT) throw TOO_LARGE;
    return text;
  }

  return { read, write, TOO_LARGE };
}
