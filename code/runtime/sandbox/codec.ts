import { type Shape, UNKNOWN } from '../../frontend/signature/shape.js';
import { Callback } from '../inputs/callback.js';
import { fits } from '../inputs/fits.js';
import { constructions, defaultCallbacks, OPAQUE } from '../inputs/special.js';
import type { Wire } from './protocol.js';

/** A callback that the guest may apply during one request, and the shape of what it gives. */
export interface Lent {
  readonly callback: Callback;
  readonly result: Shape;
}

/** The shape says which objects are instances and which values are promised. */
export function encode(value: unknown, shape: Shape, lent: Lent[]): string {
  return JSON.stringify(toWire(value, shape, lent));
}

function toWire(value: unknown, given: Shape, lent: Lent[]): Wire {
  const shape =
    given.kind === 'union' ? (given.options.find((one) => fits(value, one)) ?? UNKNOWN) : given;
  if (shape.kind === 'promise') return { $: 'promise', v: toWire(value, shape.value, lent) };
  if (typeof value === 'number') {
    return Number.isFinite(value) ? value : { $: 'number', v: `${value}` };
  }
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (value === undefined) return { $: 'undefined' };
  if (typeof value === 'bigint') return { $: 'bigint', v: `${value}` };
  if (typeof value !== 'object' || value === OPAQUE) return { $: 'opaque' };
  const element = 'element' in shape ? shape.element : 'key' in shape ? shape.value : UNKNOWN;
  if (Array.isArray(value)) {
    const items = shape.kind === 'tuple' ? shape.items : [];
    return value.map((item, i) => toWire(item, items[i] ?? element, lent));
  }
  if (value instanceof Callback) {
    const parameter = defaultCallbacks.get(value);
    if (parameter !== undefined) return { $: 'default', v: parameter };
    const result = shape.kind === 'function' ? shape.result : UNKNOWN;
    return { $: 'callback', v: lent.push({ callback: value, result }) - 1, arity: value.arity };
  }
  if (value instanceof Set) return { $: 'set', v: [...value].map((x) => toWire(x, element, lent)) };
  if (value instanceof Map) {
    const key = 'key' in shape ? shape.key : UNKNOWN;
    const v = [...value].map(([k, x]): [Wire, Wire] => [
      toWire(k, key, lent),
      toWire(x, element, lent),
    ]);
    return { $: 'map', v };
  }
  if (value instanceof Date) return { $: 'date', v: value.getTime() };
  if (value instanceof Uint8Array) return { $: 'bytes', v: [...value] };
  if (value instanceof RegExp) return { $: 'regexp', v: [value.source, value.flags] };
  const { fields = [], maker = undefined } = shape.kind === 'record' ? shape : {};
  const made = constructions.get(value);
  if (made) {
    const v = made.args.map((arg, i) => toWire(arg, maker?.parameters[i] ?? UNKNOWN, lent));
    const steps = made.steps.map(({ name, args }): [string, Wire[]] => [
      name,
      args.map((arg) => toWire(arg, UNKNOWN, lent)),
    ]);
    return { $: 'new', v, of: made.id, steps };
  }
  const v = Object.entries(value).map(([name, field]): [string, Wire] => [
    name,
    toWire(field, fields.find((one) => one.name === name)?.shape ?? element, lent),
  ]);
  return { $: 'object', v, of: maker?.id };
}

/** The guest's code can tamper with what it sends: this throws, or gives data, whatever the text. */
export function decode(text: string, lent: readonly Lent[]): unknown {
  const wire: Wire = JSON.parse(text);
  return text.includes('{') ? fromWire(wire, lent) : wire;
}

export function fromWire(wire: Wire, lent: readonly Lent[]): unknown {
  if (typeof wire !== 'object' || wire === null) return wire;
  const read = (part: Wire): unknown => fromWire(part, lent);
  if (Array.isArray(wire)) return wire.map(read);
  switch (wire.$) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(wire.v);
    case 'bigint':
      return BigInt(wire.v);
    case 'date':
      return new Date(wire.v ?? Number.NaN);
    case 'bytes':
      return Uint8Array.from([...wire.v]);
    case 'regexp':
      return new RegExp(wire.v[0], wire.v[1]);
    case 'set':
      return new Set(wire.v.map(read));
    case 'map':
      return new Map(wire.v.map(([key, value]) => [read(key), read(value)]));
    case 'object':
      // This defines its keys, so `__proto__` is a key like any other.
      return Object.fromEntries(wire.v.map(([key, value]) => [`${key}`, read(value)]));
    case 'callback':
      return lent[Number(wire.v)]?.callback ?? OPAQUE;
    default:
      return OPAQUE;
  }
}
