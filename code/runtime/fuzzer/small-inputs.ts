import type { Random } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Args } from '../calls/call.js';
import { TINY } from '../values/draw.js';
import type { Arguments } from './arguments.js';

const TINY_DRAWS_PER_PARAMETER = 200;

/** The smallest arguments, of which chance would miss too many. */
export function smallInputs(
  shapes: readonly Shape[],
  inputs: Arguments,
  random: Random,
): Iterator<Args> {
  return integersFor(shapes, inputs) ?? corners(shapes, inputs, random);
}

export function integersFor(
  shapes: readonly Shape[],
  inputs: Arguments,
): Iterator<Args> | undefined {
  const isNumeric = shapes.length <= 2 && shapes.every(({ kind }) => kind === 'number');
  return isNumeric && shapes.length > 0 ? integers(shapes, inputs) : undefined;
}

/** A case such as `end < 0` with one item and `start` past it needs each argument at an edge. */
function* corners(shapes: readonly Shape[], inputs: Arguments, random: Random): Generator<Args> {
  const count = TINY_DRAWS_PER_PARAMETER * (shapes.length - 1);
  for (let i = 0; i < count; i++) yield inputs.generate(random, TINY);
}

/** Bounded exhaustive testing, for a function of one or two: chance skips most small integers. */
function* integers(shapes: readonly Shape[], inputs: Arguments): Generator<Args> {
  for (let n = 0; n <= (shapes.length === 1 ? 10_000 : 100); n++) {
    const all =
      shapes.length === 1
        ? [[n], ...(n > 0 && n <= 70 ? [[-n]] : [])]
        : Array.from({ length: 2 * n + 1 }, (_, i) => (i <= n ? [n, i] : [i - n - 1, n]));
    yield* all.filter((args) => inputs.admits(args));
  }
}
