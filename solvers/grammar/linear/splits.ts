import { gcd } from '../../../search/linear.js';
import { type Box, rangeIn } from './box.js';
import {
  constant,
  directionOf,
  factorsOf,
  keyOf,
  type Monomial,
  type Polynomial,
  plus,
  polynomial,
  productOf,
  UNIT,
  ZERO,
} from './polynomial.js';

/**
 * Likely shares of a sum for its first operand, the most natural first. Where the boxes of that
 * operand and of the rest are known, each share is moved to where both can be met.
 */
export function sharesOf(target: Polynomial, first?: Box, rest?: Box): Polynomial[] {
  const entries = [...target];
  const added = new Map(entries.filter(([, n]) => n > 0n));
  const taken = new Map(entries.filter(([, n]) => n < 0n));
  const targets: Polynomial[] = [
    ...(taken.size > 0 && added.size > 0 ? [added, directionOf(added)] : []),
    ...(entries.length > 1 ? [directionOf(target), ...entries.map((one) => new Map([one]))] : []),
    polynomial(entries.map(([monomial, n]) => [monomial, n / 2n])),
    target,
    ZERO,
    ...entries.map(([monomial, n]) => new Map([[monomial, n < 0n ? -1n : 1n]])),
    taken,
  ];
  const monomials = new Set([...target.keys(), ...(first?.keys() ?? []), ...(rest?.keys() ?? [])]);
  const fitted = (wanted: Polynomial, monomial: Monomial): bigint => {
    const whole = target.get(monomial) ?? 0n;
    const left = whole - clamped(wanted.get(monomial) ?? 0n, first, monomial);
    return whole - clamped(left, rest, monomial);
  };
  const shares = targets.map((wanted) =>
    polynomial([...monomials].map((m) => [m, fitted(wanted, m)])),
  );
  return [...new Map(shares.map((share) => [keyOf(share), share])).values()];
}

function clamped(n: bigint, box: Box | undefined, monomial: Monomial): bigint {
  if (!box) return n;
  const { low, high } = rangeIn(box, monomial);
  return n < low ? BigInt(low) : n > high ? BigInt(high) : n;
}

/** Likely ways to write a polynomial as a product of two, in both orders. */
export function factoringsOf(target: Polynomial): (readonly [Polynomial, Polynomial])[] {
  const divisor = gcd(target.values());
  const numbers = new Set([divisor, -divisor, 1n, -1n, 2n, 3n]);
  const [[monomial]] = target;
  const factors = [
    ...[...numbers].map(constant),
    ...factorsOf(monomial).map((feature) => new Map([[feature, 1n]])),
  ];
  return factors.flatMap((factor) => {
    const other = quotient(target, factor);
    return other ? [[factor, other] as const, [other, factor] as const] : [];
  });
}

/** The exact quotient by one summand, if there is one. */
export function quotient(target: Polynomial, divisor: Polynomial): Polynomial | undefined {
  if (divisor.size !== 1) return undefined;
  const [[common, factor]] = divisor;
  let result = ZERO;
  for (const [monomial, n] of target) {
    const left = factorsOf(monomial);
    for (const feature of factorsOf(common))
      if (!left.includes(feature) || !left.splice(left.indexOf(feature), 1)) return undefined;
    if (n % factor !== 0n) return undefined;
    result = plus(result, new Map([[productOf(UNIT, ...left), n / factor]]));
  }
  return result;
}
