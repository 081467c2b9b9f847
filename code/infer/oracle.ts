import type { SymbolicValue } from './cases/symbolic.js';
import type { Row } from './vocabulary/evaluate.js';
import type { ContractScope } from './vocabulary/scope.js';

/** One run. Unless it returned, only the inputs in its row mean anything. */
export interface Execution {
  readonly row: Row;
  /** `undefined`: it gave no value of its type, and is not known to have thrown. */
  readonly ending: 'returned' | 'threw' | 'undefined' | 'unfinished';
}

export function returns({ ending }: Execution): boolean {
  return ending === 'returned';
}

/** What a program's text suggests that its contract is about. None of it is trusted. */
export interface SourceHints {
  /** Terms for the vocabulary's reader. `$1` and `$2` stand for what changes in a loop. */
  readonly texts: readonly string[];
  /** For each parameter with a default, that it has that value. */
  readonly defaults?: readonly string[];
  readonly constants: readonly unknown[];
  /** The names of the fields and methods that it uses. */
  readonly members?: readonly string[];
  /** The result, as symbolic execution gives it. */
  returned?(): SymbolicValue | undefined;
}

/** What a function's source and its coverage tell of the properties that it may have. */
export interface CodeTraits {
  /** The identifiers in it and in its helpers, such as `sort`. */
  readonly names: ReadonlySet<string>;
  /** The constants by which it multiplies or divides. */
  readonly factors: ReadonlySet<number>;
  /** Whether it loops or recurses. */
  readonly iterates: boolean;
  /** How much of it the calls have run. */
  readonly reach: 'full' | 'partial' | 'sparse';
}

/** A function as the search sees it, whether it is run in the sandbox or in its model. */
export interface Oracle {
  readonly scope: ContractScope;
  readonly sourceHints: SourceHints;
  /** Absent unless source code is run. */
  readonly traits?: CodeTraits;
  /** Smallest first. */
  readonly executions: readonly Execution[];
  /** More and larger ones, to falsifier a property with. */
  readonly fresh: readonly Execution[];
  /** The project's own calls. No claim may be false of one, however large it is. */
  readonly seeded?: readonly Execution[];
  /** Still more, which are made only for a property that is likely to be true by chance. */
  readonly reserve?: readonly Execution[];
  /** New runs on inputs that pass a test. Many descend from the inputs of `parents`. */
  aimed?(passes: (inputs: Row) => boolean, parents: readonly Row[]): Iterable<Execution>;
  /** Runs on inputs that differ a little from the row's. */
  around(row: Row, count: number): Execution[];
  /** Whether JavaScript is true of a row's inputs and result, unless a limit is met. */
  truthOf?(code: string, row: Row): boolean | undefined;
  /** Faulty versions. Each gives its own row for a row's inputs, if it returns. */
  mutants(): ((row: Row) => Row | undefined)[];
}
