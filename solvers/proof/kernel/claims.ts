import {
  apply,
  BOOL,
  conjunctsOf,
  freeVariables,
  isApplicationOf,
  type Shapes,
  type Sort,
  type Term,
  type Variable,
} from '../../../language/index.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';

export function termsOf({ equations, premises, conclusion }: Claim): Term[] {
  return [...equations.map(({ value }) => value), ...premises, conclusion];
}

/** Whether the term has this sort, and no free variables but these. */
export function isOver(variables: readonly Variable[], sort: Sort, term: Term): boolean {
  return term.sort === sort && [...freeVariables(term)].every((used) => variables.includes(used));
}

/** Whether each variable is introduced once, and before it is used. */
export function isWellFormed({ variables, equations, premises, conclusion }: Claim): boolean {
  const all = [...variables, ...equations.map(({ variable }) => variable)];
  return (
    new Set(all).size === all.length &&
    equations.every(({ variable, value }, i) =>
      isOver(all.slice(0, variables.length + i), variable.sort, value),
    ) &&
    [...premises, conclusion].every((term) => isOver(all, BOOL, term))
  );
}

/** Whether values for the variables of one claim will do for those of the other. */
export function areAlike({ variables: own }: Claim, { variables: other }: Claim): boolean {
  return own.length === other.length && own.every(({ sort }, i) => sort === other[i].sort);
}

/** A well-formed claim says that its conclusion holds wherever its equations and premises do. */
export function followsByCut(
  claim: Claim,
  theorem: Claim,
  lemmas: readonly Claim[],
  shapes: Shapes,
): boolean {
  const keyOf = (term: Term): string =>
    (isApplicationOf(term, '=') ? term.args : [term])
      .map((side) => shapes.of(side))
      .sort()
      .join('=');
  const hypothesesOf = ({ equations, premises }: Claim): string[] =>
    [...equations.map(({ variable, value }) => apply('=', [variable, value])), ...premises].map(
      keyOf,
    );
  const known = new Set(hypothesesOf(claim));
  const applies = (other: Claim): boolean => hypothesesOf(other).every((key) => known.has(key));
  for (const { conclusion } of lemmas.filter(applies))
    for (const fact of conjunctsOf(conclusion)) known.add(keyOf(fact));
  return applies(theorem) && keyOf(theorem.conclusion) === keyOf(claim.conclusion);
}
