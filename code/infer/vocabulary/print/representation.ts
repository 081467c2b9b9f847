// The logic represents some values otherwise than JavaScript does, and some words would notice.
import {
  isUndefined,
  optionsOf,
  partsOf,
  type RecordShape,
  type Shape,
  shapesIn,
} from '../../../frontend/signature/shape.js';
import { type Expression, isUseOf, partsIn, Use, type WordApplication } from '../expression.js';
import { W } from '../table.js';
import { isPrimitive, isUnordered } from '../types.js';
import type { Word } from '../word.js';

/** Whether the word's term could have another value than the word, on operands of these shapes. */
export function differsInLogic(use: WordApplication): boolean {
  const { word, args, bound } = use;
  // A map finds an object by its identity.
  if (word === W.mapGet && !isPrimitive(args[1].shape)) return true;
  if (args.some(isNumberKeys) && !isBlindToKeys(use)) return true;
  if (!isByContent(word)) return false;
  const shapes = args.map(({ shape }) => shape);
  const inside = shapesIn(bound ? shapes : shapes.flatMap(partsOf));
  return [...inside].some(isUnordered) || [...shapesIn(shapes)].some(hasTwoImages);
}

/** Whether it compares the whole content of a record that the caller supplies, which may have further properties. */
export function comparesRecords(property: Expression): boolean {
  const holdsRecords = ({ shape, uses }: Expression) =>
    (uses & (Use.input | Use.element)) !== 0 &&
    [...shapesIn([shape])].some(({ kind }) => kind === 'record');
  return partsIn(property).some(
    (part) =>
      part.kind === 'application' &&
      isByContent(part.word) &&
      part.args.slice(part.bound ? 1 : 0).some(holdsRecords) &&
      !part.args.some(({ kind }) => kind === 'constant'),
  );
}

function isByContent({ js = '' }: Word): boolean {
  return /\{[=*]\d|\$key/.test(js);
}

/** Whether two values of equal content may be different in the logic, even apart from their order. */
function hasTwoImages(shape: Shape): boolean {
  // An entry that is `undefined` counts as none.
  if (shape.kind === 'dictionary') return optionsOf(shape.value).some(isUndefined);
  const options = optionsOf(shape);
  return options.some((a, i) => options.slice(0, i).some((b) => mayOverlap(a, b)));
}

/** `[]` is a `number[]` and a `string[]`, and `{}` is of each type whose fields are optional. */
function mayOverlap(a: Shape, b: Shape): boolean {
  if (a.kind === 'record' && b.kind === 'record') return !excludes(a, b) && !excludes(b, a);
  if (a.kind === 'tuple' && b.kind === 'tuple')
    return (
      a.items.length === b.items.length && a.items.every((item, i) => mayShare(item, b.items[i]))
    );
  return [a, b].every(({ kind }) => /^(array|tuple|iterable)$/.test(kind));
}

function excludes(a: RecordShape, b: RecordShape): boolean {
  return a.fields.some(({ name, shape }) => {
    const other = b.fields.find((field) => field.name === name);
    return other ? !mayShare(shape, other.shape) : !optionsOf(shape).some(isUndefined);
  });
}

function mayShare(a: Shape, b: Shape): boolean {
  const typeOf = (one: Shape) =>
    one.kind === 'constant' ? typeof one.value : isPrimitive(one) ? one.kind : 'object';
  const meet = (x: Shape, y: Shape) =>
    x.kind === 'constant' && y.kind === 'constant' ? x.value === y.value : typeOf(x) === typeOf(y);
  return optionsOf(a).some((x) => optionsOf(b).some((y) => meet(x, y)));
}

/** The keys of a `Record<number, T>` are numbers in the logic, and strings in JavaScript. */
function isNumberKeys(part: Expression): boolean {
  return (
    isUseOf(part, W.keys) && part.shape.kind === 'array' && part.shape.element.kind === 'number'
  );
}

/** Whether it only counts such keys, compares them with others, or looks them up. */
function isBlindToKeys(use: WordApplication): boolean {
  const { args, bound } = use;
  if (!bound)
    return (
      isUseOf(use, W.length, W.equal, W.unequal, W.subset, W.permutation) &&
      args.every(isNumberKeys)
    );
  const parts = partsIn(args[1]);
  const isKey = (part: Expression) => part === bound.element;
  const lookups = parts.filter((part) => isUseOf(part, W.get) && isKey(part.args[1]));
  return (
    isUseOf(use, W.every, W.some, W.map, W.countWhere, W.sumOf) &&
    lookups.length === parts.filter(isKey).length
  );
}
