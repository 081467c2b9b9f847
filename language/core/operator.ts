import type { Sort } from './sort.js';
import type { Outcome } from './value.js';

/** How an operator's meaning on one or two values extends to its argument list, as in SMT-LIB. */
export type Arity =
  | 'unary'
  | 'binary'
  | 'ternary'
  /** `(+ a b c)` is `(+ (+ a b) c)`. */
  | 'left'
  /** `(=> a b c)` is `(=> a (=> b c))`. */
  | 'right'
  /** `(< a b c)` is `a < b` and `b < c`. */
  | 'chain'
  /** `(distinct a b c)` holds of every pair. */
  | 'pairwise';

/** A function of one or two values, of whichever types the operator's sort rule admits. */
export type Meaning = (a: never, b: never) => Outcome;

export interface Operator {
  /** Its spelling in SMT-LIB. */
  readonly name: string;
  readonly arity: Arity;
  /** How many numbers it is indexed by, as in `(_ extract 3 0)`. */
  readonly indexCount?: number;
  /** Its arguments in words, for messages. */
  readonly takes: string;
  /** The sort of the result, or nothing if the arguments do not fit. */
  readonly sortOf: (args: readonly Sort[], indices: readonly number[]) => Sort | undefined;
  /** Absent for `and`, `or`, `=>`, `ite` and `fails`, which can do with an undefined operand. */
  readonly meaning?: (args: readonly Sort[], indices: readonly number[]) => Meaning;
}
