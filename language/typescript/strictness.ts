import { atomsOf, type Sexp } from '../print/sexp.js';

// JavaScript stops at a throw, but `let`, `and` and `or` pass over an undefined value that they do
// not need. The translation writes these forms instead, and `settle` picks the plainest equivalent
// once it is known which functions can fail.

/** `(STRICT_LET name value body)`. */
export const STRICT_LET = '#let';
export const AND_THEN = '#and';
export const OR_ELSE = '#or';
/** `(FILLED term)` is a place that was left open, and has been given its term. */
export const FILLED = '#filled';

export const PARTIAL_BUILT_INS = ['thrown', 'nth', 'put', 'replicate', 'least', 'greatest'];
const DIVISIONS = new Set<Sexp>(['remainder', 'trunc-div', 'floor-div']);

export function mayFail(term: Sexp, partial: ReadonlySet<string>): boolean {
  if (typeof term === 'string') return partial.has(term);
  const isByUnknown = DIVISIONS.has(term[0]) && !/^-?[1-9]\d*$/.test(String(term[2]));
  return isByUnknown || term.some((part) => mayFail(part, partial));
}

export function settle(term: Sexp, partial: ReadonlySet<string>): Sexp {
  if (typeof term === 'string') return term;
  const parts = term.map((part) => settle(part, partial));
  const [head, first, second, third] = parts;
  switch (head) {
    case FILLED:
      return first;
    case AND_THEN:
      return mayFail(first, partial) ? ['ite', first, second, 'false'] : ['and', first, second];
    case OR_ELSE:
      return mayFail(first, partial) ? ['ite', first, 'true', second] : ['or', first, second];
    case STRICT_LET:
      return strictLet(first as string, second, third, mayFail(second, partial));
    default:
      return parts;
  }
}

function strictLet(name: string, value: Sexp, body: Sexp, canFail: boolean): Sexp {
  if (body === name) return value;
  if (!canFail && !atomsOf(body).has(name)) return body;
  const isEnough = !canFail || needs(body, name);
  return ['let', [[name, value]], isEnough ? body : ['match', ['evaluated', name], [['_', body]]]];
}

/**
 * Whether the term is undefined if the variable is, before it can start anything that might not
 * end. So only the first thing that is evaluated counts in a `let`, an `ite` or a `match`.
 */
function needs(term: Sexp, name: string): boolean {
  if (typeof term === 'string') return term === name;
  const [head, first, second] = term;
  if (head === 'and' || head === 'or') return false;
  if (head === 'ite' || head === 'match') return needs(first, name);
  if (head !== 'let') return term.slice(1).some((arg) => needs(arg, name));
  const [[inner, value]] = first as Sexp[][];
  return needs(value, name) && needs(second, inner as string);
}
