import type { Sexp } from '../../../../language/print/sexp.js';
import {
  add,
  and,
  compare,
  equals,
  firstOf,
  ite,
  literalOf,
  minus,
  multiply,
  not,
  numeral,
  or,
  plus,
} from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { BIGINT, BOOLEAN, isInteger, NUMBER } from '../types/types.js';
import { alternativesOf, hasForm, integerValue } from './variants.js';

/** What a value is as a number, in one case: a finite value, `NaN` or an infinity. */
export interface NumberCase {
  readonly test: Sexp;
  readonly number: SymValue | number;
}

export function readingsOf(given: SymValue, path: Path): NumberCase[] {
  const shared = given.type.kind === 'union' ? path.share(given) : given;
  return alternativesOf(shared, path).map(({ variant, test, value }): NumberCase => {
    if (isInteger(value.type)) return { test, number: value };
    if (value.type === BOOLEAN) return { test, number: integerValue(ite(value.term, '1', '0')) };
    const { form, constant } = variant;
    if (form === 'constant' && typeof constant !== 'string')
      return { test, number: constant === null ? integerValue('0') : Number(constant) };
    return path.refuse(`this uses ${path.unit.shapes.show(value.type)} as a number`, 'sort');
  });
}

/** The value as a finite number, or else a gap. */
export function finite(value: SymValue, path: Path): SymValue {
  const readings = readingsOf(value, path);
  const cases = readings.flatMap(({ test, number }) =>
    typeof number === 'number' ? [] : [{ test, ...number }],
  );
  const others = readings.filter(({ number }) => typeof number === 'number');
  path.need(cases.length > 0 ? and(...others.map(({ test }) => not(test))) : 'false', 'gap');
  const [{ test: _, ...first }] = cases;
  if (cases.some(({ type }) => type !== first.type))
    path.refuse('this may be a number or a bigint', 'sort');
  return { ...first, term: firstOf(cases) };
}

/** The value as an integer, or else a gap. */
export function integer(value: SymValue, path: Path): Sexp {
  return whole(finite(value, path), path).term;
}

/** Where JavaScript makes text of a value first, as of a key, `null` and `true` are no numbers. */
export function writtenInteger(value: SymValue, path: Path): Sexp {
  const shared = path.share(value);
  path.need(not(hasForm(shared, path, (one) => !isInteger(one.value.type))), 'gap');
  return integer(shared, path);
}

/** The test that a finite number is not `NaN` after all, as the root of a negative number is. */
export function exists({ term, isRoot }: SymValue): Sexp {
  return isRoot ? compare('>=', term, '0') : 'true';
}

/** For an operand that an infinity absorbs, so that nothing else looks at it. `NaN` is a gap. */
export function absorb(number: SymValue | number, path: Path): void {
  if (typeof number === 'number') return;
  if (number.type === BIGINT) path.stop('throw');
  path.need(exists(number), 'gap');
}

/** The value where JavaScript makes a `number` of it, which throws on a `bigint`. */
export function withoutBigInt(given: SymValue, path: Path): SymValue {
  const value = path.share(given);
  path.need(not(hasForm(value, path, (one) => one.value.type === BIGINT)), 'throw');
  return value;
}

/** The test that a finite number is an integer. */
export function isWhole({ term, divisor, isRoot }: SymValue): Sexp {
  if (isRoot) {
    const square = multiply(rootOf(term), rootOf(term));
    return and(compare('>=', term, '0'), compare('>=', square, squareNear('below', term)));
  }
  return divisor ? equals(divide('remainder', term, divisor), '0') : 'true';
}

/** Any value, but with a gap where it is a number that is no integer. */
export function whole(value: SymValue, path: Path): SymValue {
  if (!value.divisor && !value.isRoot) return value;
  path.need(isWhole(value), 'gap');
  return integerValue(
    value.divisor ? divide('div', value.term, value.divisor) : rootOf(value.term),
  );
}

function rootOf(term: Sexp): Sexp {
  return ['floor-sqrt', squareNear('above', term)];
}

/** The furthest number on one side that may have the same root in floating point. */
export function squareNear(side: 'above' | 'below', term: Sexp): Sexp {
  return (literalOf(term) ?? 2n ** 52n) < 2n ** 52n ? term : [`square-${side}`, term];
}

/** Goes on only if the integer has at most so many bits, which floating point needs to be exact. */
export function needBits(term: Sexp, bits: number, path: Path): void {
  if (!path.facts.isModest(term)) path.need(['<', ['abs', term], numeral(2 ** bits)], 'gap');
}

export function isPowerOfTwo(term: Sexp): boolean {
  const literal = literalOf(term) ?? 0n;
  return literal > 0n && (literal & (literal - 1n)) === 0n;
}

type Division = 'div' | 'floor-div' | 'trunc-div' | 'remainder';

/** The divisor is not zero. */
export function divide(kind: Division, a: Sexp, b: Sexp): Sexp {
  const [x, y] = [literalOf(a), literalOf(b)];
  if (x === undefined || !y) return b === '1' && kind !== 'remainder' ? a : [kind, a, b];
  if (kind === 'remainder' || kind === 'trunc-div' || x % y === 0n)
    return numeral(kind === 'remainder' ? x % y : x / y);
  return x >= 0n && y > 0n ? numeral(x / y) : [kind, a, b];
}

export type Rounding = 'floor' | 'ceil' | 'trunc' | 'round';

/** Floating point never takes a quotient of safe integers to an integer, but may take it to a half. */
export function rounded(how: Rounding, value: SymValue, path: Path): Sexp {
  const { term, divisor, isRoot } = value;
  if (isRoot) {
    path.need(compare('>=', term, '0'), 'gap');
    const root = path.name(integerValue(rootOf(term)), 'root').term;
    path.assume(compare('>=', root, '0'));
    if (how === 'round') needBits(term, 50, path);
    const square = multiply(root, how === 'round' ? plus(root, 1) : root);
    return how === 'floor' || how === 'trunc'
      ? root
      : ite(['<', square, squareNear('below', term)], plus(root, 1), root);
  }
  if (!divisor) return term;
  if (how === 'ceil') return minus(divide('floor-div', minus(term), divisor));
  if (how !== 'round') return divide(`${how}-div`, term, divisor);
  if (value.isRough) return whole(value, path).term;
  if (!isPowerOfTwo(divisor)) needBits(term, 52, path);
  return divide('floor-div', add(multiply('2', term), divisor), multiply('2', divisor));
}

/** An argument that is a position or a count: it is cut to an integer, and `undefined` is `fallback`. */
export function countOf(
  value: SymValue | undefined,
  fallback: Sexp,
  path: Path,
  infinite?: Sexp,
): Sexp {
  if (!value) return fallback;
  const cases = alternativesOf(path.share(value), path).map(({ variant, test, value: one }) => {
    const { form, constant } = variant;
    if (form !== 'constant' || typeof constant === 'string') {
      const number = finite(one, path);
      if (number.type === BIGINT) path.refuse('this uses a bigint as a number', 'sort');
      return { test, term: rounded('trunc', number, path) };
    }
    if (constant === undefined) return { test, term: fallback };
    if (!constant) return { test, term: '0' };
    if (!infinite) path.need(not(test), 'gap');
    return { test, term: constant === Infinity ? (infinite ?? '0') : minus(infinite ?? '0') };
  });
  return path.share({ term: firstOf(cases), type: NUMBER }).term;
}

/** The test that the value is a number, of whatever kind `pick` says. */
export function isNumberThat(
  value: SymValue,
  path: Path,
  pick: (number: SymValue | number) => Sexp,
): Sexp {
  const cases = alternativesOf(path.share(value), path).map(({ variant, test, value: one }) => {
    if (typeof variant.constant === 'number') return and(test, pick(variant.constant));
    return one.type === NUMBER ? and(test, pick(one)) : 'false';
  });
  return or(...cases);
}
