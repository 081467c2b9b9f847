import {
  type Definition,
  definitionsUsedBy,
  INT,
  isApplicationOf,
  isStructural,
  shrinkingParameters,
  subterms,
  type Term,
  type Variable,
} from '../../../../language/index.js';
import { type Claim, instanceOf } from '../../../../sygus-templates/induction/claim.js';
import { type Formula, partsOf } from '../../../../sygus-templates/induction/formula.js';
import type { GroundTheory } from '../../../../sygus-templates/induction/ground/ground-theory.js';
import { areGround, termsOf } from './functions.js';

const MOST_PAIRS = 2;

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

export function isAboutDistance(claim: Claim): boolean {
  const terms = termsOf(claim);
  return [...definitionsUsedBy(...terms)].some(isDistance) && areGround(terms);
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

/** For each distance in the claim, outermost first, the inputs that its two sides are made from. */
export function comparedInputs(claim: Claim, { translator }: GroundTheory): number[][] {
  const values = claim.variables.map(({ sort }) => translator.signature.fresh(sort));
  const origins = (part: Formula): number[] => {
    const position = values.indexOf(part);
    if (position >= 0) return claim.variables[position].sort.kind === 'data' ? [position] : [];
    const { meaning, args } = part;
    if (meaning?.kind !== 'call') return meaning ? args.flatMap(origins) : [];
    return shrinkingParameters(meaning.definition).flatMap((i) => origins(args[i]));
  };
  translator.restart();
  const pairs = partsOf(instanceOf(claim, values, translator))
    .filter(({ meaning }) => meaning?.kind === 'call' && isDistance(meaning.definition))
    .sort((a, b) => partsOf(b).length - partsOf(a).length)
    .map((call) => [...new Set(origins(call))].sort((a, b) => a - b))
    .filter((positions) => positions.length > 0);
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].slice(0, MOST_PAIRS);
}
