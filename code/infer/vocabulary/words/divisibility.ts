import { bool, num, numbers } from '../types.js';
import { MISSING, type MissingValue, meter, outOfReach, word } from '../word.js';

const LARGEST_TRIAL_DIVISOR = 200_000;
const { isSafeInteger: isWhole } = Number;

function gcd(a: number, b: number): number {
  meter.steps += 0.5;
  return b ? gcd(b, a % b) : Math.abs(a);
}

function lcm(a: number, b: number): number {
  return Math.abs(a * b) / (gcd(a, b) || 1);
}

function primeFactors(given: number): number[] | MissingValue {
  if (!isWhole(given) || given < 1) return MISSING;
  const found: number[] = [];
  let n = given;
  for (let d = 2; d * d <= n; d++, meter.steps += 0.1) {
    for (; n % d === 0; n /= d) found.push(d);
    if (d > LARGEST_TRIAL_DIVISOR) return outOfReach();
  }
  return n > 1 ? [...found, n] : found;
}

function divisors(n: number): number[] | MissingValue {
  const primes = primeFactors(n);
  if (primes === MISSING) return MISSING;
  const all = new Set([1]);
  for (const prime of primes) for (const d of [...all]) all.add(d * prime);
  return [...all].sort((a, b) => a - b);
}

function isPrime(n: number): boolean | MissingValue {
  if (!isWhole(n)) return Number.isInteger(n) && MISSING;
  for (let d = 2; d * d <= n; d++, meter.steps += 0.1) {
    if (n % d === 0) return false;
    if (d > LARGEST_TRIAL_DIVISOR) return outOfReach();
  }
  return n > 1;
}

function isPower(n: number, base: number): boolean {
  return n === 1 || (n > 1 && n % base === 0 && isPower(n / base, base));
}

export const DIVISIBILITY = {
  gcd: word([num, num], num, (a, b) => (isWhole(a) && isWhole(b) ? gcd(a, b) : MISSING), {
    text: 'gcd({0}, {1})',
    longhand: 'greatestCommonDivisor({0}, {1})',
    js: '$gcd({0}, {1})',
    logic: '(greatest-divisor {0} {1})',
    cost: 3,
    commutes: true,
  }),
  lcm: word([num, num], num, (a, b) => (isWhole(a) && isWhole(b) ? lcm(a, b) : MISSING), {
    text: 'lcm({0}, {1})',
    longhand: 'leastCommonMultiple({0}, {1})',
    js: 'Math.abs({0} * {1}) / ($gcd({0}, {1}) || 1)',
    logic: '(least-multiple {0} {1})',
    cost: 3,
    commutes: true,
  }),
  divides: word([num, num], bool, (a, b) => (a ? b % a : b) === 0, {
    text: '{0} divides {1}',
    js: '({0} ? {1} % {0} : {1}) === 0',
    logic: '(divides-evenly {0} {1})',
  }),
  isPrime: word([num], bool, isPrime, {
    text: '{0} is prime',
    js: '$isPrime({0})',
    logic: '(is-prime {0})',
    cost: 1,
  }),
  isPower: word(
    [num, num],
    bool,
    (n, base) => (base > 1 && isWhole(base) ? isPower(n, base) : MISSING),
    {
      text: '{0} is a power of {1}',
      js: '$isPower({0}, {1})',
      logic: '(is-power {0} {1})',
    },
  ),
  divisors: word([num], numbers, divisors, {
    text: 'divisors({0})',
    longhand: 'positiveDivisors({0})',
    js: '$divisors({0})',
    logic: '(divisors-of {0})',
  }),
  primeFactors: word([num], numbers, primeFactors, {
    text: 'primeFactors({0})',
    longhand: 'primeFactorization({0})',
    js: '$primeFactors({0})',
    logic: '(factors-from {0} 2)',
  }),
  commonDivisor: word([numbers], num, (xs) => (xs.every(isWhole) ? xs.reduce(gcd, 0) : MISSING), {
    text: 'gcd({0})',
    longhand: 'greatestCommonDivisor({0})',
    js: '{0}.reduce((a, b) => $gcd(a, b), 0)',
    logic: '(common-divisor {0})',
  }),
  commonMultiple: word(
    [numbers],
    num,
    (xs) => {
      const multiple = xs.reduce(
        (a, b) => (isWhole(a * b) && isWhole(b) ? lcm(a, b) : Number.NaN),
        1,
      );
      return Number.isNaN(multiple) ? MISSING : multiple;
    },
    {
      logic: '(common-multiple {0})',
      text: 'lcm({0})',
      longhand: 'leastCommonMultiple({0})',
      js: '{0}.reduce((a, b) => Math.abs(a * b) / ($gcd(a, b) || 1), 1)',
    },
  ),
};
