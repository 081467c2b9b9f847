// What arrays, strings and the other collections have in common.

import type { Random } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import type { Parts } from './kind.js';

export function listParts(
  parts: readonly unknown[],
  element: Shape,
  rebuild: Parts['rebuild'],
): Parts {
  return { parts, shapeAt: () => element, isList: true, rebuild };
}

/** The same items, a part of them, another order, or a little more. */
export function relatedList<T>(items: readonly T[], random: Random, other: () => T[]): T[] {
  const from = random.between(0, Math.max(0, items.length - 1));
  const to = random.between(from + 1, Math.max(from + 1, items.length));
  switch (random.between(0, 10)) {
    case 0:
    case 1:
      return [...items];
    case 2:
      return items.slice(0, to);
    case 3:
      return items.slice(from);
    case 4:
    case 5:
      return items.slice(from, random.chance(0.5) ? to : from + random.between(1, 2));
    case 6:
      return items.filter(() => random.chance(0.65));
    case 7:
      return random.chance(0.5) ? items.toReversed() : [...items.slice(to), ...items.slice(0, to)];
    case 8:
      return items.toSpliced(from, random.between(0, 1), ...other().slice(0, 1));
    default:
      return [...other().slice(0, from), ...items, ...other().slice(0, random.between(0, 2))];
  }
}

export function mutatedList<T>(
  draw: Draw,
  items: readonly T[],
  make: () => T,
  change: (old: T) => T,
): T[] {
  const { random } = draw;
  if (items.length === 0) return [make()];
  const [at, other] = [random.between(0, items.length - 1), random.between(0, items.length - 1)];
  switch (random.between(0, 9)) {
    case 0:
      return items.toSpliced(at, 1);
    case 1:
      return items.toSpliced(at, 0, make());
    case 2:
      return random.chance(0.5) ? [...items, make()] : [make(), ...items];
    case 3:
      return items.toSpliced(at, random.between(0, 1), items[other]);
    case 4:
      return items.with(at, items[other]).with(other, items[at]);
    case 5:
      return items.length < 40 * draw.scale ? [...items, ...items.slice(at)] : items.slice(at);
    default:
      return items.with(at, change(items[at]));
  }
}

/** With a half cut out, then a quarter, and so on, as in delta debugging. */
export function* shorterLists<T>(items: readonly T[]): Generator<T[]> {
  for (let count = items.length; count > 0; count >>= 1) {
    for (let at = 0; at + count <= items.length; at += count) yield items.toSpliced(at, count);
  }
}
