// Linear algebra: exact on integers, and linear fitting on those or on floats.
import { bestOf } from './lists.js';

export type Vector = readonly bigint[];

export const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

export function gcd(numbers: Iterable<bigint>): bigint {
  let divisor = 0n;
  for (let n of numbers) while (n !== 0n && divisor !== 1n) [divisor, n] = [n, divisor % n];
  return magnitude(divisor);
}

export function dot(a: Vector, b: Vector): bigint {
  return a.reduce((sum, n, i) => sum + n * b[i], 0n);
}

export const opposite = (a: Vector): Vector => a.map((n) => -n);

export function primitive(a: Vector): Vector {
  const divisor = gcd(a) || 1n;
  return divisor === 1n ? a : a.map((n) => n / divisor);
}

export function axis(dimension: number, position: number): Vector {
  return Array.from({ length: dimension }, (_, i) => (i === position ? 1n : 0n));
}

/** The numbers that Gaussian elimination works on. */
export interface Scalars<N> {
  readonly zero: N;
  readonly one: N;
  /** The entry to eliminate by, among the first `height`. Negative if they are all zero. */
  pivotOf(vector: readonly N[], height: number): number;
  /** A positive multiple of `vector`, plus the multiple of `by` that makes it zero at the pivot. */
  eliminate(vector: readonly N[], by: readonly N[], pivot: number): readonly N[];
}

export const INTEGERS: Scalars<bigint> = {
  zero: 0n,
  one: 1n,
  pivotOf: (vector, height) => vector.findIndex((n, i) => i < height && n !== 0n),
  eliminate(vector, by, pivot) {
    const [a, b] = by[pivot] > 0n ? [by[pivot], vector[pivot]] : [-by[pivot], -vector[pivot]];
    return primitive(vector.map((n, i) => n * a - by[i] * b));
  },
};

/** Less than this is a rounding error. */
const TOLERANCE = 1e-6;

/** With partial pivoting. */
export const FLOATS: Scalars<number> = {
  zero: 0,
  one: 1,
  pivotOf: (vector, height) =>
    bestOf(vector.slice(0, height).keys(), (i) => Math.abs(vector[i]), TOLERANCE) ?? -1,
  eliminate: (vector, by, pivot) => vector.map((n, i) => n - (by[i] * vector[pivot]) / by[pivot]),
};

/**
 * Linear fitting. For each column that is a combination of earlier ones, weights that make the
 * columns sum to zero in every row. Its own weight is positive, and with floats it is 1. No such
 * column has a weight in a later relation, so the earliest columns are preferred.
 */
export function linearRelations<N>(
  columns: readonly (readonly N[])[],
  { zero, one, pivotOf, eliminate }: Scalars<N>,
): (readonly N[] | undefined)[] {
  const basis: { pivot: number; vector: readonly N[] }[] = [];
  return columns.map((column, index) => {
    // Each vector carries, after its entries, the combination of columns that it is.
    let vector: readonly N[] = [...column, ...columns.map((_, i) => (i === index ? one : zero))];
    for (const { pivot, vector: by } of basis)
      if (vector[pivot] !== zero) vector = eliminate(vector, by, pivot);
    const pivot = pivotOf(vector, column.length);
    if (pivot < 0) return vector.slice(column.length);
    basis.push({ pivot, vector });
    return undefined;
  });
}
