import type { Sexp } from '../../../../language/print/sexp.js';
import {
  add,
  and,
  compare,
  equals,
  ite,
  literalOf,
  minus,
  multiply,
  not,
  numeral,
  subtract,
} from '../logic/terms.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { BIGINT, NUMBER } from '../types/types.js';
import { assumeSizes, needSize } from './limits.js';
import {
  absorb,
  divide,
  finite,
  isPowerOfTwo,
  type NumberCase,
  needBits,
  readingsOf,
  rounded,
  whole,
} from './numbers.js';
import { constantValue, integerValue } from './variants.js';

const HIGHEST_WRITTEN_POWER = 64n;

/** A number near a length, times a factor up to this, is a safe integer. */
const SMALL_FACTOR = 1024;

/** Up to this numerator, floating point keeps a shifted logarithm apart from the integers. */
const LARGEST_ROUGH = '256';

/** Runs `next` for each thing that the value can be as a number. `NaN` is a gap. */
export function byReading(
  value: SymValue,
  path: Path,
  next: (number: SymValue | number, path: Path) => SymValue,
): SymValue {
  const readings = readingsOf(value, path);
  if (!readings.some(({ number }) => number === Infinity || number === -Infinity))
    return next(finite(value, path), path);
  const from = ([{ test, number }, ...rest]: readonly NumberCase[], at: Path): SymValue => {
    const own = (inner: Path): SymValue =>
      Number.isNaN(number) ? inner.stop('gap') : next(number, inner);
    return rest.length > 0 ? choose(at, test, own, (inner) => from(rest, inner)) : own(at);
  };
  return from(readings, path);
}

export function negate(value: SymValue, path: Path): SymValue {
  return byReading(value, path, (number, inner) => {
    if (typeof number === 'number') return constantValue(-number, inner.unit);
    const exact = number.isRoot ? whole(number, inner) : number;
    return { ...exact, term: minus(exact.term) };
  });
}

/** Any operator on numbers but a comparison. */
export function calculate(operator: string, left: SymValue, right: SymValue, path: Path): SymValue {
  if (operator !== '+' && operator !== '-')
    return onFinite(operator, finite(left, path), finite(right, path), path);
  return byReading(left, path, (a, outer) =>
    byReading(right, outer, (b, inner) => {
      if (typeof a !== 'number' && typeof b !== 'number') return onFinite(operator, a, b, inner);
      for (const side of [a, b]) absorb(side, inner);
      const [x, y] = [a, b].map((side) => (typeof side === 'number' ? side : 0));
      const total = operator === '+' ? x + y : x - y;
      return Number.isNaN(total) ? inner.stop('gap') : constantValue(total, inner.unit);
    }),
  );
}

function onFinite(operator: string, left: SymValue, right: SymValue, path: Path): SymValue {
  const { type } = left;
  if (type !== right.type) path.refuse('this mixes a number and a bigint', 'sort');
  if (/^([&|^]|<<|>>>?)$/.test(operator)) {
    const [a, b] = [left, right].map((side) => rounded('trunc', side, path));
    return {
      term: type === BIGINT ? onBigBits(operator, a, b, path) : onBits(operator, a, b, path),
      type,
    };
  }
  if (operator === '**' && right.term === '1' && right.divisor === '2' && !right.isRough)
    return squareRoot(left, path);
  const fraction = withFraction(operator, left, right, path);
  if (fraction) return fraction;
  const [a, b] = [whole(left, path).term, path.share(whole(right, path)).term];
  const failure = type === BIGINT ? 'throw' : 'gap';
  if (type === NUMBER && operator !== '%') noteOverflow(operator, a, b, path);
  if (operator !== '/' && operator !== '%') assumeSizes([left], path);
  if (operator === '**') {
    path.need(compare('>=', b, '0'), failure);
    if (type === BIGINT) needSize(b, path);
    return { term: power(path.share({ term: a, type }).term, b), type };
  }
  if (operator !== '/' && operator !== '%')
    return { term: { '+': add, '-': subtract, '*': multiply }[operator as '+'](a, b), type };
  if (operator === '%' && type === NUMBER && path.unit.keepsNaN)
    return choose(
      path,
      equals(b, '0'),
      ({ unit }) => constantValue(Number.NaN, unit),
      () => integerValue(divide('remainder', a, b)),
    );
  path.need(not(equals(b, '0')), failure);
  if (operator === '%' || type === BIGINT)
    return { term: divide(operator === '%' ? 'remainder' : 'trunc-div', a, b), type };
  const quotient = { ...path.share(integerValue(a)), divisor: b };
  return divide('remainder', a, b) === '0' ? whole(quotient, path) : quotient;
}

/**
 * A proof assumes that no number is beyond ±2^53, unless none can be. Constants that are rounded
 * would make that false of every call, and so are a gap.
 */
function noteOverflow(operator: string, a: Sexp, b: Sexp, path: Path): void {
  const [x, y] = [literalOf(a), literalOf(b)];
  if (x === undefined || y === undefined || operator === '/') {
    if ([x, y].some((side) => Math.abs(Number(side)) > 2 ** 53)) path.stop('gap');
    if (operator === '/') return;
    path.unit.mayOverflow ||=
      !/[+-]/.test(operator) || ![a, b].every((side) => path.facts.isModest(side));
    return;
  }
  const [m, n] = [Number(x), Number(y)];
  const real = { '+': m + n, '-': m - n, '*': m * n, '**': m ** n }[operator as '+'];
  if (Math.abs(real) <= Number.MAX_SAFE_INTEGER) return;
  if (!Number.isFinite(real)) path.stop('gap');
  const exact = operator === '**' ? x ** y : { '+': x + y, '-': x - y, '*': x * y }[operator];
  if (BigInt(real) !== exact) path.stop('gap');
  path.unit.mayOverflow = true;
}

export function squareRoot(value: SymValue, path: Path): SymValue {
  return { ...path.share(whole(finite(value, path), path)), isRoot: true };
}

/** Floating point is exact on halves, quarters and so on; another sum or product may be rounded. */
function withFraction(
  operator: string,
  a: SymValue,
  b: SymValue,
  path: Path,
): SymValue | undefined {
  const [{ divisor, isRough }, other] = a.divisor ? [a, b] : [b, a];
  if (!divisor || !isPowerOfTwo(divisor) || other.divisor || other.isRoot) return undefined;
  const isShift = operator === '+' || operator === '-';
  if (isRough ? !isShift || !/^-?\d$/.test(`${other.term}`) : !isShift && operator !== '*')
    return undefined;
  const scaled = (side: SymValue): Sexp =>
    side.divisor ? side.term : multiply(divisor, side.term);
  const term = isShift
    ? (operator === '+' ? add : subtract)(scaled(a), scaled(b))
    : multiply(a.term, b.term);
  const isSmall = [a, b].every((side) => path.facts.isModest(side.term));
  const factors = isShift ? [divisor] : [a.term, b.term];
  const isScaling = factors.some((factor) => Math.abs(Number(literalOf(factor))) <= SMALL_FACTOR);
  if (isRough)
    path.need(
      and(compare('<=', minus(LARGEST_ROUGH), term), compare('<=', term, LARGEST_ROUGH)),
      'gap',
    );
  else if (!isSmall || !isScaling) needBits(term, 53, path);
  return { term, type: NUMBER, divisor, isRough };
}

/** Floating point tells a power from its neighbours only up to about 2^48. */
export function logarithm(value: SymValue, base: number, path: Path): SymValue {
  const { term } = path.share(whole(value, path));
  path.need(compare('>', term, '0'), 'gap');
  const floor = path.name(integerValue(['floor-log', term, `${base}`]), 'exponent').term;
  path.need(compare('<', floor, numeral(Math.floor(44 / Math.log2(base)))), 'gap');
  const excess = ite(equals(power(`${base}`, floor), term), '0', '1');
  const twice = add(multiply('2', floor), excess);
  path.assume(and(compare('>=', twice, '0'), compare('<', twice, '88')));
  return { term: twice, type: NUMBER, divisor: '2', isRough: true };
}

function power(base: Sexp, exponent: Sexp): Sexp {
  const [x, n] = [literalOf(base), literalOf(exponent)];
  if (n === undefined || n > HIGHEST_WRITTEN_POWER) return ['to-the-power', base, exponent];
  if (x !== undefined || n === 0n) return numeral((x ?? 1n) ** n);
  return n === 1n ? base : ['*', ...Array<Sexp>(Number(n)).fill(base)];
}

const BIT_FUNCTIONS: Readonly<Record<string, string>> = {
  '&': 'bit-and',
  '|': 'bit-or',
  '^': 'bit-xor',
};

/** On a `number`, these work on 32 bits. */
function onBits(operator: string, a: Sexp, b: Sexp, path: Path): Sexp {
  const [x, y] = [literalOf(a), literalOf(b)];
  if (/^[&|^]$/.test(operator)) {
    if (x !== undefined && y === undefined) return onBits(operator, b, a, path);
    if (operator !== '&' && y === 0n) return int32(a, path);
    const isMask =
      operator === '&' && y !== undefined && y >= 0n && y < 2n ** 31n && (y & (y + 1n)) === 0n;
    return isMask ? ['mod', a, numeral(y + 1n)] : [BIT_FUNCTIONS[operator], a, b];
  }
  if (y === undefined) {
    if (operator === '<<') return ['shift-left', a, b];
    return ['shift-right', operator === '>>' ? int32(a, path) : ['mod', a, numeral(2 ** 32)], b];
  }
  const scale = numeral(2n ** (y & 31n));
  if (operator === '<<') return int32(multiply(scale, a), path);
  return divide('div', operator === '>>' ? int32(a, path) : ['mod', a, numeral(2 ** 32)], scale);
}

export function int32(term: Sexp, path: Path): Sexp {
  const literal = literalOf(term);
  if (literal !== undefined) return numeral(BigInt.asIntN(32, literal));
  const isSmall = path.knows([
    'and',
    ['>=', term, numeral(-(2 ** 31))],
    ['<', term, numeral(2 ** 31)],
  ]);
  return isSmall ? term : ['int32', term];
}

function onBigBits(operator: string, a: Sexp, b: Sexp, path: Path): Sexp {
  const y = literalOf(b) ?? -1n;
  if (operator === '&' && y >= 0n && (y & (y + 1n)) === 0n) return ['mod', a, numeral(y + 1n)];
  if (operator !== '<<' && operator !== '>>')
    path.refuse(`\`${operator}\` on bigints is not translated`);
  path.need(compare('>=', b, '0'), 'gap');
  if (operator === '<<') {
    needSize(b, path);
    assumeSizes([{ type: BIGINT }], path);
  }
  return operator === '<<' ? multiply(power('2', b), a) : divide('div', a, power('2', b));
}
