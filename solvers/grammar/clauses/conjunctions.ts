import {
  type Derivation,
  derive,
  isApplicationOf,
  type Nonterminal,
  type Rule,
  type TermRule,
  TRUE,
} from '../../../language/index.js';

/** Derives the conjunction of a property and a clause. */
export type Conjoin = (property: Derivation, clause: Derivation) => Derivation;

/** The nonterminal that a rule merely stands for. */
export function unitTarget(rule: Rule): Nonterminal | undefined {
  return rule.kind === 'term' && rule.body.kind === 'hole'
    ? rule.holes[rule.body.index]
    : undefined;
}

/** The nonterminals that a rule conjoins, if it does nothing else. Negated, `or` conjoins. */
function conjoined(rule: Rule, negated: boolean): Nonterminal[] | undefined {
  if (rule.kind !== 'term' || !isApplicationOf(rule.body, negated ? 'or' : 'and')) return undefined;
  const isPlain =
    rule.body.args.length === rule.holes.length &&
    rule.body.args.every((arg, i) => arg.kind === 'hole' && arg.index === i);
  return isPlain ? [...rule.holes] : undefined;
}

/**
 * Whether a rule conjoins things that its owner derives on their own. Conjunction distributes over
 * the clause around it, so each property with this rule is a conjunction of properties without.
 */
export function isConjunctionOfOwn(owner: Nonterminal, rule: Rule, negated: boolean): boolean {
  const own = [owner, ...owner.rules.map(unitTarget)];
  return conjoined(rule, negated)?.every((part) => own.includes(part)) ?? false;
}

/** How to add any clause to any property, if the grammar is closed under conjunction. */
export function conjoinerOf(start: Nonterminal): Conjoin | undefined {
  for (const rule of start.rules) {
    const parts = isConjunctionOfOwn(start, rule, false) ? conjoined(rule, false) : undefined;
    const rest = parts?.lastIndexOf(start) ?? -1;
    if (!parts || parts.length < 2 || rest < 0) continue;
    // With `(and C B)`, a clause must be a `C`, so `B` may derive nothing else that rejects anything.
    const others = start.rules.filter((other) => !isConjunctionOfOwn(start, other, false));
    const takesAnyClause = (part: Nonterminal): boolean =>
      part === start ||
      others.every(
        (other) => unitTarget(other) === part || (other.kind === 'term' && other.body === TRUE),
      );
    if (!parts.every(takesAnyClause)) continue;
    const slot = parts.every((part) => part === start) ? 0 : rest;
    return (property, clause) =>
      derive(
        rule as TermRule,
        parts.map((part, i) =>
          i === slot ? property : part === start ? clause : clause.children[0],
        ),
      );
  }
  return undefined;
}
