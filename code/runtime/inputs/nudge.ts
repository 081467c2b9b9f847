import type { Shape } from '../../frontend/signature/shape.js';
import type { Setting } from './draw.js';
import { fits } from './fits.js';
import { narrowed, takeApart } from './parts.js';

/** Beyond this, the sum of a number and a quarter might be rounded in the code's own arithmetic. */
const LARGEST_NUDGED = 2 ** 20;

/** The value with each `number` in it changed, in their order. */
export function nudged(
  value: unknown,
  declared: Shape,
  setting: Setting,
  change: (number: number) => number,
): unknown {
  const shape = narrowed(value, declared);
  if (shape.kind === 'number' && typeof value === 'number')
    return Math.abs(value) <= LARGEST_NUDGED ? change(value) : value;
  const whole = takeApart(value, shape, setting);
  if (!whole) return value;
  const parts = whole.parts.map((part, i) => nudged(part, whole.shapeAt(i), setting, change));
  if (parts.every((part, i) => part === whole.parts[i])) return value;
  const changed = whole.rebuild(parts);
  return fits(changed, declared) ? changed : value;
}
