import { byCodeUnits } from '../collections.js';
import type { Term } from '../core/term.js';
import { freeVariables } from '../core/traverse.js';
import { printTerm } from './smtlib.js';

/** How hard a term is to read: its size, and a little more for large numbers and for negation. */
export function complexity(term: Term): number {
  if (term.kind === 'literal') {
    return typeof term.value === 'boolean'
      ? 1
      : 1 + Math.min(Math.log2(1 + Math.abs(Number(term.value))), 64) / 4;
  }
  const own = term.kind === 'operator' && term.operator.name === 'distinct' ? 1.1 : 1;
  return term.args.reduce((sum, arg) => sum + complexity(arg), own);
}

/** The order in which properties are listed: the simplest first, then by what they mention. */
export function bySimplicity(a: Term, b: Term): number {
  const key = (term: Term): string => {
    const names = [...freeVariables(term)].map(({ name }) => name).sort();
    return `${names.join(' ')}  ${printTerm(term)}`;
  };
  return complexity(a) - complexity(b) || byCodeUnits(key(a), key(b));
}
