// Finite differences of an endless sequence of points, whose coordinates are polynomials in the index.
import { dot, type Vector } from '../../../search/linear.js';

/** So many points determine a sequence of the highest degree that is tried. */
export const POINTS = 4;

/** The first point and its differences of each order, up to the last that is not zero. */
export function differencesOf(points: readonly Vector[]): Vector[] {
  if (points.every((point) => point.every((n) => n === 0n))) return [];
  const steps = points.slice(1).map((next, t) => next.map((n, i) => n - points[t][i]));
  return [points[0], ...differencesOf(steps)];
}

/** Whether the form falls without end. */
export function fallsAlong(form: Vector, differences: readonly Vector[]): boolean {
  const slopes = differences.slice(1).map((difference) => dot(form, difference));
  return (slopes.findLast((slope) => slope !== 0n) ?? 0n) < 0n;
}
