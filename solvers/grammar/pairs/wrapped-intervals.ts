import type { Derivation, Example, Judge } from '../../../language/index.js';
import { between } from '../../../language/index.js';
import { product, times } from '../../../search/lists.js';
import { LinearSide } from './linear-side.js';
import { deriveSplit, type SplitRule } from './pair-rules.js';

const MOST_FORMS = 2 ** 16;
const TESTS = 12;

/** A linear form, and the values that it takes on no positive example. */
interface Form {
  readonly weights: readonly number[];
  /** By value: 0 if it is taken, or else a number for the run of untaken values that it is in. */
  readonly gaps: Uint8Array;
}

/**
 * Where arithmetic wraps around, `a·x + b·y + c ≤ k` confines `a·x + b·y` to a wrapped interval, an arc
 * of the circle of values. So each gap in the values that a form takes on the positive examples is a
 * sound property, and the search is over the weights alone: `c` and `k` follow from the gap.
 */
export class WrappedIntervals {
  private readonly forms: Form[] = [];

  /** The search of this comparison, if its sides are linear, with few enough weights. */
  static for(
    split: SplitRule,
    judge: Judge,
    tests: readonly Example[],
    positives: readonly Example[],
  ): WrappedIntervals | undefined {
    const [left, right] = split.sources.map((source) =>
      LinearSide.of(source, judge, tests.slice(0, TESTS)),
    );
    if (!left || !right) return undefined;
    const side = left.factors.length >= right.factors.length ? 0 : 1;
    const [varying, fixed] = side === 0 ? [left, right] : [right, left];
    if (varying.size ** varying.factors.length > MOST_FORMS) return undefined;
    const join = (term: Derivation, limit: number): Derivation =>
      side === 0
        ? deriveSplit(split, judge, [term, fixed.constant(limit)])
        : deriveSplit(split, judge, [fixed.constant(limit), term]);
    const holds = (value: number, limit: number): boolean =>
      side === 0 ? split.accepts(value, limit) : split.accepts(limit, value);
    return new WrappedIntervals(varying, limitsOf(varying.size, holds), join, judge, positives);
  }

  private constructor(
    private readonly side: LinearSide,
    private readonly limits: readonly Limit[],
    private readonly join: (term: Derivation, limit: number) => Derivation,
    private readonly judge: Judge,
    positives: readonly Example[],
  ) {
    const { size, factors } = side;
    const points = this.pointsOf(positives);
    const taken = new Uint8Array(size);
    // Small weights first, so that of two equal arcs the simpler is found.
    const order = times(size, (i) => (i % 2 ? (i + 1) / 2 : -i / 2) & (size - 1));
    const norm = (weights: number[]): number =>
      weights.reduce((sum, w) => sum + Math.min(w, size - w + 0.5), 0);
    const ranked = [...product(factors.map(() => order))]
      .map((weights) => ({ weights, norm: norm(weights) }))
      .sort((a, b) => a.norm - b.norm);
    for (const { weights } of ranked) {
      // The negated form has the same arcs.
      if ((weights.find((weight) => weight % (size / 2) !== 0) ?? 0) > size / 2) continue;
      taken.fill(0);
      let free = size;
      for (let at = 0; at < points.length && free > 0; at += weights.length) {
        const value = dot(weights, points, at) & (size - 1);
        free -= 1 - taken[value];
        taken[value] = 1;
      }
      if (free > 0 && free < size) this.forms.push({ weights, gaps: gapsIn(taken) });
    }
  }

  /** The arc that rejects the most of these examples, if one rejects any. */
  best(wanted: readonly Example[]): Derivation | undefined {
    const { size } = this.side;
    const points = this.pointsOf(wanted);
    const counts = new Uint16Array(size / 2 + 1);
    let best: { form: Form; gap: number } | undefined;
    let most = 0;
    for (const form of this.forms) {
      const { weights, gaps } = form;
      counts.fill(0);
      for (let at = 0; at < points.length; at += weights.length) {
        const gap = gaps[dot(weights, points, at) & (size - 1)];
        if (++counts[gap] <= most || gap === 0) continue;
        most = counts[gap];
        best = { form, gap };
      }
      if (most === wanted.length) break;
    }
    return best && this.excluding(best.form, best.gap);
  }

  private excluding({ weights, gaps }: Form, gap: number): Derivation | undefined {
    const start = gaps.findIndex((own, value) => own === gap && gaps.at(value - 1) !== gap);
    const limit = this.limits[gaps.filter((own) => own === gap).length];
    return limit && this.join(this.side.with(weights, limit.start - start), limit.value);
  }

  /** The values of the factors, one example after another. */
  private pointsOf(examples: readonly Example[]): Uint8Array {
    const { judge, side } = this;
    return Uint8Array.from(
      examples.flatMap((example) =>
        side.factors.map(({ term }) => Number(judge.evaluate(term, example))),
      ),
    );
  }
}

/** A constant to compare with, and the first of the run of values that the comparison then rejects. */
interface Limit {
  readonly value: number;
  readonly start: number;
}

/** By the length of that run. This fits any order, signed or not, and either way round. */
function limitsOf(size: number, holds: (value: number, limit: number) => boolean): Limit[] {
  const limits: Limit[] = [];
  const values = between(0, size - 1);
  for (const limit of values) {
    const rejected = values.filter((value) => !holds(value, limit));
    const start = rejected.find((value) => holds((value - 1) & (size - 1), limit));
    if (start !== undefined) limits[rejected.length] ??= { value: limit, start };
  }
  return limits;
}

function dot(weights: readonly number[], points: Uint8Array, at: number): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * points[at + i];
  return sum;
}

/** Some value is taken. Starting from it, a gap that wraps around gets one number. */
function gapsIn(taken: Uint8Array): Uint8Array {
  const size = taken.length;
  const gaps = new Uint8Array(size);
  const first = taken.indexOf(1);
  for (let step = 1, gap = 0; step < size; step++) {
    const value = (first + step) & (size - 1);
    if (taken[value]) continue;
    gap += taken[(value - 1) & (size - 1)];
    gaps[value] = gap;
  }
  return gaps;
}
