import type { Shape, UnionShape } from '../../frontend/signature/shape.js';
import { DEEPEST, type Draw } from './draw.js';
import { canMake, heightOf, isRecursive } from './height.js';
import { fits, generate } from './index.js';
import type { Arbitrary } from './kind.js';

export const union: Arbitrary<unknown, UnionShape> = {
  fits: (value, { options }) => options.some((option) => fits(value, option)),
  generate(draw, shape, depth) {
    const option = optionOf(draw, shape, depth);
    draw.options.push(option);
    return generate(draw, option, depth);
  },
  fastCheck({ fc, of, unrollings }, { options }) {
    const ends = unrollings > 0 ? [] : options.filter((option) => !isRecursive(option));
    return `${fc}.oneof(${(ends.length > 0 ? ends : options).map(of).join(', ')})`;
  },
};

function optionOf(draw: Draw, { options }: UnionShape, depth: number): Shape {
  const possible = options.filter(canMake);
  // Arguments of one union type are mostly meant to be of one option.
  const earlier = depth === 0 ? draw.options.find((one) => possible.includes(one)) : undefined;
  if (earlier && earlier.kind !== 'constant' && draw.random.chance(0.5)) return earlier;
  if (draw.partsLeft <= 0 || depth > Math.min(DEEPEST, 2 + 5 * draw.scale)) {
    const least = Math.min(...possible.map(heightOf));
    return draw.random.pick(possible.filter((option) => heightOf(option) === least));
  }
  // A constant is one value, and any other option is many.
  const option = draw.random.pick(possible);
  return option.kind === 'constant' && draw.random.chance(0.7)
    ? draw.random.pick(possible)
    : option;
}
