import { ValueTooLarge } from '../errors.js';
import { LIMITS } from '../limits.js';

/**
 * A mathematical integer: a `number` whenever it is a safe one, else a `bigint`. So each integer
 * has one representation, `===` compares them, and small arithmetic runs at machine speed.
 */
export type Integer = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function integer(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

const CEILING = 2n ** BigInt(LIMITS.integerBits);
const FLOOR = -CEILING;

/** Repeated squaring would fill the memory within a few dozen steps. */
function limited(value: bigint): Integer {
  if (FLOOR < value && value < CEILING) return integer(value);
  throw new ValueTooLarge(
    `an integer of more than ${LIMITS.integerBits.toLocaleString('en')} bits`,
  );
}

export function add(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  return limited(BigInt(a) + BigInt(b));
}

export function negate(a: Integer): Integer {
  return typeof a === 'number' ? 0 - a : -a;
}

export function subtract(a: Integer, b: Integer): Integer {
  return add(a, negate(b));
}

export function multiply(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) {
    return a * b + 0; // Adding zero turns −0 into 0.
  }
  return limited(BigInt(a) * BigInt(b));
}

export function absolute(a: Integer): Integer {
  return a < 0 ? negate(a) : a;
}

/** Euclidean, as in SMT-LIB: never negative. `b` is not zero. */
export function modulo(a: Integer, b: Integer): Integer {
  const remainder =
    typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : integer(BigInt(a) % BigInt(b));
  return remainder < 0 ? add(remainder, absolute(b)) : remainder;
}

/** Euclidean, as in SMT-LIB. `b` is not zero. */
export function divide(a: Integer, b: Integer): Integer {
  const exact = subtract(a, modulo(a, b));
  if (typeof exact === 'number' && typeof b === 'number') return exact / b + 0;
  return integer(BigInt(exact) / BigInt(b));
}

export function gcd(first: Integer, second: Integer): Integer {
  let [a, b] = [first, second];
  while (b !== 0) [a, b] = [b, modulo(a, b)];
  return absolute(a);
}
