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
  clock: { readonly waited: number },
) {
  const { stringify } = JSON;
  const { isArray } = Array;
  const { keys, getOwnPropertySymbols } = Object;
  const { apply, getPrototypeOf, getOwnPropertyDescriptor } = Reflect;
  const PLAIN = Object.prototype;
  const [MOST_PARTS, DEEPEST, LONGEST_STREAM] = [6000, 100, 100];
  const FIELDS = Symbol.for('tightspec.fields');
  const BOXES = [Number, String, Boolean, BigInt, Symbol];
  /** For each prototype, a method that takes only real instances. */
  const BRANDED = new Map<object, () => unknown>([
    ...[...BOXES, Date].map(({ prototype }) => [prototype, prototype.valueOf] as const),
    ...[Set, Map, WeakSet, WeakMap].map(
      ({ prototype }) => [prototype, prototype.has as never] as const,
    ),
  ]);
  let [partsLeft, isCanonical, isScreening, hasFunction] = [0, false, false, false];
  let observers: readonly string[] = [];
  /** The objects around the value that is being shown. */
  const path: unknown[] = [];
  /** The name of each function among the arguments. */
  const callbacks = new Map<unknown, string>();

  const ordered = (texts: string[]): string => (isCanonical ? texts.sort() : texts).join(', ');
  const braced = (texts: string[]): string => (texts.length > 0 ? `{ ${ordered(texts)} }` : '{}');
  const isIndex = (key: string): boolean => `${+key >>> 0}` === key;
  const when = (): string => (clock.waited > 0 ? ` after ${clock.waited} ms` : '');
  const classOf = (value: object): string => getPrototypeOf(value)?.constructor?.name ?? '';

  function show(value: unknown): string {
    if (typeof value === 'number')
      return value === 0 && !isCanonical && 1 / value < 0 ? '-0' : `${value}`;
    if (typeof value === 'string') return stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') {
      hasFunction ||= !callbacks.has(value);
      return callbacks.get(value) ?? '[Function]';
    }
    if (typeof value !== 'object' || value === null) return String(value);
    if (path.includes(value)) return `[Circular ${path.indexOf(value) + 1}]`;
    if (--partsLeft < 0 || path.push(value) > DEEPEST) throw tooLarge;
    const text = isArray(value) ? showArray(value) : showObject(value);
    path.pop();
    return text;
  }

  function showArray(value: unknown[]): string {
    const { length } = value;
    partsLeft -= length;
    if (partsLeft < 0) throw tooLarge;
    const items: string[] = [];
    for (let i = 0; i < length; i++)
      items[i] = isCanonical || i in value ? show(value[i]) : '<hole>';
    const own = keys(value);
    const isBare = own.length === 0 || isIndex(own[own.length - 1]);
    const others = isBare
      ? []
      : fieldsOf(
          value,
          own.filter((key) => !isIndex(key)),
        );
    return `[${items.concat(others).join(', ')}]`;
  }

  function showObject(value: object): string {
    const prototype = getPrototypeOf(value);
    const own: PropertyKey[] = keys(value);
    for (const key of getOwnPropertySymbols(value))
      if (getOwnPropertyDescriptor(value, key)?.enumerable) own.push(key);
    if (isIterator(value)) return `an iterator of ${show(firstOf(value))}`;
    const isClassless = prototype === null || !Object.hasOwn(prototype, 'constructor');
    const known = instances.classOf(value);
    if (prototype === PLAIN ? !known?.isSubject : isClassless && isCanonical)
      return braced(fieldsOf(value, own));
    if (isClassless) return braced([`__proto__: ${show(prototype)}`, ...fieldsOf(value, own)]);
    const name = classOf(value);
    if (isHollow(value, prototype)) return `Object.create(${name}.prototype)`;
    if (value instanceof Date) return `new ${name}(${show(value.toJSON() ?? Number.NaN)})`;
    if (value instanceof RegExp) return `${value}`;
    if (value instanceof Set || value instanceof Map)
      return `new ${name}([${ordered([...value].map(show))}])`;
    if (BOXES.some((box) => prototype === box.prototype)) return `Object(${show(value.valueOf())})`;
    if (FIELDS in value) return `${name} ${show(value[FIELDS])}`;
    const codec = codecOf(value);
    if (codec) return `${name}(${show(codec.encode(value))})`;
    const observed = (
      known ? instances.observe(value, known.isSubject ? { ...known, observers } : known) : []
    )
      .filter(([, part]) => typeof part !== 'symbol')
      .map(([observer, part]) => `${observer}: ${show(part)}`);
    if (known?.marks || known?.isSubject) return `${name} ${braced(observed)}`;
    const hidden = value instanceof Error ? ['message', 'cause'].filter((key) => key in value) : [];
    return `${name} ${braced(fieldsOf(value, [...new Set([...hidden, ...own])]).concat(observed))}`;
  }

  /** Whether it has the prototype of a built-in class and none of its insides, as a naive copy does. */
  function isHollow(value: object, prototype: object): boolean {
    try {
      const method = BRANDED.get(prototype);
      if (method) apply(method, value, []);
      return false;
    } catch {
      return true;
    }
  }

  function fieldsOf(value: object, own: PropertyKey[]): string[] {
    const fields: string[] = [];
    for (let i = 0; i < own.length; i++)
      fields[i] = `${showKey(own[i])}: ${show((value as Members)[own[i]])}`;
    return fields;
  }

  function showKey(key: PropertyKey): string {
    if (typeof key === 'symbol') return `[${String(key)}]`;
    if (isScreening) return stringify(key);
    if (key === '__proto__') return '["__proto__"]';
    return /^[A-Za-z_$][\w$]*$/.test(`${key}`) || isIndex(`${key}`) ? `${key}` : stringify(key);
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
          log.push(`${name}(${given.map((arg) => show(arg)).join(', ')})${when()}`);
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
    ({ isCanonical, isScreening, observers = [] } = options);
    partsLeft = MOST_PARTS;
    path.length = 0;
    callbacks.clear();
    const log: string[] = [];
    options.parameters.forEach(({ name, arity }, i) => {
      if (arity !== undefined) args[i] = spied(args[i], name, arity, log);
    });
    const before = args.map((arg) =>
      typeof arg !== 'object' ? '' : isScreening ? '?' : show(arg),
    );
    return (ending: CallObservation['ending'], value: unknown): CallObservation => {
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
      hasFunction = false;
      return { ending, value: show(value) + when(), changes, calls: log, hasFunction };
    };
  };
}
