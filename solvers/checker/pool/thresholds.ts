import {
  bindersOf,
  freeVariables,
  INT,
  type Problem,
  subterms,
  type Term,
  type Variable,
} from '../../../language/index.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';

const COMPARISONS = new Set(['<', '<=', '>', '>=', '=', 'distinct']);

/**
 * For each integer input, the terms over other inputs that the problem compares it with, as
 * `len(l)` in `n ≤ len(l)`. The boundary cases lie where the two meet.
 */
export function thresholdsOf(problem: Problem, inputs: readonly Variable[]): Map<Variable, Term[]> {
  const thresholds = new Map<Variable, Term[]>();
  const isSimple = (term: Term): boolean => term.kind === 'variable' || term.kind === 'literal';
  const isOverInputs = (term: Term, other: Variable): boolean =>
    [...subterms(term)].every((part) => part.kind !== 'hole' && bindersOf(part).length === 0) &&
    [...freeVariables(term)].every((used) => used !== other && inputs.includes(used));
  for (const term of subterms(...termsOf(problem))) {
    if (
      term.kind !== 'operator' ||
      !COMPARISONS.has(term.operator.name) ||
      term.args[0].sort !== INT
    )
      continue;
    for (const input of inputs.filter((candidate) => term.args.includes(candidate))) {
      const others = term.args.filter((arg) => !isSimple(arg) && isOverInputs(arg, input));
      if (others.length > 0) thresholds.set(input, [...(thresholds.get(input) ?? []), ...others]);
    }
  }
  return thresholds;
}
