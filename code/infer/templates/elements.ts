import { apply, type Expression, priced, Use } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { combined, costing, ONE, type Operands, type Templates, TWO } from './template.js';

export interface ElementOperands extends Operands {
  /** The output list, whose element at `index` is to be described. */
  readonly list: Expression;
  readonly index: Expression;
  /** `index + 1`. */
  readonly next: Expression;
  /** The arguments and indices that may be a size or a step. */
  readonly counts: readonly Expression[];
}

export const ELEMENT_TERMS: Templates<ElementOperands> = {
  notLast: ({ list, index }) => [
    priced(apply(W.below, index, apply(W.minus, apply(W.length, list), ONE)), 4),
  ],
  twoBefore: ({ list, index }) => [priced(apply(W.at, list, apply(W.minus, index, TWO)), 2.5)],
  prefix: ({ sequences, next }) => combined([W.take], sequences, [next]),
  ordinal: ({ next }) => [next],
  /** Slices of one size: sliding, side by side, or a step apart. */
  window({ sequences, counts, index, next }) {
    const spans = counts.flatMap((size) => {
      const steps = counts.filter((step) => step !== size).slice(0, 2);
      return [
        [index, apply(W.plus, index, size)],
        [index, next].map((end) => apply(W.times, end, size)),
        ...combined([W.times], [index], steps).map((from) => [from, apply(W.plus, from, size)]),
      ];
    });
    return spans.flatMap(([from, to]) => costing(6, combined([W.slice], sequences, [from], [to])));
  },
  progression: ({ counts, index }) =>
    counts.length <= 3
      ? costing(4, combined([W.plus], counts, combined([W.times], [index], counts)))
      : [],
  half: ({ sequences, index }) => combined([W.at], sequences, [apply(W.floorQuotient, index, TWO)]),
  pascal: ({ counts, index }) => combined([W.choose], combined([W.minus], counts, [ONE]), [index]),
  fromEnd: ({ sequences, next }) =>
    combined([W.minus], combined([W.length], sequences), [next]).flatMap((place) =>
      combined([W.at], sequences, [place]),
    ),
  rotation: ({ sequences, next, all }) =>
    combined(
      [W.at],
      combined([W.minus], combined([W.length], sequences), [next]).flatMap((place) =>
        combined([W.at], sequences, [place]),
      ),
      all.filter(({ uses }) => uses === Use.index),
    ),
};
