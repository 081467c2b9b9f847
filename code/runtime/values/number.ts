import { times } from '../../../search/lists.js';
import type { Draw } from './draw.js';
import type { Arbitrary, Representation, ValueCodec } from './kind.js';

/** Short of the safe range's edge, so that the sum of two inputs is still exact. */
const LARGEST = 2 ** 52 - 1;

const MAGNITUDES = [2, 4, 6, 9, 12, 20, 40, 100, 300, 1000, 1e4, 1e6, 2 ** 31, 2 ** 34, LARGEST];
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 31, 97, 101, 127, 257, 997, 7919, 65_537];
const EDGES = [2 ** 31, 2 ** 31, 2 ** 32, 2 ** 32, 2 ** 30, 2 ** 33, 2 ** 16, 2 ** 8];

/** Its codec is for those that JSON lacks: `NaN` and the infinities. */
export const number: Arbitrary<number> & Representation<number> & ValueCodec<number, string> = {
  name: 'number',
  is: (value) => typeof value === 'number',
  encode: (n) => `${n}`,
  decode: (text) => Number(text),
  fits: (value) => typeof value === 'number' && !Number.isNaN(value),
  generate: (draw, _, depth) => (depth > 0 ? makeElement(draw) : makeNumber(draw)),
  mutate(n, draw) {
    const { random, isInteger } = draw;
    const step = random.pick(isInteger ? [1, 1, 1, 2, 3, 10] : [1, 1, 0.5, 0.25, 0.1]);
    const near = [n + step, n - step, n + step, n - step, -n, n * 2, n / 2, 0];
    const { numbers: named } = draw.space.literals;
    if (named.length > 0 && random.chance(0.2)) return fitted(random.pick(named), isInteger);
    return fitted(random.chance(0.25) ? makeNumber(draw) : random.pick(near), isInteger);
  },
  *shrink(n) {
    yield* [0, 1, -1, 2, Math.abs(n)];
    if (!Number.isInteger(n)) yield* [Math.trunc(n) || 0, 0.5, -0.5, n % 1, +n.toFixed(1) || 0];
    for (let step = Math.trunc(n / 2); step !== 0; step = Math.trunc(step / 2)) yield n - step;
  },
  fastCheck: (emitter) => emitter.number,
  size(n) {
    const digits = Number.isInteger(n) ? 0 : 1 + `${n}`.length / 4;
    return Math.log2(1 + Math.min(Math.abs(n), 1e300)) + (n < 0 ? 0.5 : 0) + digits;
  },
  show: String,
};

/** Anything is one, and a number stands for it. */
export const unknown: Arbitrary<number> = {
  fits: () => true,
  generate: number.generate,
  fastCheck: number.fastCheck,
};

function magnitude({ random, scale }: Draw): number {
  const reach = Math.min(1, 0.14 + 0.86 * scale) * MAGNITUDES.length;
  return MAGNITUDES[Math.floor(random.fraction() ** (scale > 1 ? 1 : 1.4) * reach)];
}

/** The numbers that arithmetic singles out, and that chance would seldom hit. */
function notable(draw: Draw, limit: number): number {
  const { random } = draw;
  const upTo = (high: number): number => random.between(0, Math.floor(high));
  const power = (base: number): number => base ** upTo(Math.log(limit) / Math.log(base));
  switch (random.between(0, 7)) {
    case 0:
    case 1:
      return power(2);
    case 2:
      return power(random.pick([3, 5, 10, 10]));
    case 3:
      return upTo(Math.sqrt(limit)) ** 2;
    case 4:
      return upTo(Math.cbrt(limit)) ** 3;
    case 5:
      return upTo(9) * power(10);
    default: {
      const factors = times(random.between(1, 6), () => PRIMES[upTo(random.pick([2, 6, 16]))]);
      return factors.reduce((product, p) => (product * p <= limit ? product * p : product), 1);
    }
  }
}

function related(draw: Draw): number | undefined {
  const { random, numbers, lengths } = draw;
  if (lengths.length > 0 && random.chance(0.5)) {
    const length = random.pick(lengths);
    const index = random.between(0, Math.max(0, length - 1));
    return random.pick([index, index, index, length - 1, length, length + 1, -index - 1]);
  }
  if (numbers.length === 0) return undefined;
  const [a, b] = [random.pick(numbers), random.pick(numbers)];
  const small = random.between(2, 6);
  const inLists = draw.lists.length > 0 && random.chance(0.5);
  return inLists
    ? a
    : random.pick([a, a, a + 1, a - 1, -a, a + b, a * small, a / small, a + small]);
}

function mentioned(draw: Draw): number | undefined {
  const { numbers, derived } = draw.space.literals;
  const { random } = draw;
  const isDerived = derived.length > 0 && draw.chanceFrom(0.35, 0.3);
  if (numbers.length === 0) return undefined;
  const n = random.pick(isDerived ? derived : numbers);
  return draw.chanceFrom(0.15, 0.3) ? n * random.between(-2, 20) : n;
}

/** Within the assumptions. */
export function fitted(n: number, isInteger: boolean): number {
  const bounded = Math.max(-LARGEST, Math.min(LARGEST, n)) || 0;
  return isInteger ? Math.trunc(bounded) || 0 : bounded;
}

function withFraction(draw: Draw, whole: number): number {
  const { random } = draw;
  if (draw.chanceFrom(0.04, 0.7)) return random.between(-9, 9) / 10 ** random.between(3, 12);
  const parts = random.pick(draw.scale < 0.3 ? [2, 4, 10] : [2, 2, 4, 8, 10, 10, 100, 1000, 3]);
  return (whole * parts + random.between(1 - parts, parts - 1)) / parts;
}

/** A number that stands alone. */
export function makeNumber(draw: Draw, isInteger = draw.isInteger): number {
  const { random } = draw;
  const choice = random.fraction();
  let n = draw.nextNear?.();
  if (choice < 0.47) n ??= choice < 0.35 ? related(draw) : mentioned(draw);
  if (n === undefined) {
    const limit = magnitude(draw);
    if (draw.chanceFrom(0.04, 0.85)) n = random.pick(EDGES) + random.between(-2, 2);
    else if (draw.chanceFrom(0.25, 0.3))
      n = notable(draw, limit) + random.pick([0, 0, 0, 0, 1, -1]);
    else n = random.between(0, limit);
    if (random.chance(0.2)) n = -n;
    if (!isInteger && random.chance(0.55)) n = withFraction(draw, n);
  } else if (!isInteger && random.chance(0.3)) n = withFraction(draw, n);
  n = fitted(n, isInteger);
  draw.numbers.push(n);
  return n;
}

/** A number in a collection. Those of one call share a range, so that they meet each other. */
export function makeElement(draw: Draw): number {
  draw.nextElement ??= draw.nextNear ?? elementMaker(draw);
  const n = fitted(draw.nextElement(), draw.isInteger);
  draw.numbers.push(n);
  return n;
}

function elementMaker(draw: Draw): () => number {
  const { random, numbers } = draw;
  if (draw.chanceFrom(0.1, 0.4)) return () => makeNumber(draw);
  const limit = random.chance(0.3) ? random.between(1, 4) : magnitude(draw);
  const [low, high] = random.pick([
    [0, limit],
    [0, limit],
    [1, limit],
    [1, limit + 1],
    [-limit, limit],
    [-limit, limit],
    [-limit, limit],
    [-limit, random.between(-1, 0)],
  ]);
  const hasFractions = draw.space.fractional.length > 0 && random.chance(0.6);
  return () => {
    if (numbers.length > 0 && random.chance(0.1)) return random.pick(numbers);
    const named = random.chance(0.04) ? mentioned(draw) : undefined;
    const whole = named ?? random.between(low, high);
    return hasFractions && !draw.isInteger && random.chance(0.7)
      ? withFraction(draw, whole)
      : whole;
  };
}
