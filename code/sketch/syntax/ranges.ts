import type { Sexp } from '../../../language/print/sexp.js';
import { type Expr, expressionsOf, partsOf, type Stmt, statementsOf } from './tree.js';

/** The integers from `low` to `high`, both included. */
export interface IntRange {
  readonly low: bigint;
  readonly high: bigint;
}

/** What Sketch gives a `??` that names no width. */
const DEFAULT_BITS = 5;

/** The values of a number or a hole, or of sums and negations of such. */
export function rangeOf(node: Expr): IntRange | undefined {
  if (node.kind === 'number') return { low: node.value, high: node.value };
  if (node.kind === 'hole') return { low: 0n, high: 2n ** BigInt(node.bits ?? DEFAULT_BITS) - 1n };
  if (node.kind !== 'unary' && node.kind !== 'binary') return undefined;
  const [a, b] = partsOf(node).map(rangeOf);
  const operator = node.at.text;
  if (node.kind === 'unary') return a && operator === '-' ? negated(a) : undefined;
  if (!a || !b) return undefined;
  if (operator === '+' || operator === '-') {
    const other = operator === '+' ? b : negated(b);
    return { low: a.low + other.low, high: a.high + other.high };
  }
  const isMinusOne = ({ low, high }: IntRange): boolean => low === -1n && high === -1n;
  if (operator !== '*') return undefined;
  return isMinusOne(a) ? negated(b) : isMinusOne(b) ? negated(a) : undefined;
}

/** The largest expressions in the code that have a range of several values. */
export function holesIn(code: Stmt): Expr[] {
  const within = (node: Expr): Expr[] => {
    const range = rangeOf(node);
    return range && range.low < range.high ? [node] : partsOf(node).flatMap(within);
  };
  return [...expressionsOf(code).flatMap(within), ...statementsOf(code).flatMap(holesIn)];
}

export function negated({ low, high }: IntRange): IntRange {
  return { low: -high, high: -low };
}

/** Nothing if the ranges leave a gap. */
export function unionOf(ranges: readonly IntRange[]): IntRange | undefined {
  const [first, ...rest] = ranges.toSorted((a, b) => Number(a.low - b.low));
  let { high } = first;
  for (const next of rest) {
    if (next.low > high + 1n) return undefined;
    if (next.high > high) high = next.high;
  }
  return { low: first.low, high };
}

/** As a part of a rule. */
export function anyOf({ low, high }: IntRange): Sexp {
  return low === high ? `${low}` : ['Range', `${low}`, `${high}`];
}

export function within({ low, high }: IntRange, term: Sexp): Sexp {
  return ['<=', `${low}`, term, `${high}`];
}
