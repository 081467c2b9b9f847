import { apply, type Expression } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { combined, costing, type Operands, type Templates } from './template.js';

export interface ElementOperands extends Operands {
  /** Of the element that is to be described. */
  readonly index: Expression;
  /** `index + 1`. */
  readonly next: Expression;
  /** The arguments and indices that may be a size or a step. */
  readonly counts: readonly Expression[];
}

export const ELEMENT_TERMS: Templates<ElementOperands> = {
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
  fromEnd: ({ sequences, next }) =>
    combined([W.minus], combined([W.length], sequences), [next]).flatMap((place) =>
      combined([W.at], sequences, [place]),
    ),
};
