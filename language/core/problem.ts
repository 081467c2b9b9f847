import type { Place } from '../errors.js';
import type { Grammar } from './grammar.js';
import type { Definition, Term, Variable } from './term.js';

/**
 * A variable whose values come from a generator. `recipe` is a hidden variable of the problem,
 * a tree of the generator's rules, and one of the assumptions says `variable = build(recipe)`.
 */
export interface Generated {
  readonly variable: Variable;
  readonly recipe: Variable;
  readonly build: Definition;
}

/** What every front end yields. It is well-sorted, and its terms mention only its variables. */
export interface Problem {
  readonly variables: readonly Variable[];
  readonly generated: readonly Generated[];
  /** Only assignments that satisfy all of these are examples. */
  readonly assumptions: readonly Term[];
  /** An example is positive if it satisfies all of these. */
  readonly queries: readonly Term[];
  readonly known: readonly { readonly term: Term; readonly place: Place }[];
  readonly grammar: Grammar;
  /** The most nodes in an input of a recursive sort. Absent for each sort's default. */
  readonly maxSize?: number;
  /** How deep a recursion may go without consuming data. Absent for the default. */
  readonly maxDepth?: number;
  /** Whether an input on which the queries do not terminate is no example, rather than an error. */
  readonly mayDiverge?: boolean;
}

/** A problem as text. Any process that reads it gets the same `Problem`. */
export interface ProblemInput {
  readonly source: string;
  /** The file's name in messages, and what its imports are relative to. */
  readonly file?: string;
  /** The texts that imports may name, by path. */
  readonly files?: Readonly<Record<string, string>>;
  /** Overrides the file's `:max-size`. */
  readonly maxSize?: number;
  /** Absent to tell it from `file` and `function`. `tight` covers spyro[SMT] files too. */
  readonly language?: 'tight' | 'typescript';
  /** The TypeScript function to describe. Absent if the file has, or exports, only one. */
  readonly function?: string;
  /** For a derived grammar: how many atoms of any kind a property may join. */
  readonly disjuncts?: number;
}
