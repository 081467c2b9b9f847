import type { Arguments } from '../inputs/arguments.js';
import type { Shape } from '../signature/shape.js';
import type { Args } from './caller.js';

/** All small integers in turn, for a function of one or two: chance would miss a 28 or a 153. */
export function* sweep(shapes: readonly Shape[], inputs: Arguments): Generator<Args> {
  if (shapes.length === 0 || shapes.length > 2 || shapes.some(({ kind }) => kind !== 'number'))
    return;
  for (let n = 0; n <= (shapes.length === 1 ? 10_000 : 100); n++) {
    const all =
      shapes.length === 1
        ? [[n], ...(n > 0 && n <= 70 ? [[-n]] : [])]
        : Array.from({ length: 2 * n + 1 }, (_, i) => (i <= n ? [n, i] : [i - n - 1, n]));
    yield* all.filter((args) => inputs.admits(args));
  }
}
