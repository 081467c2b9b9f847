import type { Place, ProblemErrorData } from '../errors.js';
import type { Grammar } from './grammar.js';
import type { Definition, Term, Variable } from './term.js';

/**
 * A variable whose values come from a generator. `recipe` is a further variable of the problem,
 * a tree of the generator's rules, and one of the assumptions says `variable = build(recipe)`.
 */
export interface Generated {
  readonly variable: Variable;
  readonly recipe: Variable;
  readonly build: Definition;
}

/** The bundled functions on lists, for whoever states facts about them. */
export interface Library {
  /** A term over the variables, unless it needs a function that the imported libraries lack. */
  read(text: string, variables: readonly Variable[]): Term | undefined;
}

/** The strongest properties that the query implies, or the weakest that imply it. */
export type Goal = 'consequences' | 'implicants';

/** What every front end yields. It is well-sorted, and its terms mention only its variables. */
export interface Problem {
  readonly variables: readonly Variable[];
  /**
   * The last of `variables`, which only the queries mention. An example holds values of them that
   * satisfy the queries, if there are any such; finding them is up to whoever makes the example.
   */
  readonly hidden: readonly Variable[];
  /** Of variables that are not hidden. A hidden one's generator is among the queries. */
  readonly generated: readonly Generated[];
  /** Only assignments that satisfy all of these are examples. */
  readonly assumptions: readonly Term[];
  /** An example is positive if it satisfies all of these. */
  readonly queries: readonly Term[];
  readonly known: readonly { readonly term: Term; readonly place: Place }[];
  readonly grammar: Grammar;
  /** Absent for consequences. */
  readonly goal?: Goal;
  /** In what `posed` makes of a problem that asks for implicants: that problem. */
  readonly primal?: Problem;
  /** The most nodes in an input of a recursive sort. Absent for each sort's default. */
  readonly maxSize?: number;
  /** How deep a recursion may go without consuming data. Absent for the default. */
  readonly maxDepth?: number;
  /** Whether an input on which the queries do not terminate is no example, rather than an error. */
  readonly mayDiverge?: boolean;
  /** Present if the problem imports `sequence`, directly or not. */
  readonly library?: Library;
  /** A call of each function of the user's that takes these arguments, whether or not the problem uses it. */
  readonly callsOn?: (args: readonly Term[]) => Term[];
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
  /** Overrides the file's `:goal`. */
  readonly goal?: Goal;
  /** Asks that each property be best, even where plainer ones are exact together. */
  readonly eachBest?: boolean;
  /** Absent to tell it from `file` and `function`. `tight` covers spyro[SMT] files too. */
  readonly language?: 'tight' | 'typescript';
  /** The TypeScript function to describe. Absent if the file has, or exports, only one. */
  readonly function?: string;
  /** The class to describe, in place of a function. Absent if the file offers nothing else. */
  readonly class?: string;
  /** Asks for the laws among the exported functions. A property is then one such law. */
  readonly laws?: boolean;
  /** For code: `throws`, or a property. Asks for the conditions under which a call ends so. */
  readonly when?: string;
  /** Where no grammar is given: how many atoms a property may join. */
  readonly disjuncts?: number;
  /** How a function's `number` arguments are read. Absent to tell it from the code. */
  readonly numbers?: 'integer' | 'real';
  /** `false` if code may only be translated. */
  readonly run?: boolean;
  /** `false` if the calls in a project's tests, examples and other code are to be left out. */
  readonly projectCalls?: boolean;
  /** Whether code may import from the disk, beside `files`. Only the command line says so. */
  readonly onDisk?: boolean;
  /** Paths, as in `files`, that count as missing even if the disk has them. */
  readonly absent?: readonly string[];
  /** For code: a condition on the arguments. Only the calls that meet it are made, and spoken of. */
  readonly given?: string;
  /** For code: the path, as in `files`, of a file whose exported functions are the only words. */
  readonly vocabulary?: string;
  /** For code: the old version, to compare this one with. */
  readonly against?: OldVersion;
  /** What stands for each imported file of code, by path. */
  readonly translations?: Readonly<Record<string, Translation>>;
  /** Commands that follow those of a source without a grammar, and give it one. */
  readonly derived?: string;
}

/** Its `file` and `function` are the new version's, unless it has its own. Its `files` are not. */
export type OldVersion = Pick<ProblemInput, 'source' | 'file' | 'files' | 'absent' | 'function'>;

/** The functions of a file of code, as definitions. */
export interface Translation {
  readonly text: string;
  /** Why each of the other functions has no definition, by name. */
  readonly refusals: Readonly<Record<string, ProblemErrorData>>;
  /** Sentences on where the definitions may differ from the code. */
  readonly assumptions: readonly string[];
  /** More of them, by the name of the function that they are about. */
  readonly assumptionsByName?: Readonly<Record<string, readonly string[]>>;
}

/** The variables that properties speak of: neither hidden ones, nor generators' recipes. */
export function visibleVariables({ variables, hidden, generated }: Problem): Variable[] {
  return variables.filter(
    (one) => !hidden.includes(one) && !generated.some(({ recipe }) => recipe === one),
  );
}

/** Of a list with an item for each variable, all but the hidden ones'. It tells an example from others. */
export function visiblePart<T>({ hidden }: Problem, items: readonly T[]): readonly T[] {
  return hidden.length > 0 ? items.slice(0, -hidden.length) : items;
}
