import {
  NUMBER,
  partsOf,
  type RecordShape,
  type Shape,
  type UnionShape,
} from '../../frontend/signature/shape.js';
import { makeCallback } from './callbacks.js';
import type { Fields } from './data.js';
import type { Draw } from './draw.js';
import { fits } from './fits.js';
import { canMake, heightOf } from './height.js';
import { makeInstance } from './instances.js';
import { makeBigInt, makeDate, makeElement, makeNumber } from './numbers.js';
import { shuffled, times } from './random.js';
import { ofClass } from './special.js';
import { makeRegExp, makeString, relatedList } from './strings.js';
import { makeTable } from './tables.js';

const DEEPEST = 9;
const KEYS = ['a', 'b', 'c', 'd', 'id', 'name'];

/** `depth` is 0 for an argument itself. An `unknown` is a number. */
export function makeValue(draw: Draw, shape: Shape, depth = 0): unknown {
  const { random } = draw;
  const make = (part: Shape): unknown => makeValue(draw, part, depth + 1);
  const several = <T>(one: () => T): T[] => times(lengthAt(draw, depth), one);
  draw.room--;
  switch (shape.kind) {
    case 'constant':
      return shape.value;
    case 'boolean':
      return random.chance(0.5);
    case 'bigint':
      return makeBigInt(draw);
    case 'string':
      return makeString(draw, depth > 0);
    case 'date':
      return makeDate(draw);
    case 'bytes':
      return Uint8Array.from(several(() => makeElement(draw)));
    case 'regexp':
      return makeRegExp(draw);
    case 'array':
    case 'iterable': {
      const items = makeList(draw, shape.element, depth);
      const missing = (shape.minLength ?? 0) - items.length;
      return missing > 0 ? [...items, ...times(missing, () => make(shape.element))] : items;
    }
    case 'set':
      return new Set(makeList(draw, shape.element, depth));
    case 'map':
      return new Map(several(() => [make(shape.key), make(shape.value)]));
    case 'dictionary': {
      const isNamed = shape.key.kind === 'string' && random.chance(0.65);
      // A key that the code names, such as `__proto__`, is one that it treats specially.
      const { words } = draw.setting.literals;
      const name = () => random.pick(words.length > 0 && random.chance(0.1) ? words : KEYS);
      const key = (): unknown => (isNamed ? name() : make(shape.key));
      const entries = several(() => [`${key()}`, make(shape.value)]);
      if (shape.key.kind === 'string') draw.strings.push(...entries.map(([name]) => `${name}`));
      return Object.fromEntries(entries);
    }
    case 'tuple':
      return shape.items.map(make);
    case 'promise':
      return makeValue(draw, shape.value, depth);
    case 'record':
      return makeRecord(draw, shape, depth);
    case 'union': {
      const option = optionOf(draw, shape, depth);
      draw.options.push(option);
      return makeValue(draw, option, depth);
    }
    case 'function':
      return makeCallback(draw, shape, (inner, result) => makeValue(inner, result, 1));
    case 'opaque':
      return undefined;
    default:
      return depth > 0 ? makeElement(draw) : makeNumber(draw);
  }
}

function lengthAt(draw: Draw, depth: number): number {
  if (depth === 0) return draw.length();
  if (draw.room <= 0 || depth > DEEPEST) return 0;
  return Math.min(draw.length(), draw.random.between(1, 3 + Math.round(4 * draw.scale)));
}

function makeList(draw: Draw, element: Shape, depth: number): readonly unknown[] {
  const { random, lists } = draw;
  if (!canMake(element)) return [];
  const make = (part: Shape): unknown => makeValue(draw, part, depth + 1);
  const fresh = (): unknown[] => times(lengthAt(draw, depth), () => make(element));
  const kin = lists.filter(
    (list) => list.element === element && (list.isInteger || !draw.isInteger),
  );
  let items: unknown[] | undefined;
  if (kin.length > 0 && random.chance(0.3)) {
    const other = random.pick(kin).items;
    const isCongruent = element.kind === 'array' && random.chance(0.6);
    const refill = (part: unknown): unknown =>
      Array.isArray(part) ? part.map(refill) : typeof part === 'number' ? makeElement(draw) : part;
    items = isCongruent ? other.map(refill) : relatedList(other, random, fresh);
    // A number inside may have been a constant of its type.
    if (isCongruent && !items.every((item) => fits(item, element))) items = [...other];
    if (random.chance(0.15)) items = shuffled(items, random);
  } else if (depth <= 1 && draw.room > 0) items = makeTable(draw, element, make);
  items ??= arranged(fresh(), element, draw);
  lists.push({ items, element, isInteger: draw.isInteger });
  if (depth === 0) draw.lengths.push(items.length);
  return items;
}

function arranged(items: unknown[], element: Shape, draw: Draw): unknown[] {
  const { random } = draw;
  const choice = random.fraction();
  if (choice < 0.03) return items.map(() => items[0]);
  if (choice < 0.06)
    return items.map((item, i) => (2 * i < items.length ? item : items.at(-1 - i)));
  if (!/^(number|string|bigint)$/.test(element.kind)) {
    return choice < 0.25 ? items.map((item) => random.pick([item, random.pick(items)])) : items;
  }
  if (choice < 0.12 && element === NUMBER) {
    const first = random.between(0, 1);
    const run = items.map((_, i) => first + i);
    draw.numbers.push(...run);
    return random.chance(0.7) ? shuffled(run, random) : run;
  }
  if (choice > 0.44) return choice > 0.92 ? [...new Set(items)] : items;
  const sorted = (items as number[]).toSorted((a, b) => Number(a > b) - Number(a < b));
  return choice < 0.17 ? sorted.reverse() : choice < 0.28 ? [...new Set(sorted)] : sorted;
}

function optionOf(draw: Draw, { options }: UnionShape, depth: number): Shape {
  const possible = options.filter(canMake);
  // Arguments of one union type are mostly meant to be of one option.
  const earlier = depth === 0 ? draw.options.find((one) => possible.includes(one)) : undefined;
  if (earlier && earlier.kind !== 'constant' && draw.random.chance(0.5)) return earlier;
  if (draw.room <= 0 || depth > Math.min(DEEPEST, 2 + 5 * draw.scale)) {
    const least = Math.min(...possible.map(heightOf));
    return draw.random.pick(possible.filter((option) => heightOf(option) === least));
  }
  // A constant is one value, and any other option is many.
  const option = draw.random.pick(possible);
  return option.kind === 'constant' && draw.random.chance(0.7)
    ? draw.random.pick(possible)
    : option;
}

function makeRecord(draw: Draw, shape: RecordShape, depth: number): Fields {
  const { maker, fields } = shape;
  const make = (part: Shape, deeper = 0): unknown =>
    // The numbers of an argument such as `{ width, height }` are arguments in all but name.
    makeValue(draw, part, deeper + (depth === 0 && partsOf(part).length === 0 ? 0 : depth + 1));
  const instance = maker && depth <= DEEPEST && makeInstance(draw, shape, maker, depth, make);
  if (instance) return instance;
  const entries = fields.map(({ name, shape: field, isOptional }) => ({
    entry: [name, depth > 3 * DEEPEST ? undefined : make(field)],
    isOptional,
  }));
  const present = entries.filter(({ entry, isOptional }) => !isOptional || entry[1] !== undefined);
  return ofClass(Object.fromEntries(present.map(({ entry }) => entry)), maker?.id);
}
