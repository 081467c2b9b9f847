// A box holds every constant between its ends, but a grammar such as `K → 0 | K + 5` skips some.
// Two abstract interpretations tell which: one by residues, and one that is exact near zero.
import { type Box, contains, type Interval, interval, rangeIn } from './box.js';
import type { Polynomial } from './polynomial.js';

/** Keeps the constants of a recursive grammar to finitely many, in place of widening. */
export interface Abstraction {
  readonly key: string;
  /** The constants that stand for these. */
  of(constants: Interval): Interval;
  /** Whether a member of the box stands for the form. */
  covers(box: Box, form: Polynomial): boolean;
}

/** Exact up to this magnitude. Any greater one stands for all that are greater. */
export function saturating(limit: number): Abstraction {
  return {
    key: `up to ${limit}`,
    of: ({ low, high }) =>
      interval(
        low < -limit ? -Infinity : Math.min(low, limit + 1),
        high > limit ? Infinity : Math.max(high, -limit - 1),
      ),
    covers: contains,
  };
}

/** A constant can be multiplied into a coefficient, so those too are known only by their residues. */
export function modulo(modulus: number): Abstraction {
  const residue = (n: number): number => ((n % modulus) + modulus) % modulus;
  const isWhole = ({ low, high }: Interval): boolean => high - low + 1 >= modulus;
  return {
    key: `modulo ${modulus}`,
    of: (range) =>
      isWhole(range)
        ? interval(0, modulus - 1)
        : interval(residue(range.low), residue(range.low) + (range.high - range.low)),
    covers: (box, form) =>
      [...box.keys(), ...form.keys()].every((monomial) => {
        const range = rangeIn(box, monomial);
        const wanted = Number((form.get(monomial) ?? 0n) % BigInt(modulus));
        return isWhole(range) || residue(wanted - residue(range.low)) <= range.high - range.low;
      }),
  };
}
