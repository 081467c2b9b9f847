import type { Nonterminal, TermRule } from './grammar.js';
import { isApplicationOf, type Term } from './term.js';
import { rewrite, subterms } from './traverse.js';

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

export function holeIndices(term: Term): number[] {
  return [
    ...new Set([...subterms(term)].flatMap((part) => (part.kind === 'hole' ? [part.index] : []))),
  ];
}

/** A part of a rule, as a nonterminal of its own. */
export function inlineSource(term: Term, rule: TermRule): Nonterminal {
  const indices = holeIndices(term);
  const body = rewrite(term, (part) =>
    part.kind === 'hole' ? { ...part, index: indices.indexOf(part.index) } : undefined,
  );
  const holes = indices.map((index) => rule.holes[index]);
  return { name: 'part', sort: term.sort, rules: [{ kind: 'term', body, holes }] };
}
