import { comparisonOf, isOrdering } from '../core/comparison.js';
import { apply, disjunction, isApplicationOf, quantifierOf, type Term } from '../core/term.js';
import { withArgs } from '../core/traverse.js';
import { simplifyComparison } from './comparisons.js';
import { type Facts, Role } from './facts.js';
import { junction, negation } from './logic.js';

/** Turns the disjunctions that a simplified term asserts into implications, where those read better. */
export function withImplications(term: Term, facts: Facts): Term {
  const inner = (part: Term): Term => withImplications(part, facts);
  if (isApplicationOf(term, 'and')) return withArgs(term, term.args.map(inner));
  if (quantifierOf(term) === 'forall') return withArgs(term, [term.args[0], inner(term.args[1])]);
  if (!isApplicationOf(term, 'or')) return term;

  const conclusions = withoutGuards(conclusionsOf(term.args, facts), facts);
  const premises = term.args
    .filter((disjunct) => !conclusions.includes(disjunct))
    .map((disjunct) => premiseOf(disjunct, facts));
  const conclusion = disjunction(conclusions.map(inner));
  if (premises.length === 0) return conclusion;
  return apply('=>', [junction('and', premises, facts), conclusion]);
}

/** `x ≤ -1` gives `x ≥ 0`. */
function premiseOf(disjunct: Term, facts: Facts): Term {
  const premise = negation(disjunct);
  const comparison = isApplicationOf(premise, '>') ? comparisonOf(premise) : undefined;
  const isAboveMinusOne = comparison?.right.kind === 'literal' && comparison.right.value === -1;
  return isAboveMinusOne ? simplifyComparison(comparison, facts) : premise;
}

function conclusionsOf(disjuncts: readonly Term[], facts: Facts): readonly Term[] {
  const isAboutOutput = (term: Term): boolean => facts.roleOf(term) < Role.input;
  const affirmed = disjuncts.filter((term) => !isNegation(term));
  const aboutOutput = disjuncts.filter(isAboutOutput);
  const choices = [
    affirmed.filter(isAboutOutput),
    // `o = 0 ⇒ x = 0` has no negation, and `x ≠ 0 ⇒ o ≠ 0` has two.
    affirmed.filter((term) => !isBound(term) && aboutOutput.length > 0),
    aboutOutput.slice(-1),
    affirmed,
  ];
  return choices.find((choice) => choice.length > 0) ?? disjuncts.slice(-1);
}

/** A bound or a tester beside a term that may be undefined guards it: `i ≥ 0 ⇒ l[i] = x`. */
function withoutGuards(conclusions: readonly Term[], facts: Facts): readonly Term[] {
  if (conclusions.every(facts.isTotal)) return conclusions;
  return conclusions.filter(
    (term) => !facts.isTotal(term) || !(isBound(term) || term.kind === 'test'),
  );
}

function isNegation(term: Term): boolean {
  return isApplicationOf(term, 'not') || isApplicationOf(term, 'distinct');
}

function isBound(term: Term): boolean {
  const comparison = comparisonOf(term);
  return comparison !== undefined && isOrdering(comparison);
}
