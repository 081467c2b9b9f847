import {
  NUMBER,
  partsOf,
  type RecordShape,
  type Shape,
  shapesIn,
  type UnionShape,
} from '../signature/shape.js';
import { makeCallback } from './callbacks.js';
import type { Fields } from './data.js';
import type { Draw } from './draw.js';
import { makeBigInt, makeDate, makeElement, makeNumber } from './numbers.js';
import { shuffled, times } from './random.js';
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
    case 'regexp':
      return makeRegExp(draw);
    case 'array':
    case 'iterable':
      return makeList(draw, shape.element, depth);
    case 'set':
      return new Set(makeList(draw, shape.element, depth));
    case 'map':
      return new Map(several(() => [make(shape.key), make(shape.value)]));
    case 'dictionary': {
      const isNamed = shape.key.kind === 'string' && random.chance(0.65);
      const key = (): unknown => (isNamed ? random.pick(KEYS) : make(shape.key));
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
    case 'union':
      return makeValue(draw, optionOf(draw, shape, depth), depth);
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
  const kin = lists.filter((list) => list.element === element);
  let items: unknown[] | undefined;
  if (kin.length > 0 && random.chance(0.3)) {
    items = relatedList(random.pick(kin).items, random, fresh);
    if (random.chance(0.15)) items = shuffled(items, random);
  } else if (depth <= 1 && draw.room > 0) items = makeTable(draw, element, make);
  items ??= arranged(fresh(), element, draw);
  lists.push({ items, element });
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
  const make = (part: Shape): unknown =>
    // The numbers of an argument such as `{ width, height }` are arguments in all but name.
    makeValue(draw, part, depth === 0 && partsOf(part).length === 0 ? 0 : depth + 1);
  // A constructor may leave much to be set later, such as the children of a node.
  const isByFields = maker?.isOpen && canMakeFields(shape) && draw.random.chance(0.6);
  if (maker && !isByFields && depth <= DEEPEST && maker.parameters.every(canMake)) {
    const methods = maker.methods.filter(({ parameters }) => parameters.every(canMake));
    const step = () => {
      const { name, parameters } = draw.random.pick(methods);
      return { name, args: parameters.map((part) => makeValue(draw, part, depth + 2)) };
    };
    for (let tries = 0; tries < 4; tries++) {
      const count = methods.length > 0 && tries < 3 ? lengthAt(draw, depth + 1) >> tries : 0;
      const construction = {
        id: maker.id,
        args: maker.parameters.map(make),
        steps: times(count, step),
      };
      const made = draw.setting.construct?.(construction, shape);
      if (made) return made;
    }
  }
  const entries = fields.map(({ name, shape: field, isOptional }) => ({
    entry: [name, depth > 3 * DEEPEST ? undefined : make(field)],
    isOptional,
  }));
  const present = entries.filter(({ entry, isOptional }) => !isOptional || entry[1] !== undefined);
  return Object.fromEntries(present.map(({ entry }) => entry));
}

function canMakeFields({ fields }: RecordShape): boolean {
  return fields.every(({ shape }) => shape.kind !== 'function' && canMake(shape));
}

export function canMake(shape: Shape): boolean {
  return Number.isFinite(heightOf(shape));
}

const heights = new WeakMap<Shape, number>();

/** How deep its smallest value is. Infinite if it has none. */
function heightOf(root: Shape): number {
  const known = heights.get(root);
  if (known !== undefined) return known;
  const open = [...shapesIn([root])].filter((shape) => !heights.has(shape)).reverse();
  const of = (shape: Shape): number => heights.get(shape) ?? Number.POSITIVE_INFINITY;
  const estimate = (shape: Shape): number => {
    if (shape.kind === 'opaque') return Number.POSITIVE_INFINITY;
    if (shape.kind === 'union') return Math.min(...shape.options.map(of));
    if (shape.kind === 'function') return of(shape.result);
    if ('element' in shape) return shape.element.kind === 'opaque' ? of(shape.element) : 1;
    if ('key' in shape) return shape.value.kind === 'opaque' ? of(shape.value) : 1;
    if (shape.kind === 'record' && shape.maker) return 2;
    return Math.max(-1, ...partsOf(shape).map(of)) + 1;
  };
  for (let isChanging = true; isChanging; ) {
    isChanging = false;
    for (const shape of open) {
      const height = estimate(shape);
      isChanging ||= height < of(shape);
      heights.set(shape, height);
    }
  }
  return of(root);
}
