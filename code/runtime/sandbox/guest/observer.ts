import type { ValueCodec } from '../../values/kind.js';
import type { CallObservation, ObservationOptions } from '../protocol.js';
import type { guestInstances } from './instances.js';

type Members = Record<PropertyKey, unknown>;

/**
 * Describes all that a caller can see of a call. The wire keeps only what contracts speak of, and
 * loses classes, symbols, cycles and the sign of zero.
 */
export function guestObserver(
  codecOf: (value: unknown) => ValueCodec | undefined,
  instances: ReturnType<typeof guestInstances>,
  tooLarge: object,
) {
  const { stringify } = JSON;
  const { isArray } = Array;
  const { apply, ownKeys, getPrototypeOf, getOwnPropertyDescriptor } = Reflect;
  const PLAIN = Object.prototype;
  const [MOST_PARTS, DEEPEST, LONGEST_STREAM] = [6000, 100, 100];
  const BOXES = [Number, String, Boolean, BigInt, Symbol];
  let [partsLeft, isCanonical, hasFunction] = [0, false, false];
  /** The name of each function among the arguments. */
  let callbacks = new Map<unknown, string>();

  const ordered = (texts: string[]): string => (isCanonical ? texts.sort() : texts).join(', ');
  const classOf = (value: object): string => getPrototypeOf(value)?.constructor?.name ?? '';

  function show(value: unknown, path: unknown[] = []): string {
    if (--partsLeft < 0 || path.length > DEEPEST) throw tooLarge;
    if (typeof value === 'string') return stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') {
      hasFunction ||= !callbacks.has(value);
      return callbacks.get(value) ?? '[Function]';
    }
    if (value === 0 && !isCanonical && 1 / value < 0) return '-0';
    if (typeof value !== 'object' || value === null) return String(value);
    if (path.includes(value)) return `[Circular ${path.indexOf(value) + 1}]`;
    const inside = [...path, value];
    return showObject(value, (part) => show(part, inside));
  }

  function showObject(value: object, inner: (part: unknown) => string): string {
    const prototype = getPrototypeOf(value);
    const members = value as Members;
    const fieldsOf = (keys: PropertyKey[]): string[] =>
      keys.map((key) => `${showKey(key)}: ${inner(members[key])}`);
    const braced = (texts: string[]) => (texts.length > 0 ? `{ ${ordered(texts)} }` : '{}');
    if (isArray(value)) {
      const items: string[] = [];
      for (let i = 0; i < value.length; i++)
        items.push(isCanonical || i in value ? inner(value[i]) : inner(undefined) && '<hole>');
      const others = Object.keys(value).filter((key) => !(+key >= 0 && +key < value.length));
      return `[${items.concat(fieldsOf(others)).join(', ')}]`;
    }
    const own = ownKeys(value).filter((key) => getOwnPropertyDescriptor(value, key)?.enumerable);
    if (prototype === null && !isCanonical) return braced(['__proto__: null', ...fieldsOf(own)]);
    if (prototype === null || (prototype === PLAIN && !isIterator(value)))
      return braced(fieldsOf(own));
    const name = classOf(value);
    if (value instanceof Date) return `new ${name}(${inner(value.toJSON() ?? Number.NaN)})`;
    if (value instanceof RegExp) return `${value}`;
    if (value instanceof Set || value instanceof Map)
      return `new ${name}([${ordered([...value].map(inner))}])`;
    if (BOXES.some((box) => prototype === box.prototype))
      return `Object(${inner(value.valueOf())})`;
    const codec = codecOf(value);
    if (codec) return `${name}(${inner(codec.encode(value))})`;
    if (isIterator(value)) return `an iterator of [${firstOf(value).map(inner).join(', ')}]`;
    const known = instances.classOf(value);
    const observed = (known ? instances.observe(value, known) : []).map(
      ([observer, part]) => `${observer}: ${inner(part)}`,
    );
    if (known?.marks) return `${name} ${braced(observed)}`;
    const hidden = value instanceof Error ? ['message', 'cause'].filter((key) => key in value) : [];
    return `${name} ${braced(fieldsOf([...new Set([...hidden, ...own])]).concat(observed))}`;
  }

  function showKey(key: PropertyKey): string {
    if (typeof key === 'symbol') return `[${String(key)}]`;
    if (key === '__proto__') return '["__proto__"]';
    return /^([A-Za-z_$][\w$]*|0|[1-9]\d*)$/.test(`${key}`) ? `${key}` : stringify(key);
  }

  function isIterator(value: object): value is IterableIterator<unknown> {
    return typeof (value as Members).next === 'function' && Symbol.iterator in value;
  }

  function firstOf(iterator: Iterable<unknown>): unknown[] {
    const items: unknown[] = [];
    for (const item of iterator) if (items.push(item) === LONGEST_STREAM) break;
    return items;
  }

  /** Puts a spy in place of each function. Arguments past `arity` are none of the callback's type. */
  function spied(value: unknown, name: string, arity: number, log: string[], depth = 0): unknown {
    if (typeof value === 'function') {
      const spy = new Proxy(value, {
        apply(target, self, args) {
          const given = args.slice(0, arity);
          while (given.length > 0 && given[given.length - 1] === undefined) given.pop();
          log.push(`${name}(${given.map((arg) => show(arg)).join(', ')})`);
          return apply(target, self, args);
        },
      });
      callbacks.set(spy, name);
      return spy;
    }
    const isData = value && (isArray(value) || Object.getPrototypeOf(value) === PLAIN);
    for (const [key, part] of isData && depth < 3 ? Object.entries(value) : []) {
      const path = isArray(value) ? `${name}[${key}]` : `${name}.${key}`;
      const spy = spied(part, path, arity, log, depth + 1);
      if (typeof part === 'function') Reflect.set(value as object, key, spy);
    }
    return value;
  }

  /** Changes `args` into those to call with, and gives what describes the end of that call. */
  return (args: unknown[], options: ObservationOptions) => {
    [partsLeft, isCanonical, callbacks] = [MOST_PARTS, options.isCanonical, new Map()];
    const log: string[] = [];
    for (const [i, { name, arity }] of options.parameters.entries())
      if (arity !== undefined) args[i] = spied(args[i], name, arity, log);
    const before = args.map((arg) => (typeof arg === 'object' ? show(arg) : ''));
    return (ending: CallObservation['ending'], value: unknown): CallObservation => {
      hasFunction = false;
      if (ending === 'throws' || ending === 'rejects with') {
        const isError = value instanceof Error;
        const kind = isError ? classOf(value) : typeof value;
        const text = isError ? `${kind}: ${value.message}`.replace(/: $/, '') : show(value);
        return { ending, value: text, errorClass: kind, changes: [], calls: [] };
      }
      const changes = args.flatMap((arg, i) => {
        const after = before[i] && show(arg);
        return after === before[i] ? [] : `${options.parameters[i].name} as ${after}`;
      });
      return { ending, value: show(value), changes, calls: log, hasFunction };
    };
  };
}
