import type { Shape } from '../../frontend/signature/shape.js';
import { Callback } from './callback.js';
import { isFields } from './data.js';
import { constructions, OPAQUE } from './special.js';

/** Whether the value is one of the shape. `NaN` is no number, and a promise is what it gives. */
export function fits(value: unknown, shape: Shape): boolean {
  switch (shape.kind) {
    case 'number':
      return typeof value === 'number' && !Number.isNaN(value);
    case 'bigint':
      return typeof value === 'bigint';
    case 'boolean':
      return typeof value === 'boolean';
    case 'string':
      return typeof value === 'string';
    case 'date':
      return value instanceof Date;
    case 'bytes':
      return value instanceof Uint8Array;
    case 'regexp':
      return value instanceof RegExp;
    case 'constant':
      return value === shape.value;
    case 'array':
      return (
        Array.isArray(value) &&
        value.length >= (shape.minLength ?? 0) &&
        allFit(value, shape.element)
      );
    case 'set':
      return value instanceof Set && allFit(value, shape.element);
    case 'iterable':
      return isIterable(value) && allFit(value, shape.element);
    case 'map':
      return (
        value instanceof Map &&
        allFit(value.keys(), shape.key) &&
        allFit(value.values(), shape.value)
      );
    case 'dictionary':
      return isFields(value) && allFit(Object.values(value), shape.value);
    case 'tuple':
      return (
        Array.isArray(value) &&
        value.length === shape.items.length &&
        shape.items.every((item, i) => fits(value[i], item))
      );
    case 'promise':
      return value === OPAQUE || fits(value, shape.value);
    case 'record':
      if (!isFields(value)) return value === OPAQUE;
      if (shape.maker && constructions.get(value)?.id === shape.maker.id) return true;
      return shape.fields.every(({ name, shape: field }) =>
        // A method is on the prototype, which stays in the sandbox.
        Object.hasOwn(value, name)
          ? fits(value[name], field)
          : field.kind === 'function' || fits(undefined, field),
      );
    case 'union':
      return shape.options.some((option) => fits(value, option));
    case 'function':
      return value instanceof Callback || value === OPAQUE;
    default:
      return true;
  }
}

function allFit(values: Iterable<unknown>, shape: Shape): boolean {
  for (const value of values) if (!fits(value, shape)) return false;
  return true;
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return (
    Array.isArray(value) ||
    typeof value === 'string' ||
    value instanceof Set ||
    value instanceof Map
  );
}

/** The values that are directly inside a value. */
export function partsIn(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  if (value instanceof Map) return [...value].flat();
  return isFields(value) ? Object.values(value) : [];
}

/** Whether the value, or anything inside it, passes the test. */
export function contains(value: unknown, test: (part: unknown) => boolean): boolean {
  if (test(value)) return true;
  return typeof value === 'object' && partsIn(value).some((part) => contains(part, test));
}
