import type { Term } from './term.js';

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
