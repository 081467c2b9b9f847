import type { ValueCodec } from '../../values/kind.js';
import type { Encoded, Tagged } from '../protocol.js';
import type { guestInstances } from './instances.js';
import type { sharedWire } from './wire.js';

interface Makers {
  instances: ReturnType<typeof guestInstances>;
  classOf(id: string): new (...args: unknown[]) => object;
  defaultOf(parameter: number): unknown;
  applyCallback(id: number, args: string): string;
}

/** The guest's side of the wire. `declared` are the fields to read even if they are getters. */
export function guestCodec(
  makeWire: typeof sharedWire,
  codecs: readonly ValueCodec[],
  makers: Makers,
  declared: readonly string[],
) {
  const { parse, stringify } = JSON;
  const { isArray } = Array;
  const compile = Function;
  const { keys, create, defineProperty, getPrototypeOf, prototype: PLAIN } = Object;
  const USUAL = { parts: 4000, text: 24_000 };
  const LARGE = { parts: 40_000, text: 240_000 };
  const DEEPEST = 150;
  const TOO_LARGE = {};
  /** What an object of the platform holds. Properties do not speak of the names with `#`. */
  const FIELDS = Symbol.for('tightspec.fields');
  const callbacks = new WeakMap<object, Tagged>();
  /** The prototypes of objects that have no codec. To try each codec is slow. */
  const ordinary = new WeakSet<object>([PLAIN]);
  const { instances } = makers;
  const shared: unknown[] = [];
  /** While an instance is being built: the positions of its steps that have thrown. */
  const progress: { thrown?: number[] } = {};
  let most = USUAL;
  let partsLeft = 0;

  const { codecOf, encodePlain, decode: build } = makeWire(codecs, buildOther);

  function buildOther(wire: Tagged): unknown {
    switch (wire.$) {
      case 'object': {
        const object = wire.of ? create(makers.classOf(wire.of).prototype) : {};
        for (const [key, part] of wire.v) {
          const value = build(part);
          if (wire.of && key.endsWith('()'))
            defineProperty(object, key.slice(0, -2), { value: () => value });
          else if (!(key in object)) object[key] = value;
          else {
            const field = { value, writable: true, enumerable: true, configurable: true };
            defineProperty(object, key, field);
          }
        }
        return object;
      }
      case 'shared':
        if (wire.v !== undefined) shared[wire.id] = build(wire.v);
        return shared[wire.id];
      case 'new': {
        const given = argumentsOf(wire.v);
        const made = wire.callee
          ? instances.make(wire.of, wire.callee, given)
          : new (makers.classOf(wire.of))(...given);
        // In QuickJS, an iterator or a pattern costs more than most of these calls do.
        for (let i = 0, { steps } = wire; i < steps.length; i++) {
          const values = argumentsOf(steps[i][1]);
          try {
            instances.perform(made, steps[i][0], values);
          } catch (error) {
            if (!progress.thrown) throw error;
            progress.thrown.push(i);
          }
        }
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
      case 'verbatim':
        return compile(`return ${wire.v}`)();
      case 'default':
        return makers.defaultOf(wire.v);
      default:
        return () => {};
    }
  }

  /** Built in place, and as a call is printed: without the `undefined` at its end. */
  function argumentsOf(wires: readonly Encoded[]): unknown[] {
    const args = wires as unknown[];
    for (let i = 0; i < args.length; i++)
      if (typeof args[i] === 'object') args[i] = build(wires[i]);
    while (args.length > 0 && args[args.length - 1] === undefined) args.pop();
    return args;
  }

  function flatten(value: unknown, path: unknown[]): Encoded {
    if (--partsLeft < 0 || path.length > DEEPEST) throw TOO_LARGE;
    const plain = encodePlain(value);
    if (plain !== undefined) return plain;
    if (typeof value === 'function') return callbacks.get(value) ?? { $: 'opaque' };
    if (typeof value === 'symbol' || path.includes(value)) return { $: 'opaque' };
    path.push(value);
    const wire = flattenOther(value as object, path);
    path.pop();
    return wire;
  }

  function flattenOther(value: object, path: unknown[]): Encoded {
    if (isArray(value)) {
      const items: Encoded[] = [];
      for (let i = 0; i < value.length; i++) {
        const item = value[i];
        const isPlain = typeof item === 'number' && item - item === 0 && partsLeft > 0;
        if (isPlain) partsLeft--;
        items[i] = isPlain ? item : flatten(item, path);
      }
      return items;
    }
    const prototype = getPrototypeOf(value);
    if (typeof value !== 'object' || !ordinary.has(prototype)) {
      const codec = codecOf(value);
      if (codec) return { $: codec.name, v: flatten(codec.encode(value), path) };
      if (ArrayBuffer.isView(value) || value instanceof Promise) return { $: 'opaque' };
      if (prototype) ordinary.add(prototype);
    }
    if (FIELDS in value) return flatten(Reflect.get(value, FIELDS), path);
    const of = instances.classOf(value);
    const seen = of ? instances.observe(value, of) : [];
    const observed: [string, Encoded][] = [];
    for (let i = 0; i < seen.length; i++) observed[i] = [seen[i][0], flatten(seen[i][1], path)];
    if (of?.isSubject) return { $: 'object', v: observed };
    if (of?.marks)
      return { $: 'object', v: observed, of: of.id, remake: instances.remake(value, of, seen) };
    const names = value instanceof Error ? ['name', 'message', ...keys(value)] : keys(value);
    for (const name of declared)
      if (name in value && !(name in {}) && !names.includes(name)) names.push(name);
    const fields = value as Record<string, unknown>;
    const held = names.map((name): [string, Encoded] => [name, flatten(fields[name], path)]);
    return { $: 'object', v: of ? held.concat(observed) : held };
  }

  function read(text: string): unknown {
    return text.includes('{') ? build(parse(text)) : parse(text);
  }

  function holdsObject(items: unknown[]): boolean {
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (typeof item === 'object' && (!isArray(item) || holdsObject(item))) return true;
    }
    return false;
  }

  /** The engine's own JSON is many times faster than a walk, and right for most values. */
  function quickly(value: unknown): string | undefined {
    if (typeof value === 'string') return value.length > most.text ? undefined : stringify(value);
    if (!isArray(value)) return undefined;
    // Rows that are one and the same array are cheap to make, and slow to write.
    let parts = 1;
    for (let row = value, depth = 0; isArray(row); row = row[0]) {
      parts *= row.length;
      if (parts > most.parts || ++depth > DEEPEST) return undefined;
    }
    try {
      const text = stringify(value);
      // JSON loses something of `NaN` and `undefined`, and `toJSON` may disguise an object.
      const isLossy = text.includes('null') || holdsObject(value);
      return isLossy && text.length <= most.text ? undefined : text;
    } catch {
      return undefined;
    }
  }

  function write(value: unknown): string {
    if (typeof value === 'number' && value - value === 0) return `${value}`;
    partsLeft = most.parts;
    const text = quickly(value) ?? stringify(flatten(value, []));
    if (text.length > most.text) throw TOO_LARGE;
    return text;
  }

  function allowLarge(isAllowed: boolean): void {
    most = isAllowed ? LARGE : USUAL;
  }

  return { read, write, allowLarge, codecOf, progress, TOO_LARGE };
}
