import { cached } from '../../../language/index.js';
import { type Monomial, type Polynomial, productOf, UNIT } from './polynomial.js';

/** Both ends included; either may be infinite. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** The polynomials whose every coefficient lies in its interval. An absent one is zero. */
export type Box = ReadonlyMap<Monomial, Interval>;

const NOTHING: Interval = { low: 0, high: 0 };

/** Past what a float holds exactly, an end is given up. */
export function interval(low: number | bigint, high = low): Interval {
  return {
    low: Number.isSafeInteger(Number(low)) ? Number(low) + 0 : -Infinity,
    high: Number.isSafeInteger(Number(high)) ? Number(high) + 0 : Infinity,
  };
}

export const rangeIn = (box: Box, monomial: Monomial): Interval => box.get(monomial) ?? NOTHING;

export function boxOf(a: Polynomial): Box {
  return new Map([...a].map(([monomial, n]) => [monomial, interval(n)]));
}

export function contains(box: Box, a: Polynomial): boolean {
  return [...box.keys(), ...a.keys()].every((monomial) => {
    const [{ low, high }, n] = [rangeIn(box, monomial), a.get(monomial) ?? 0n];
    return low <= n && n <= high;
  });
}

export const isConstant = (box: Box): boolean =>
  [...box.keys()].every((monomial) => monomial === UNIT);

/** Whether its members differ in their constants alone. */
export function hasOneDirection(box: Box): boolean {
  return [...box].every(([monomial, { low, high }]) => monomial === UNIT || low === high);
}

function combine(a: Box, b: Box, merge: (a: Interval, b: Interval) => Interval): Box {
  const box = new Map<Monomial, Interval>();
  for (const monomial of new Set([...a.keys(), ...b.keys()])) {
    const range = merge(rangeIn(a, monomial), rangeIn(b, monomial));
    if (range.low !== 0 || range.high !== 0) box.set(monomial, range);
  }
  return box;
}

export function sum(a: Box, b: Box): Box {
  return combine(a, b, (x, y) => interval(x.low + y.low, x.high + y.high));
}

export function negated(box: Box): Box {
  return new Map([...box].map(([monomial, { low, high }]) => [monomial, interval(-high, -low)]));
}

export function product(a: Box, b: Box): Box {
  const parts = [...a].flatMap(([x, first]) =>
    [...b].map(([y, second]): Box => {
      const ends = [first.low, first.high].flatMap((m) =>
        [second.low, second.high].map((n) => (m === 0 || n === 0 ? 0 : m * n)),
      );
      return new Map([[productOf(x, y), interval(Math.min(...ends), Math.max(...ends))]]);
    }),
  );
  return parts.reduce(sum, new Map());
}

export function join(a: Box, b: Box): Box {
  return combine(a, b, (x, y) => interval(Math.min(x.low, y.low), Math.max(x.high, y.high)));
}

/** The join, with each end that has moved taken to move for ever. */
export function widen(before: Box, after: Box): Box {
  return combine(before, after, (x, y) =>
    interval(y.low < x.low ? -Infinity : x.low, y.high > x.high ? Infinity : x.high),
  );
}

/** A text that two boxes share only if they differ in no more than their constants. */
export function directionKey(box: Box): string {
  return [...box]
    .filter(([monomial]) => monomial !== UNIT)
    .map(([monomial, { low, high }]) => `${monomial}:${low}:${high}`)
    .sort()
    .join();
}

/** The same polynomials, with the boxes joined whose constants meet. */
export function merged(boxes: readonly Box[]): Box[] {
  const byDirection = new Map<string, Box[]>();
  const byConstant = (a: Box, b: Box): number =>
    Math.sign(rangeIn(a, UNIT).low - rangeIn(b, UNIT).low) || 0;
  for (const box of boxes.toSorted(byConstant)) {
    const row = cached(byDirection, directionKey(box), () => []);
    const last = row.at(-1);
    if (last && rangeIn(box, UNIT).low <= rangeIn(last, UNIT).high + 1)
      row[row.length - 1] = join(last, box);
    else row.push(box);
  }
  return [...byDirection.values()].flat();
}
