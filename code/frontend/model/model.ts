import type { ProblemError } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import type { Shape } from '../signature/shape.js';
import type { Branch } from './logic/branches.js';
import type { Script } from './script.js';
import type { Type } from './types/types.js';
import type { ModelVersion } from './version.js';

/** A value in the logic: its SMT-LIB text, and what it is in JavaScript. */
export interface Handle {
  readonly term: string;
  readonly shape: Shape;
}

/** A model's text with further definitions, and Bool terms over its variables that need them. */
export interface Extension {
  readonly text: string;
  readonly terms: readonly string[];
}

/** What translation validation needs of some translated code. */
export interface TraceableCode {
  readonly branches: readonly Branch[];
  /** For each set of positions in `branches`, the term that says if a run takes one of them. */
  reaching(sets: readonly ReadonlySet<number>[]): Extension;
  /** A term that calls a function on the position of each branch taken, and one such call. */
  tracing(): Extension;
}

/** Bool code beside the function. Its term is undefined where it throws, or where `gap` is true. */
export interface PredicateTerm {
  readonly term: string;
  /** True where it meets a value that the logic lacks. */
  readonly gap: string;
  readonly isPartial: boolean;
}

/** A predicate's branches count as taken only outside its gap. */
export interface Inclusion extends TraceableCode {
  /** What has changed in the model. */
  readonly changes: Pick<Model, 'text' | 'version' | 'assumptions' | 'mayOverflow'>;
  readonly predicates: readonly PredicateTerm[];
}

/**
 * A function in the `.tight` format. Where `gap` is false, the queries hold of exactly the calls
 * that return a value of the declared type. Every number is an integer.
 *
 * A method gives `undefined` if the logic has no term for what is asked.
 */
export interface Model extends TraceableCode {
  /** Imports, datatypes, definitions, variables, assumptions and queries, but no grammar. */
  readonly text: string;
  /** The problem's variables are these, then `result`, then those of `after` that are present. */
  readonly parameters: readonly Handle[];
  /** Absent if the function returns nothing. */
  readonly result?: Handle;
  /** For each parameter, its value after the call if the call can change it. */
  readonly after: readonly (Handle | undefined)[];
  /**
   * A Bool term over the parameters, defined wherever the call ends. It is true of every input on
   * which JavaScript goes on with a value that the logic lacks, such as `NaN`, a fraction or a hole.
   * The model says nothing of those inputs. Absent if there can be none.
   */
  readonly gap?: string;
  /**
   * Only if the endings were asked for: a term like `gap`, which is also true of the calls that
   * throw. A call that returns a value outside its type is then in the gap. Absent if none is either.
   */
  readonly stops?: string;
  /** Sentences for the user. */
  readonly assumptions: readonly string[];
  /** Whether the code may compute a number beyond 2^53, which JavaScript would round. */
  readonly mayOverflow: boolean;
  /** Of the problem's variables. */
  readonly types: readonly Type[];
  /** Only if it was made to be compared: what a product with another model takes. */
  readonly version?: ModelVersion;

  /** Defines predicates beside the function, and gives their calls. Every later extension has them too. */
  including(define: (unit: Script) => readonly Sexp[]): Inclusion;
  /** The function's result on other arguments. */
  call(args: readonly string[]): string | undefined;
  sortOf(shape: Shape): string | undefined;
  /** A JavaScript value as a term. For a regular expression, how the names of its `wordsFor` start. */
  constant(value: unknown, shape: Shape): string | undefined;
  /** A record's field, or a tuple's item. */
  part(handle: Handle, key: string | number): Handle | undefined;
  /** `option` is one of `optionsOf(handle.shape)`, or a union of several of them. */
  is(handle: Handle, option: Shape): string | undefined;
  /** Undefined in the logic unless `is(handle, option)` holds. */
  narrow(handle: Handle, option: Shape): Handle | undefined;
  widen(handle: Handle, union: Shape): Handle | undefined;
  /** A set or an iterable as an array, and a map or a dictionary as an array of pairs. */
  elements(handle: Handle): Handle | undefined;
  /** What a map or a dictionary has for the term `key`. Undefined in the logic if it has nothing. */
  lookup(handle: Handle, key: string): Handle | undefined;
  apply(callback: Handle, args: readonly string[]): Handle | undefined;
}

/** A file's functions, for a `.tight` file that imports it. */
export interface TranslatedFile {
  /** Defines each function that can be translated, under its own name. */
  readonly text: string;
  /** Why each of the others cannot be, by name. */
  readonly refusals: ReadonlyMap<string, ProblemError>;
  /** Sentences for the user. */
  readonly assumptions: readonly string[];
  /** More of them, for a problem that names the function. */
  readonly assumptionsByName: Readonly<Record<string, readonly string[]>>;
}
