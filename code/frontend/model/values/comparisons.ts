import type { Sexp } from '../../../../language/print/sexp.js';
import {
  and,
  compare,
  equals,
  isCall,
  isNil,
  ite,
  lengthOf,
  multiply,
  not,
  type Order,
  or,
  textOf,
} from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { overlap } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { isComparable, isInteger, isMutable, isNullish, STRING } from '../types/types.js';
import { readingsOf, squareNear, whole } from './numbers.js';
import { alternativesOf, refined, type ValueCase } from './variants.js';

const MIRRORS = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** The text of a string, if that is what the alternative is. */
export function textIn({ variant, value }: ValueCase): Sexp | undefined {
  if (typeof variant.constant === 'string') return textOf(variant.constant);
  return value.type === STRING ? value.term : undefined;
}

function pairsOf(left: SymValue, right: SymValue, path: Path): (readonly [ValueCase, ValueCase])[] {
  const [ours, theirs] = [left, right].map((side) =>
    alternativesOf(side.type.kind === 'union' ? path.share(side) : side, path),
  );
  return ours.flatMap((a) => theirs.map((b) => [a, b] as const));
}

/** `===`, or else `==`. */
export function equal(first: SymValue, second: SymValue, path: Path, isLoose = false): Sexp {
  const [left, right] = [refined(first, path), refined(second, path)];
  const pairs = pairsOf(left, right, path);
  const isAlike =
    left.type === right.type && isComparable(left.type) && !left.present && !right.present;
  const isOpen = [left, right].every((side) => alternativesOf(side, path).length > 1);
  if (isAlike && isOpen && !isLoose) return equals(left.term, right.term);
  return or(...pairs.map(([a, b]) => and(a.test, b.test, areEqual(a, b, path, isLoose))));
}

function areEqual(a: ValueCase, b: ValueCase, path: Path, isLoose: boolean): Sexp {
  const [x, y] = [a.variant, b.variant];
  if (isNullish(x) || isNullish(y)) return `${isLoose ? isNullish(x) && isNullish(y) : x === y}`;
  const [s, t] = [textIn(a), textIn(b)];
  const areConstant = x.form === 'constant' && y.form === 'constant';
  if (areConstant && typeof x.constant === typeof y.constant) return `${x.constant === y.constant}`;
  if (s && t) return isNil(s) || isNil(t) ? equals(lengthOf(isNil(s) ? t : s), '0') : equals(s, t);
  const [v, w] = [a.value, b.value];
  if (isInteger(v.type) && isInteger(w.type) && (isLoose || v.type === w.type)) {
    const isExact = [v, w].every(({ divisor, isRoot }) => !divisor && !isRoot);
    return isExact
      ? equals(v.term, w.term)
      : and(inOrder('<=', v, w, path), inOrder('>=', v, w, path));
  }
  if (v.type.kind === 'boolean' && w.type === v.type) return equals(v.term, w.term);
  const isNumber = ({ variant, value }: ValueCase) =>
    isInteger(value.type) || typeof variant.constant === 'number';
  const areObjects = [a, b].every(
    ({ variant, value }) => variant.form !== 'constant' && value.reference,
  );
  if (isLoose && !(isNumber(a) && isNumber(b)) && !areObjects)
    path.refuse('`==` converts between types here');
  const isFunction = ({ type }: SymValue): boolean =>
    type.kind === 'code' || type.kind === 'callback';
  if (v.reference && v.reference === w.reference) return 'true';
  const own = ({ reference }: SymValue) => reference?.own ?? [];
  // What a caller passes for an object may be a function too.
  const mayBeAny = (side: SymValue) => isFunction(side) || own(side).some(({ isFixed }) => isFixed);
  if (overlap(own(v), own(w)) || [v, w].every(mayBeAny))
    path.refuse('this compares arrays, objects or functions by identity');
  return 'false';
}

/** `<`, `<=`, `>` and `>=`. */
export function ordered(order: Order, left: SymValue, right: SymValue, path: Path): Sexp {
  const cases = pairsOf(left, right, path).map(([a, b]) => {
    const isMissing = ({ variant }: ValueCase) =>
      isNullish(variant) && variant.constant === undefined;
    // The `valueOf` of an object is called whatever the other side is.
    const isObject = ({ variant, value }: ValueCase) =>
      variant.form !== 'constant' && isMutable(value.type);
    if ([a, b].some(isMissing) && ![a, b].some(isObject)) return 'false';
    const [s, t] = [textIn(a), textIn(b)];
    path.unit.readsCodeUnits ||= Boolean(s && t);
    if (s && t) return and(a.test, b.test, textsInOrder(order, s, t));
    const [x, y] = [a, b].map(({ variant, value }) => {
      if (variant.form !== 'constant') return readingsOf(value, path)[0].number;
      const type = path.unit.types.unionOf([variant]);
      return readingsOf({ term: 'true', type }, path)[0].number;
    });
    return and(a.test, b.test, numbersInOrder(order, x, y, path));
  });
  return or(...cases);
}

export function textsInOrder(order: Order, s: Sexp, t: Sexp): Sexp {
  if (isCall(s, 'only') && isCall(t, 'only')) return compare(order, s[1], t[1]);
  const before = order === '<' || order === '>=' ? ['sorts-before', s, t] : ['sorts-before', t, s];
  return order.length === 1 ? before : not(before);
}

function numbersInOrder(
  order: Order,
  x: SymValue | number,
  y: SymValue | number,
  path: Path,
): Sexp {
  if (typeof x !== 'number' && typeof y !== 'number') return inOrder(order, x, y, path);
  const [a, b] = [x, y].map((side) => (typeof side === 'number' ? side : 0));
  const roots = [x, y].flatMap((side) =>
    typeof side !== 'number' && side.isRoot ? [compare('>=', side.term, '0')] : [],
  );
  return and(...roots, `${{ '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[order]}`);
}

function inOrder(order: Order, a: SymValue, b: SymValue, path: Path): Sexp {
  const isWhole = ({ divisor, isRoot }: SymValue): boolean => !divisor && !isRoot;
  if (!isWhole(a))
    return isWhole(b)
      ? inOrder(MIRRORS[order], b, a, path)
      : inOrder(order, whole(a, path), b, path);
  const { term, divisor, isRoot } = b;
  if (divisor) {
    const scaled = multiply(a.term, divisor);
    const isPositive = compare('>', divisor, '0');
    return ite(
      path.knows(isPositive) ? 'true' : isPositive,
      compare(order, scaled, term),
      compare(order, term, scaled),
    );
  }
  if (!isRoot) return compare(order, a.term, term);
  const isNatural = compare('>=', a.term, '0');
  const near = squareNear(order === '<=' || order === '>' ? 'above' : 'below', term);
  const squares = compare(order, multiply(a.term, a.term), near);
  // The root of a negative number is `NaN`, with which every comparison is false.
  const exists = order[0] === '<' && path.knows(isNatural) ? 'true' : compare('>=', term, '0');
  return and(
    exists,
    ite(path.knows(isNatural) ? 'true' : isNatural, squares, `${order[0] === '<'}`),
  );
}
