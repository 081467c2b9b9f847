import { LIMITS } from '../limits.js';
import { type Integer, integer } from './integer.js';
import type { Arity, Meaning, Operator } from './operator.js';
import { type BitVectorSort, BOOL, bitVector, INT, type Sort } from './sort.js';

type Exact = (a: bigint, b: bigint, width: number) => bigint;
type Quick = (a: number, b: number) => number;

/** Up to this width, JavaScript's 32-bit operations followed by a mask are exact. */
const QUICK_WIDTH = 30;

const widthOf = (sort: Sort): number => (sort as BitVectorSort).width;
const isUniform = (args: readonly Sort[]): boolean =>
  args[0].kind === 'bitvec' && args.every((arg) => arg === args[0]);
const wrap = (value: bigint, width: number): Integer => integer(BigInt.asUintN(width, value));
const signed = (value: Integer, width: number): bigint => BigInt.asIntN(width, BigInt(value));
const sized = (width: number): Sort | undefined =>
  width >= 1 && width <= LIMITS.bitVectorWidth ? bitVector(width) : undefined;

/** An operator whose arguments and result have one width. Results wrap around. */
function word(name: string, arity: Arity, exact: Exact, quick?: Quick): Operator {
  return {
    name,
    arity,
    takes: 'bit-vectors of one width',
    sortOf: (args) => (isUniform(args) ? args[0] : undefined),
    meaning([sort]): Meaning {
      const width = widthOf(sort);
      const mask = 2 ** width - 1;
      if (quick && width <= QUICK_WIDTH) return (a: number, b: number) => quick(a, b) & mask;
      return (a: Integer, b: Integer = 0) => wrap(exact(BigInt(a), BigInt(b), width), width);
    },
  };
}

/** One that JavaScript writes alike for `bigint` and for `number`, so that one function does both. */
function native(name: string, arity: Arity, operate: Exact): Operator {
  return word(name, arity, operate, operate as unknown as Quick);
}

function signedWord(name: string, exact: (a: bigint, b: bigint) => bigint): Operator {
  return word(name, 'binary', (a, b, width) => exact(signed(a, width), signed(b, width)));
}

/** The unsigned and the signed form of one comparison. */
function comparisons(suffix: string, holds: (a: Integer, b: Integer) => boolean): Operator[] {
  const common = {
    arity: 'binary',
    takes: 'bit-vectors of one width',
    sortOf: (args: readonly Sort[]) => (isUniform(args) ? BOOL : undefined),
  } as const;
  const asSigned =
    ([sort]: readonly Sort[]) =>
    (a: Integer, b: Integer) =>
      holds(signed(a, widthOf(sort)), signed(b, widthOf(sort)));
  return [
    { ...common, name: `bvu${suffix}`, meaning: () => holds },
    { ...common, name: `bvs${suffix}`, meaning: asSigned },
  ];
}

/** An indexed operator on one bit-vector. `resultWidth` is 0 where the indices do not fit. */
function indexed(
  name: string,
  indexCount: number,
  resultWidth: (width: number, ...indices: number[]) => number,
  exact: (a: bigint, width: number, ...indices: number[]) => bigint,
): Operator {
  return {
    name,
    arity: 'unary',
    indexCount,
    takes: 'a bit-vector, and indices that fit its width',
    sortOf: ([arg], indices) =>
      arg.kind === 'bitvec' ? sized(resultWidth(arg.width, ...indices)) : undefined,
    meaning([sort], indices) {
      const width = widthOf(sort);
      return (a: Integer) =>
        wrap(exact(BigInt(a), width, ...indices), resultWidth(width, ...indices));
    },
  };
}

const shiftBy = (amount: bigint, width: number): bigint =>
  amount > width ? BigInt(width) : amount;
const rotateLeft = (a: bigint, width: number, by: number): bigint =>
  (a << BigInt(by)) | (a >> BigInt(width - by));

export const BIT_VECTOR_OPERATORS: readonly Operator[] = [
  native('bvnot', 'unary', (a) => ~a),
  native('bvneg', 'unary', (a) => -a),
  native('bvand', 'left', (a, b) => a & b),
  native('bvor', 'left', (a, b) => a | b),
  native('bvxor', 'left', (a, b) => a ^ b),
  word('bvnand', 'binary', (a, b) => ~(a & b)),
  word('bvnor', 'binary', (a, b) => ~(a | b)),
  word('bvxnor', 'binary', (a, b) => ~(a ^ b)),
  native('bvadd', 'left', (a, b) => a + b),
  native('bvsub', 'left', (a, b) => a - b),
  word('bvmul', 'left', (a, b) => a * b, Math.imul),
  // Unlike integer division, SMT-LIB defines these for a zero divisor.
  word('bvudiv', 'binary', (a, b) => (b === 0n ? -1n : a / b)),
  word('bvurem', 'binary', (a, b) => (b === 0n ? a : a % b)),
  signedWord('bvsdiv', (a, b) => (b !== 0n ? a / b : a < 0n ? 1n : -1n)),
  signedWord('bvsrem', (a, b) => (b === 0n ? a : a % b)),
  signedWord('bvsmod', (a, b) => (b === 0n ? a : ((a % b) + b) % b)),
  word('bvshl', 'binary', (a, b, width) => a << shiftBy(b, width)),
  word('bvlshr', 'binary', (a, b, width) => a >> shiftBy(b, width)),
  word('bvashr', 'binary', (a, b, width) => signed(a, width) >> shiftBy(b, width)),
  ...comparisons('lt', (a, b) => a < b),
  ...comparisons('le', (a, b) => a <= b),
  ...comparisons('gt', (a, b) => a > b),
  ...comparisons('ge', (a, b) => a >= b),
  {
    ...word('bvcomp', 'binary', (a, b) => (a === b ? 1n : 0n)),
    sortOf: (args) => (isUniform(args) ? bitVector(1) : undefined),
  },
  {
    name: 'concat',
    arity: 'left',
    takes: `bit-vectors of at most ${LIMITS.bitVectorWidth} bits in all`,
    sortOf: (args) =>
      args.every((arg) => arg.kind === 'bitvec')
        ? sized(args.reduce((sum, arg) => sum + widthOf(arg), 0))
        : undefined,
    meaning:
      ([, low]) =>
      (a: Integer, b: Integer) =>
        integer((BigInt(a) << BigInt(widthOf(low))) | BigInt(b)),
  },
  indexed(
    'extract',
    2,
    (width, high, low) => (high < width ? high - low + 1 : 0),
    (a, _width, _high, low) => a >> BigInt(low),
  ),
  indexed(
    'zero_extend',
    1,
    (width, by) => width + by,
    (a) => a,
  ),
  indexed('sign_extend', 1, (width, by) => width + by, signed),
  indexed(
    'repeat',
    1,
    (width, times) => width * times,
    (a, width, times) => BigInt(`0b${a.toString(2).padStart(width, '0').repeat(times)}`),
  ),
  indexed(
    'rotate_left',
    1,
    (width) => width,
    (a, width, by) => rotateLeft(a, width, by % width),
  ),
  indexed(
    'rotate_right',
    1,
    (width) => width,
    (a, width, by) => rotateLeft(a, width, width - (by % width)),
  ),
  {
    name: 'bv2nat',
    arity: 'unary',
    takes: 'a bit-vector',
    sortOf: ([arg]) => (arg.kind === 'bitvec' ? INT : undefined),
    meaning: () => (a: Integer) => a,
  },
  {
    name: 'int2bv',
    arity: 'unary',
    indexCount: 1,
    takes: `an Int, and a width from 1 to ${LIMITS.bitVectorWidth}`,
    sortOf: ([arg], [width]) => (arg === INT ? sized(width) : undefined),
    meaning:
      (_, [width]) =>
      (a: Integer) =>
        wrap(BigInt(a), width),
  },
];
