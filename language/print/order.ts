import { complexity } from '../core/complexity.js';
import type { Term } from '../core/term.js';
import { freeVariables } from '../core/traverse.js';
import { printTerm } from './smtlib.js';

/** The order in which properties are listed: the simplest first, then by what they mention. */
export function bySimplicity(a: Term, b: Term): number {
  const key = (term: Term): string => {
    const names = [...freeVariables(term)].map(({ name }) => name).sort();
    return `${names.join(' ')}  ${printTerm(term)}`;
  };
  return complexity(a) - complexity(b) || Number(key(a) > key(b)) - Number(key(a) < key(b));
}
