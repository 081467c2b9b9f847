import { complexity, isApplicationOf, type Term } from '../../../language/index.js';

const isNumber = (term: Term, n: number): boolean => term.kind === 'literal' && term.value === n;

function vanishes(term: Term): boolean {
  if (isApplicationOf(term, '*')) return term.args.some(vanishes);
  return isApplicationOf(term, '+') ? term.args.every(vanishes) : isNumber(term, 0);
}

/** The complexity of what a reader is shown, who sees `x` for `(+ (* 1 x) (* 0 y) 0)`. */
export function printedCost(term: Term): number {
  if (term.args.length === 0) return complexity(term);
  if (vanishes(term)) return 1;
  const shown = term.args.filter((arg) =>
    isApplicationOf(term, '+') ? !vanishes(arg) : !(isApplicationOf(term, '*') && isNumber(arg, 1)),
  );
  if (shown.length === 1 && term.args.length > 1) return printedCost(shown[0]);
  return shown.reduce((sum, arg) => sum + printedCost(arg), complexity({ ...term, args: [] }));
}
