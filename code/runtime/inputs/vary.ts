import type { Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { partsIn } from './fits.js';
import { fitted, makeNumber } from './numbers.js';
import { narrowed, takeApart } from './parts.js';
import { makeCharacter, makeString } from './strings.js';
import { makeValue } from './values.js';

/** Lets what is made next be related to a value that was made earlier. */
export function recall(draw: Draw, value: unknown, depth = 0): void {
  if (typeof value === 'number') draw.numbers.push(value);
  else if (typeof value === 'string') draw.strings.push(value);
  const hasLength = typeof value === 'string' || Array.isArray(value);
  if (hasLength && depth === 0) draw.lengths.push(value.length);
  if (typeof value === 'object') for (const part of partsIn(value)) recall(draw, part, depth + 1);
}

/** The value with one small change. */
export function varied(draw: Draw, value: unknown, declared: Shape, depth = 0): unknown {
  const { random, setting } = draw;
  const shape = narrowed(value, declared);
  const anew = (): unknown => makeValue(draw, declared, depth);
  if (random.chance(declared.kind === 'union' ? 0.25 : 0.08)) return anew();
  if (shape.kind === 'number' && typeof value === 'number') {
    const step = random.pick(draw.isInteger ? [1, 1, 1, 2, 3, 10] : [1, 1, 0.5, 0.25, 0.1]);
    const near = [value + step, value - step, value + step, value - step, -value, value * 2];
    const { numbers: named } = setting.literals;
    if (named.length > 0 && random.chance(0.2)) return fitted(random.pick(named), draw.isInteger);
    const isFar = random.chance(0.25);
    return fitted(isFar ? makeNumber(draw) : random.pick([...near, value / 2, 0]), draw.isInteger);
  }
  if (shape.kind === 'bigint' && typeof value === 'bigint') {
    return random.pick([value + 1n, value - 1n, -value, value * 2n, value / 2n]);
  }
  if (shape.kind === 'boolean') return !value;
  if (shape.kind === 'string' && typeof value === 'string') {
    const piece = (): string =>
      random.chance(0.75) ? makeCharacter(draw) : makeString(draw, true);
    const change = (old: string): string =>
      random.pick([piece(), piece(), old.toUpperCase(), old.toLowerCase()]);
    return variedList(draw, [...value], piece, change).join('');
  }
  const whole = takeApart(value, shape, setting);
  if (!whole || (!whole.isList && whole.parts.length === 0)) return anew();
  const { parts, shapeAt } = whole;
  if (whole.isList) {
    const make = (): unknown => makeValue(draw, shapeAt(0), depth + 1);
    const change = (part: unknown): unknown => varied(draw, part, shapeAt(0), depth + 1);
    return whole.rebuild(variedList(draw, parts, make, change));
  }
  const at = random.between(0, parts.length - 1);
  return whole.rebuild(parts.with(at, varied(draw, parts[at], shapeAt(at), depth + 1)));
}

function variedList<T>(draw: Draw, items: readonly T[], make: () => T, change: (old: T) => T): T[] {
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
