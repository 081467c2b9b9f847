import { fits, generate } from './index.js';
import type { Arbitrary, ShapeOf } from './kind.js';
import { OPAQUE } from './opaque.js';

/** Outside the sandbox, a promise is the value that it gives. */
export const promise: Arbitrary<unknown, ShapeOf<'promise'>> = {
  fits: (value, shape) => value === OPAQUE || fits(value, shape.value),
  generate: (draw, { value }, depth) => generate(draw, value, depth),
  fastCheck: ({ of }, { value }) => `${of(value)}.map((value) => Promise.resolve(value))`,
};
