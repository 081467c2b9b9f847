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
} from '../../../language/index.js';
import { type Claim, instanceOf } from '../../../sygus-templates/induction/claim.js';
import { type Formula, partsOf } from '../../../sygus-templates/induction/formula.js';
import type { GroundTheory } from '../../../sygus-templates/induction/ground/ground-theory.js';
import { areGround, termsOf } from './functions.js';

const MOST_INDUCTIONS = 2;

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

/** The inputs to take apart together: those of one distance, or all three, as in a triangle. */
export function comparedInputs(claim: Claim, theory: GroundTheory): number[][] {
  const pairs = sidesIn(claim, theory).map((sides) => sides.toSorted((a, b) => a - b));
  const all = [...new Set(pairs.flat())];
  const choices = all.length === 3 ? [all, ...pairs] : pairs;
  return [...new Map(choices.map((one) => [one.join(), one])).values()].slice(0, MOST_INDUCTIONS);
}

/** Whether two inputs are compared in both orders. */
export function isCrossed(claim: Claim, theory: GroundTheory): boolean {
  const pairs = sidesIn(claim, theory);
  return pairs.some(([a, b]) => pairs.some(([c, d]) => a === d && b === c));
}

/** For each distance in the claim, outermost first, the inputs that its two sides are made from. */
function sidesIn(claim: Claim, { translator }: GroundTheory): number[][] {
  const values = claim.variables.map(({ sort }) => translator.signature.fresh(sort));
  const origins = (part: Formula): number[] => {
    const position = values.indexOf(part);
    if (position >= 0) return claim.variables[position].sort.kind === 'data' ? [position] : [];
    const { meaning, args } = part;
    if (meaning?.kind !== 'call') return meaning ? args.flatMap(origins) : [];
    return shrinkingParameters(meaning.definition).flatMap((i) => origins(args[i]));
  };
  translator.restart();
  return partsOf(instanceOf(claim, values, translator))
    .filter(({ meaning }) => meaning?.kind === 'call' && isDistance(meaning.definition))
    .sort((a, b) => partsOf(b).length - partsOf(a).length)
    .map((call) => [...new Set(origins(call))])
    .filter((positions) => positions.length > 0);
}
