import { isApplicationOf, type Term } from '../../../language/index.js';

/** A term, or its negation. */
export interface Signed {
  readonly term: Term;
  readonly negated: boolean;
}

/**
 * Terms of which one is true exactly when this one is, seen through `or`, `=>`, `not` and negated
 * `and`. That holds with undefined values too, because those connectives are symmetric.
 */
export function disjunctsOf(term: Term, negated: boolean): Signed[] {
  if (isApplicationOf(term, 'not')) return disjunctsOf(term.args[0], !negated);
  if (isApplicationOf(term, negated ? 'and' : 'or'))
    return term.args.flatMap((arg) => disjunctsOf(arg, negated));
  if (negated || !isApplicationOf(term, '=>')) return [{ term, negated }];
  return term.args.flatMap((arg, i) => disjunctsOf(arg, i < term.args.length - 1));
}
