import {
  type Definition,
  definitionsUsedBy,
  INT,
  isApplicationOf,
  isStructural,
  mayRunAway,
  shrinkingParameters,
  subterms,
  type Term,
  type Variable,
} from '../../../../language/index.js';
import type { Claim } from '../../../../sygus-templates/induction/claim.js';

/** Whether the function takes apart two values of one sort, and gives an integer. */
export function isDistance(definition: Definition): boolean {
  const [a, b, other] = definition.parameters;
  return (
    definition.sort === INT &&
    b !== undefined &&
    other === undefined &&
    a.sort === b.sort &&
    isStructural(definition) &&
    shrinkingParameters(definition).length === 2
  );
}

export function termsOf({ equations, premises, conclusion }: Claim): Term[] {
  return [...equations.map(({ value }) => value), ...premises, conclusion];
}

/** Whether the claim speaks of a distance, and can be proved without quantifiers or measures. */
export function isAboutDistance(claim: Claim): boolean {
  const terms = termsOf(claim);
  const used = [...definitionsUsedBy(...terms)];
  if (!used.some(isDistance) || terms.some(mayRunAway)) return false;
  const parts = subterms(...terms, ...used.map(({ body }) => body));
  return ![...parts].some(({ kind }) => kind === 'forall' || kind === 'exists' || kind === 'each');
}

/**
 * The claim where each input that bounds the distance of two others is that very distance.
 * It is an instance of the claim, and the one that says most.
 */
export function tightened(claim: Claim): Claim {
  const isInput = (term: Term): term is Variable => claim.variables.includes(term as Variable);
  const bounds = new Map<Variable, Term>();
  for (const term of subterms(...claim.premises, claim.conclusion)) {
    if (!['<=', '>=', '='].some((name) => isApplicationOf(term, name))) continue;
    const bound = term.args.find(isInput);
    const distance = term.args.find(
      (arg) => arg.kind === 'call' && isDistance(arg.definition) && arg.args.every(isInput),
    );
    if (bound && distance && !bounds.has(bound)) bounds.set(bound, distance);
  }
  const equations = [...bounds].map(([variable, value]) => ({ variable, value }));
  return { ...claim, equations: [...equations, ...claim.equations] };
}
