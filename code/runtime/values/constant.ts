import { showValue } from './index.js';
import type { Arbitrary, Representation, ShapeOf } from './kind.js';

/** A type of one value. At run time, it stands for `null` and `undefined`. */
export const constant: Arbitrary<unknown, ShapeOf<'constant'>> & Representation = {
  fits: (value, shape) => value === shape.value,
  generate: (_, { value }) => value,
  fastCheck: ({ fc }, { value }) => `${fc}.constant(${showValue(value)})`,
  size: () => -0.25,
  show: String,
};
