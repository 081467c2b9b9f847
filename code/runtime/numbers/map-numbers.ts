import type { Shape } from '../../frontend/signature/shape.js';
import type { InputSpace } from '../values/draw.js';
import { fits, narrowed, takeApart } from '../values/index.js';

/** Beyond this, the sum of a number and a quarter might be rounded in the code's own arithmetic. */
const LARGEST_CHANGED = 2 ** 20;

/** The value with each `number` in it changed, in their order. */
export function mapNumbers(
  value: unknown,
  declared: Shape,
  space: InputSpace,
  change: (number: number) => number,
): unknown {
  const shape = narrowed(value, declared);
  if (shape.kind === 'number' && typeof value === 'number')
    return Math.abs(value) <= LARGEST_CHANGED ? change(value) : value;
  const whole = takeApart(value, shape, space);
  if (!whole) return value;
  const parts = whole.parts.map((part, i) => mapNumbers(part, whole.shapeAt(i), space, change));
  if (parts.every((part, i) => part === whole.parts[i])) return value;
  const changed = whole.rebuild(parts);
  return fits(changed, declared) ? changed : value;
}
