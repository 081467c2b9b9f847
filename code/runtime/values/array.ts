import { times } from '../../../search/lists.js';
import { shuffled } from '../../../search/random.js';
import { NUMBER, type Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { canMake, isRecursive } from './height.js';
import { allFit, fits, generate, keyOf, showAll } from './index.js';
import type { Arbitrary, Representation, ShapeOf } from './kind.js';
import { listParts, relatedList } from './lists.js';
import { makeMatrix } from './matrices.js';
import { makeElement } from './number.js';

type List = readonly unknown[];

export const array: Arbitrary<List, ShapeOf<'array'>> & Representation<List> = {
  fits: (value, { element, minLength = 0 }) =>
    Array.isArray(value) && value.length >= minLength && allFit(value, element),
  generate(draw, { element, minLength = 0 }, depth) {
    const items = makeList(draw, element, depth);
    const more = times(minLength - items.length, () => generate(draw, element, depth + 1));
    return more.length > 0 ? [...items, ...more] : items;
  },
  takeApart: (value, { element }) =>
    Array.isArray(value) ? listParts(value, element, (items) => items) : undefined,
  fastCheck({ fc, of, listOf, unrollings }, shape) {
    const { element, minLength } = shape;
    if (minLength)
      return `${fc}.array(${of(element)}, { minLength: ${minLength}, maxLength: ${minLength + 6} })`;
    if (isRecursive(shape)) return unrollings > 0 ? listOf(element, 2) : `${fc}.constant([])`;
    const any = listOf(element);
    // Random arrays are seldom sorted, and many properties are about those that are.
    const sorted = `${any}.map((xs) => xs.sort((a, b) => a - b))`;
    return element.kind === 'number' ? `${fc}.oneof(${any}, ${sorted})` : any;
  },
  parts: (items) => items,
  key(items) {
    let key = '[';
    for (let i = 0; i < items.length; i++) key += `${keyOf(items[i])},`;
    return `${key}]`;
  },
  show: (items) => `[${showAll(items)}]`,
};

/** Only arrays are made for it. */
export const iterable: typeof array = {
  ...array,
  fits: (value, { element }) =>
    (Array.isArray(value) ||
      typeof value === 'string' ||
      value instanceof Set ||
      value instanceof Map) &&
    allFit(value, element),
};

export const tuple: Arbitrary<List, ShapeOf<'tuple'>> = {
  fits: (value, { items }) =>
    Array.isArray(value) &&
    value.length === items.length &&
    items.every((item, i) => fits(value[i], item)),
  generate: (draw, { items }, depth) => items.map((item) => generate(draw, item, depth + 1)),
  takeApart: (value, { items }) =>
    Array.isArray(value)
      ? { parts: value, shapeAt: (i) => items[i], isList: false, rebuild: (all) => all }
      : undefined,
  fastCheck: ({ fc, of }, { items }) => `${fc}.tuple(${items.map(of).join(', ')})`,
};

/** Often related to an earlier list of the call, or a matrix, or in some order. */
export function makeList(draw: Draw, element: Shape, depth: number): List {
  const { random, lists } = draw;
  if (!canMake(element)) return [];
  const make = (part: Shape): unknown => generate(draw, part, depth + 1);
  const fresh = (): unknown[] => draw.several(depth, () => make(element));
  const alike = lists.filter(
    (list) => list.element === element && (list.isInteger || !draw.isInteger),
  );
  let items: unknown[] | undefined;
  if (alike.length > 0 && random.chance(0.3)) {
    const other = random.pick(alike).items;
    const isCongruent = element.kind === 'array' && random.chance(0.6);
    const refill = (part: unknown): unknown =>
      Array.isArray(part) ? part.map(refill) : typeof part === 'number' ? makeElement(draw) : part;
    items = isCongruent ? other.map(refill) : relatedList(other, random, fresh);
    // A number inside may have been a constant of its type.
    if (isCongruent && !items.every((item) => fits(item, element))) items = [...other];
    if (random.chance(0.15)) items = shuffled(items, random);
  } else if (depth <= 1 && draw.partsLeft > 0) items = makeMatrix(draw, element, make);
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
