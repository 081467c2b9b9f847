import {
  type Field,
  type Maker,
  optionsOf,
  type RecordShape,
  type Shape,
} from '../../frontend/signature/shape.js';
import type { Fields } from './data.js';
import type { Draw } from './draw.js';
import { canMake } from './height.js';
import { times } from './random.js';

const KEPT = 200;

/** By its constructor and then its methods. Nothing, if it is to be made field by field. */
export function makeInstance(
  draw: Draw,
  shape: RecordShape,
  maker: Maker,
  depth: number,
  make: (shape: Shape, deeper?: number) => unknown,
): Fields | undefined {
  const { random, setting } = draw;
  if (!maker.parameters.every(canMake)) return undefined;
  if (isLeftOpen(shape, maker) && random.chance(0.6)) return undefined;
  const known = setting.instances?.get(shape) ?? [];
  setting.instances?.set(shape, known);
  // An instance that was made for another parameter may hold fractions.
  const mayReuse = !draw.isInteger || setting.fractional.length === 0;
  if (mayReuse && depth > 0 && random.chance(Math.min(0.95, known.length / 40))) {
    // The earliest are the smallest.
    return known[Math.floor(random.fraction() * known.length * Math.min(1, 0.2 + draw.scale))];
  }
  const methods = maker.methods.filter(({ parameters }) => parameters.every(canMake));
  const step = () => {
    const { name, parameters } = random.pick(methods);
    return { name, args: parameters.map((part) => make(part, 1)) };
  };
  // A method may throw, so each try has fewer of them.
  for (const share of [1, 0.5, 0.25, 0]) {
    const count = methods.length > 0 && draw.room > 0 ? Math.min(draw.length(), 12) * share : 0;
    const args = maker.parameters.map((part) => make(part));
    const made = setting.construct?.(
      { id: maker.id, args, steps: times(Math.floor(count), step) },
      shape,
    );
    if (!made) continue;
    known[known.length < KEPT ? known.length : random.between(KEPT / 2, KEPT - 1)] = made;
    return made;
  }
  return undefined;
}

/** Whether its constructor leaves much to be set later, such as the children of a node. */
function isLeftOpen({ fields }: RecordShape, { isOpen, parameters }: Maker): boolean {
  const recordIn = (shape: Shape) => optionsOf(shape).find((option) => option.kind === 'record');
  const isLink = ({ shape }: Field): boolean =>
    recordIn(shape) !== undefined || shape.kind === 'array';
  const given = parameters.reduce((sum, shape) => sum + (recordIn(shape)?.fields.length ?? 1), 0);
  const isPlain = fields.every(({ shape }) => shape.kind !== 'function' && canMake(shape));
  return isOpen && isPlain && (given < fields.length || fields.some(isLink));
}
