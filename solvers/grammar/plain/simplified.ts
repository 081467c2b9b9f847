import type { Derivation } from '../../../language/index.js';
import { burden } from '../clauses/burden.js';

/** In a longer answer, only single clauses are replaced. */
const MOST_TO_PAIR = 6;

/** A clause of less than this weight that does the work of `old` beside `rest`. */
export type Replace = (
  old: readonly Derivation[],
  rest: readonly Derivation[],
  weight: number,
) => Derivation | undefined;

export function weightOf(clauses: readonly Derivation[]): number {
  return clauses.reduce((sum, { term }) => sum + burden(term), 0);
}

/** The plan, with each pair of clauses, and then each one, replaced by a simpler one if there is any. */
export function simplified(plan: readonly Derivation[], replace: Replace): Derivation[] {
  const pairs = plan.flatMap((a, i) => plan.slice(0, i).map((b) => [a, b]));
  pairs.sort((a, b) => weightOf(b) - weightOf(a));
  const groups = [...(plan.length > MOST_TO_PAIR ? [] : pairs), ...plan.map((one) => [one])];
  let current = [...plan];
  for (const old of groups) {
    const rest = current.filter((clause) => !old.includes(clause));
    const clause = rest.length + old.length === current.length && replace(old, rest, weightOf(old));
    if (clause) current = [...rest, clause];
  }
  return current;
}
