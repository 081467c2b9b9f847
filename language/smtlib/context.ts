import { Environment, type Lookup } from '../core/environment.js';
import type { Sort } from '../core/sort.js';
import type { Term } from '../core/term.js';
import { ProblemError } from '../errors.js';
import { placeOf, type SExpression } from '../reader/expression.js';
import type { Scope } from './scope.js';
import { countFailedTry } from './size-limits.js';
import type { SortParameters } from './sorts.js';

/** What a term's names mean. */
export interface Context {
  readonly scope: Scope;
  readonly variables: Lookup<string, Term>;
  readonly sortParameters?: SortParameters;
  /** In a rule, the hole that an expression stands for, if it does. */
  readonly holeFor?: (expression: SExpression, hint?: Sort) => Term | undefined;
  /** In a query, how `(exists …)` is read. */
  readonly readExists?: (expression: SExpression, context: Context) => Term;
  /** Variables that are declared, but only for the queries and the assumptions. */
  readonly hiddenNames?: ReadonlyMap<string, unknown>;
  /** The function whose body this is. */
  readonly owner?: string;
  /** Names to offer, besides the variables, when one is unknown. */
  readonly nonterminalNames?: readonly string[];
}

/** Reads a term. `hint` is the sort that its position asks for, where that is known. */
export type TermReader = (expression: SExpression, context: Context, hint?: Sort) => Term;

export function withVariables(context: Context, added: readonly (Term & { name: string })[]) {
  const entries = added.map((variable) => [variable.name, variable] as const);
  return { ...context, variables: new Environment(entries, context.variables) };
}

/** A term such as `nil`, whose sort only its surroundings can tell. */
export class AmbiguousSort extends ProblemError {
  constructor(at: SExpression, name: string) {
    super('sort', `cannot tell the sort of \`${name}\` here; write (as ${name} SORT)`, placeOf(at));
    countFailedTry(at);
  }
}

/** The term, or the complaint that its sort is ambiguous, which a hint may yet settle. */
export function attempt(read: () => Term): Term | AmbiguousSort {
  try {
    return read();
  } catch (error) {
    if (error instanceof AmbiguousSort) return error;
    throw error;
  }
}

/** Reads terms that should have one sort, letting any of them settle the others'. */
export function readAlike(readers: readonly ((hint?: Sort) => Term)[], hint?: Sort): Term[] {
  const attempts = readers.map((read) => attempt(() => read(hint)));
  const settled = attempts.find((term): term is Term => !(term instanceof AmbiguousSort));
  if (!settled) throw attempts[0];
  return attempts.map((term, i) =>
    term instanceof AmbiguousSort ? readers[i](settled.sort) : term,
  );
}
