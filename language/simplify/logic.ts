import { ALWAYS, comparisonOf, comparisonTerm, isOrdering } from '../core/comparison.js';
import { BOOL } from '../core/sort.js';
import {
  apply,
  conjunction,
  disjunction,
  isApplicationOf,
  literal,
  not,
  quantified,
  quantifierOf,
  type Term,
} from '../core/term.js';
import type { Facts } from './facts.js';

/** The negation, pushed inwards. It is undefined exactly where the term is. */
export function negation(term: Term): Term {
  const { args } = term;
  const comparison = comparisonOf(term);
  if (comparison) return comparisonTerm({ ...comparison, holds: ALWAYS ^ comparison.holds });
  if (term.kind === 'literal') return literal(!term.value, BOOL);
  const quantifier = quantifierOf(term);
  if (quantifier)
    return quantified(quantifier === 'forall' ? 'exists' : 'forall', term, negation(args[1]));
  if (isApplicationOf(term, 'not')) return args[0];
  if (isApplicationOf(term, 'and')) return disjunction(args.map(negation));
  if (isApplicationOf(term, 'or')) return conjunction(args.map(negation));
  if (isApplicationOf(term, 'ite')) return apply('ite', [args[0], ...args.slice(1).map(negation)]);
  return not(term);
}

/** `and` or `or` of simplified operands: flat, in a fixed order, and with nothing said twice. */
export function junction(name: 'and' | 'or', operands: readonly Term[], facts: Facts): Term {
  const deciding = name === 'or';
  const flat = operands.flatMap((term) => (isApplicationOf(term, name) ? term.args : [term]));
  const merged = mergeComparisons(name, flat, facts);
  if (merged.some((term) => term.kind === 'literal' && term.value === deciding)) {
    return literal(deciding, BOOL);
  }
  const byShape = new Map(merged.map((term) => [facts.shapeOf(term), term]));
  const kept = [...byShape.values()].filter(({ kind }) => kind !== 'literal');
  // A guard reads best before the term that needs it, and a last quantifier needs no parentheses.
  const rank = (term: Term): number => {
    if (quantifierOf(term)) return 2;
    return facts.isTotal(term) ? 0 : 1;
  };
  kept.sort((a, b) => rank(a) - rank(b) || facts.compare(a, b));
  return deciding ? disjunction(kept) : conjunction(kept);
}

/** `x < y ∨ x = y` is `x ≤ y`. */
function mergeComparisons(name: 'and' | 'or', operands: readonly Term[], facts: Facts): Term[] {
  const merged: Term[] = [];
  const positions = new Map<string, number>();
  for (const term of operands) {
    const next = comparisonOf(term);
    const sides = next ? `${facts.shapeOf(next.left)} ${facts.shapeOf(next.right)}` : '';
    const position = positions.get(sides);
    const earlier = position === undefined ? undefined : comparisonOf(merged[position]);
    if (position !== undefined && earlier && next) {
      const holds = name === 'or' ? earlier.holds | next.holds : earlier.holds & next.holds;
      const isConstant = holds === 0 || holds === ALWAYS;
      const clashes = isOrdering(earlier) && isOrdering(next) && earlier.signed !== next.signed;
      if (!clashes && (!isConstant || facts.isTotal(term))) {
        merged[position] = isConstant
          ? literal(holds === ALWAYS, BOOL)
          : comparisonTerm({ ...next, holds, signed: earlier.signed || next.signed });
        continue;
      }
    }
    positions.set(sides, merged.push(term) - 1);
  }
  return merged;
}
