import type { Row } from '../vocabulary/evaluate.js';
import type { Scope } from '../vocabulary/scope.js';

/** One run. Unless it returned, only the inputs in its row mean anything. */
export interface Trial {
  readonly row: Row;
  /** `undefined`: it gave no value of its type, and is not known to have thrown. */
  readonly ending: 'returned' | 'threw' | 'undefined' | 'unfinished';
}

export function returns({ ending }: Trial): boolean {
  return ending === 'returned';
}

/** What a program's text suggests that its contract is about. None of it is trusted. */
export interface Clues {
  /** Terms for the vocabulary's reader. `$1` and `$2` stand for what changes in a loop. */
  readonly texts: readonly string[];
  /** For each parameter with a default, that it has that value. */
  readonly defaults?: readonly string[];
  readonly constants: readonly unknown[];
}

/** A function as the search sees it, whether it is run in the sandbox or in its model. */
export interface Specimen {
  readonly scope: Scope;
  readonly clues: Clues;
  /** Smallest first. */
  readonly trials: readonly Trial[];
  /** More and larger ones, to attack a property with. */
  readonly fresh: readonly Trial[];
  /** Still more, which are made only for a property that is likely to be true by luck. */
  readonly reserve?: readonly Trial[];
  /** New runs on inputs that pass a test. Many descend from the inputs of `parents`. */
  aimed?(passes: (inputs: Row) => boolean, parents: readonly Row[]): Iterable<Trial>;
  /** Runs on inputs that differ a little from the row's. */
  around(row: Row, count: number): Trial[];
  /** Faulty versions. Each gives its own row for a row's inputs, if it returns. */
  mutants(): ((row: Row) => Row | undefined)[];
}
