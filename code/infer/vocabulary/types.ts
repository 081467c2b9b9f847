import {
  arrayOf,
  BOOLEAN,
  isBuiltin,
  isScalar,
  NUMBER,
  optionsOf,
  REGEXP,
  type Shape,
  STRING,
  showShape,
} from '../../frontend/signature/shape.js';

const keys = new WeakMap<Shape, string>();

/** A shape that no other is taken for, whatever its kind. */
export function distinctShape(shape: Shape, key: string): Shape {
  const copy = { ...shape };
  keys.set(copy, key);
  return copy;
}

/** One code unit: a string in JavaScript, and an element of one in the logic. */
export const CHARACTER = distinctShape(STRING, 'character');

/** Shapes with one key can be compared with each other. */
export function typeKey(shape: Shape): string {
  let key = keys.get(shape);
  if (key === undefined) {
    // The strings of a template literal type have the words of all strings.
    const plain = shape.kind === 'string' ? STRING : shape;
    key = shape.kind === 'array' ? `(${typeKey(shape.element)})[]` : showShape(plain);
    keys.set(shape, key);
  }
  return key;
}

export function sameType(a: Shape, b: Shape): boolean {
  return a === b || typeKey(a) === typeKey(b);
}

export function isNumeric({ kind }: Shape): boolean {
  return kind === 'number' || kind === 'bigint';
}

/** Whether `===` compares its values by content. */
export function isPrimitive(shape: Shape): boolean {
  return optionsOf(shape).every(isScalar);
}

export function isSequence(shape: Shape): boolean {
  return shape.kind === 'array' || (shape.kind === 'string' && shape !== CHARACTER);
}

/** The logic holds these as lists, whose order its equality would mind. */
export function isUnordered({ kind }: Shape): boolean {
  return kind === 'set' || kind === 'map' || kind === 'dictionary';
}

/** What the type variables of a word stand for in one use of it. */
export type TypeBinding = Record<string, Shape>;

/** The shapes that a word takes or gives at one place. `Value` is what their values are. */
export interface WordType<Value> {
  accepts(shape: Shape, binding: TypeBinding): boolean;
  shape(binding: TypeBinding): Shape;
  readonly value?: Value;
}

export function exactly<Value>(own: Shape): WordType<Value> {
  return { accepts: (shape) => sameType(shape, own), shape: () => own };
}

function variable<Value>(name: string, fits: (shape: Shape) => boolean): WordType<Value> {
  return {
    accepts(shape, binding) {
      binding[name] ??= shape;
      return fits(shape) && sameType(binding[name], shape);
    },
    shape: (binding) => binding[name],
  };
}

export function listOf<Value>(element: WordType<Value>): WordType<readonly Value[]> {
  return {
    accepts: (shape, binding) => shape.kind === 'array' && element.accepts(shape.element, binding),
    shape: (binding) => arrayOf(element.shape(binding)),
  };
}

export type Sequence = string | readonly unknown[];
export type Keyed = ReadonlyMap<unknown, unknown> | Readonly<Record<string, unknown>>;

const isData = (shape: Shape): boolean => shape.kind !== 'function' && !isBuiltin(shape, 'RegExp');

export const bool = exactly<boolean>(BOOLEAN);
export const num = exactly<number>(NUMBER);
export const str = exactly<string>(STRING);
export const char = exactly<string>(CHARACTER);
export const pattern = exactly<RegExp>(REGEXP);
/** A `number` or a `bigint`, which JavaScript's operators treat alike. */
export const numeric = variable<number>('N', isNumeric);
export const ordered = variable<number>('O', (s) => isNumeric(s) || s.kind === 'string');
export const any = variable<unknown>('T', isData);
export const other = variable<unknown>('U', isData);
export const list = listOf(any);
export const numbers = listOf(num);
export const sequence = variable<Sequence>('S', isSequence);

/** What the `sequence` before it holds. */
export const item: WordType<unknown> = {
  accepts: (shape, binding) => sameType(shape, item.shape(binding)),
  shape: ({ S }) => (S.kind === 'array' ? S.element : CHARACTER),
};

export const set: WordType<Iterable<unknown>> = {
  accepts: (shape, binding) =>
    (shape.kind === 'set' || shape.kind === 'iterable') && any.accepts(shape.element, binding),
  shape: ({ T }) => ({ kind: 'set', element: T }),
};

/** Something that an expression can call: a callback, or the function itself. */
export interface Callable {
  apply(args: readonly unknown[]): unknown;
}

/** A callback that says whether two of `any` are related. */
export const relation: WordType<Callable> = {
  accepts: (shape, binding) =>
    shape.kind === 'function' &&
    shape.result.kind === 'boolean' &&
    shape.parameters.length === 2 &&
    shape.parameters.every((one) => any.accepts(one, binding)),
  shape: ({ T }) => ({ kind: 'function', parameters: [T, T], result: BOOLEAN }),
};

/** A callback that takes an `other` and an `any` to the next `other`, as `reduce` calls it. */
export const reducer: WordType<Callable> = {
  accepts: (shape, binding) =>
    shape.kind === 'function' &&
    shape.parameters.length >= 2 &&
    other.accepts(shape.result, binding) &&
    shape.parameters.every((one, i) => [other, any, num, list][i]?.accepts(one, binding)),
  shape: ({ T, U }) => ({ kind: 'function', parameters: [U, T], result: U }),
};

/** A reducer that gives an `any` again. */
export const combiner: WordType<Callable> = {
  accepts: (shape, binding) => reducer.accepts(shape, binding) && any.accepts(binding.U, binding),
  shape: ({ T }) => reducer.shape({ T, U: T }),
};

/** From `any` to `other`. */
export function keyed<Value extends Keyed>(kind: 'map' | 'dictionary'): WordType<Value> {
  return {
    accepts: (shape, binding) =>
      shape.kind === kind && any.accepts(shape.key, binding) && other.accepts(shape.value, binding),
    shape: ({ T, U }) => ({ kind, key: T, value: U }),
  };
}
