import { partsOf, type Shape, shapesIn } from '../frontend/signature/shape.js';
import { showValue } from '../runtime/inputs/show.js';

const DEEPEST = 3;

/** The names of the library, and of the generators of numbers and of strings. */
export interface Generators {
  readonly fc: string;
  readonly number: string;
  readonly string: string;
}

/** fast-check's generator for a shape. A recursive one is unrolled a few times. */
export function arbitraryOf(shape: Shape, names: Generators, depth = 0): string {
  const { fc, number, string } = names;
  const isDeep = depth >= DEEPEST;
  const of = (part: Shape) =>
    arbitraryOf(part, names, depth + Number(part.kind === 'record' && isRecursive(part)));
  const listOf = (part: string, most = 6) => `${fc}.array(${part}, { maxLength: ${most} })`;
  switch (shape.kind) {
    case 'number':
    case 'unknown':
      return number;
    case 'bigint':
      return `${fc}.bigInt({ min: -20n, max: 20n })`;
    case 'boolean':
      return `${fc}.boolean()`;
    case 'string':
      return string;
    case 'date':
      return `${fc}.date({ noInvalidDate: true })`;
    case 'bytes':
      return `${fc}.uint8Array({ maxLength: 8 })`;
    case 'regexp':
      return `${fc}.constantFrom(/a/, /\\s+/g)`;
    case 'constant':
      return `${fc}.constant(${showValue(shape.value)})`;
    case 'array':
    case 'iterable': {
      if (shape.minLength)
        return `${fc}.array(${of(shape.element)}, { minLength: ${shape.minLength}, maxLength: ${shape.minLength + 6} })`;
      if (isRecursive(shape)) return isDeep ? `${fc}.constant([])` : listOf(of(shape.element), 2);
      const any = listOf(of(shape.element));
      // Random arrays are seldom sorted, and many properties are about those that are.
      return shape.element.kind === 'number'
        ? `${fc}.oneof(${any}, ${any}.map((xs) => xs.sort((a, b) => a - b)))`
        : any;
    }
    case 'set':
      return `${listOf(of(shape.element))}.map((xs) => new Set(xs))`;
    case 'map':
    case 'dictionary': {
      const pairs = listOf(`${fc}.tuple(${of(shape.key)}, ${of(shape.value)})`);
      return `${pairs}.map((pairs) => ${shape.kind === 'map' ? 'new Map' : 'Object.fromEntries'}(pairs))`;
    }
    case 'tuple':
      return `${fc}.tuple(${shape.items.map(of).join(', ')})`;
    case 'promise':
      return `${of(shape.value)}.map((value) => Promise.resolve(value))`;
    case 'record':
      if (depth > DEEPEST) return `${fc}.constant(undefined)`;
      return `${fc}.record({ ${shape.fields.map((field) => `[${JSON.stringify(field.name)}]: ${of(field.shape)}`).join(', ')} })`.replace(
        /\["([a-z]\w*)"\]:/gi,
        '$1:',
      );
    case 'union': {
      const ends = shape.options.filter((option) => !isRecursive(option));
      return `${fc}.oneof(${(isDeep && ends.length > 0 ? ends : shape.options).map(of).join(', ')})`;
    }
    case 'function': {
      const seen = shape.rest ? 'args' : `args.slice(0, ${shape.parameters.length})`;
      return `${fc}.func(${of(shape.result)}).map((f) => (...args) => f(...${seen}))`;
    }
    case 'opaque':
      return `${fc}.constant(undefined)`;
  }
}

function isRecursive(shape: Shape): boolean {
  return shapesIn(partsOf(shape)).has(shape);
}
