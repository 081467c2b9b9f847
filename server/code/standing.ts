import type { Refutation } from '../../code/analysis/draft.js';
import type { Unknown } from '../../solvers/solver.js';

/** What the solvers made of one entry. */
export type Standing =
  | { readonly kind: 'proved' | 'bounded' }
  | { readonly kind: 'refuted'; readonly refutation: Refutation }
  /**
   * `words`: it has no term, or its term is false where the property is not. It may be false in a
   * `gap`, or on a `branch` that is not validated. `bounds`: it says nothing within them.
   */
  | { readonly kind: 'beyond'; readonly cause: 'words' | 'gap' | 'branch' | 'bounds' }
  | Unknown;

export function holds(standing?: {
  readonly kind: string;
}): standing is { readonly kind: 'proved' | 'bounded' } {
  return standing?.kind === 'proved' || standing?.kind === 'bounded';
}
