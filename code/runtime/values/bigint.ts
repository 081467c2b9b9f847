import { nearerZero } from '../../../search/shrink.js';
import { sizeOf } from './index.js';
import type { Arbitrary, Representation, ValueCodec } from './kind.js';
import { makeNumber } from './number.js';

export const bigint: Arbitrary<bigint> & Representation<bigint> & ValueCodec<bigint, string> = {
  name: 'bigint',
  is: (value) => typeof value === 'bigint',
  encode: (n) => `${n}`,
  decode: (digits) => BigInt(digits),
  fits: (value) => typeof value === 'bigint',
  generate(draw) {
    const { random } = draw;
    if (!draw.chanceFrom(0.12, 0.6)) return BigInt(makeNumber(draw, true));
    const power = 2n ** BigInt(random.pick([53, 53, 63, 64, random.between(50, 130)]));
    return (power + BigInt(random.between(-3, 3))) * (random.chance(0.25) ? -1n : 1n);
  },
  mutate: (n, { random }) => random.pick([n + 1n, n - 1n, -n, n * 2n, n / 2n]),
  *shrink(n) {
    yield* [0n, 1n, -n];
    yield* nearerZero(n);
  },
  fastCheck: ({ fc }) => `${fc}.bigInt({ min: -20n, max: 20n })`,
  size: (n) => sizeOf(Number(n)),
  key: (n) => `${n}n`,
  show: (n) => `${n}n`,
};
