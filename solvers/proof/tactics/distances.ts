import {
  type Definition,
  definitionsUsedBy,
  isApplicationOf,
  shrinkingParameters,
  subterms,
  type Term,
  type Variable,
} from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { partsOf, type SmtTerm } from '../../../sygus-templates/induction/smt-term.js';
import {
  boundLaws,
  isDistance,
  type Metric,
  shiftLaws,
  sizeLaws,
  stepLaws,
  stretchLaws,
  symmetry,
} from '../conjectures/distances.js';
import { passesTests } from '../conjectures/experiments.js';
import { functionsOf, sizeAmong } from '../conjectures/vocabulary.js';
import { termsOf } from '../kernel/claims.js';
import type { GroundRules } from '../kernel/ground.js';
import type { Theorem } from '../kernel/kernel.js';
import type { ProofState } from '../proof-state.js';
import { type Tactic, when } from '../scheduler.js';
import { areGround, groundLemmasOf } from './ground-lemmas.js';

const MOST_INDUCTIONS = 2;

/** Induction on both sides of a distance at once, from laws of it that are guessed and then proved. */
export const byDistanceLaws: Tactic = when(isAboutDistance, (goals, state) => {
  const lemmas = groundLemmasOf(state);
  const { rules, budget } = lemmas;
  const [{ facts }] = state.views;
  const open = (): Claim[] => state.open(goals).map((goal) => state.claimOf(goal));
  const attempt = (): void => {
    for (const claim of open())
      state.accept(rules.induction([claim], [], budget.slight, { facts, instantiate }).at(0));
    for (const claim of open()) state.accept(induct([claim], state, facts).at(0));
  };
  const functions = functionsOf(open().flatMap(termsOf));
  const metrics = functions.filter(isDistance).map((distance) => ({
    distance,
    size: sizeAmong(functions, distance.parameters[0].sort),
  }));
  for (const metric of metrics) {
    if (metric.size) lemmas.ofSizes(metric.size, functions);
    if (!state.isNew('distance', metric.distance)) continue;
    lemmas.adopt(sizeLaws(metric).filter((law) => passesTests(law, state.evaluator)));
    adoptFirsts(boundLaws(metric), state);
    const steps = stepLaws(metric);
    if (steps.length > 0 && steps.every((law) => passesTests(law, state.evaluator)))
      for (const lemma of induct(steps, state)) rules.addLemma(lemma);
  }
  attempt();
  if (open().length === 0 || budget.isSpent) return;
  const known = rules.lemmaCount;
  for (const metric of metrics) for (const mover of functions) learnEffect(metric, mover, state);
  if (rules.lemmaCount > known || open().length < goals.length) attempt();
  // Symmetry doubles the calls in every later script, so it is only for claims that need it.
  if (!open().some((claim) => isCrossed(sidesIn(claim, rules)))) return;
  for (const metric of metrics)
    if (state.isNew('symmetry', metric.distance)) adoptFirsts([[symmetry(metric)]], state);
  attempt();
});

function isAboutDistance(goal: Term, state: ProofState): boolean {
  const terms = termsOf(state.claimOf(goal));
  const usesOne = [...definitionsUsedBy(...terms)].some(isDistance);
  return usesOne && areGround(terms) && !state.isStuck(goal);
}

function learnEffect(metric: Metric, mover: Definition, state: ProofState): void {
  const { distance } = metric;
  if (mover.sort === distance.parameters[0].sort && state.isNew('effect', distance, mover))
    adoptFirsts([...shiftLaws(metric, mover), ...stretchLaws(metric, mover)], state);
}

/** Of each group of alternatives, only the first that passes the tests is worth a proof. */
function adoptFirsts(groups: readonly (readonly Conjecture[])[], state: ProofState): void {
  for (const alternatives of groups) {
    const law = alternatives.find((guess) => passesTests(guess, state.evaluator));
    for (const lemma of law ? induct([law], state) : [])
      groundLemmasOf(state).rules.addLemma(lemma);
  }
}

/** On the inputs of one distance together, or on all three, as in a triangle. */
function induct<C extends Claim>(claims: C[], state: ProofState, facts?: Theorem<Claim>[]) {
  const lemmas = groundLemmasOf(state);
  if (lemmas.budget.isSpent) return [];
  const pairs = sidesIn(claims[0], lemmas.rules).map((sides) => sides.toSorted((a, b) => a - b));
  const all = [...new Set(pairs.flat())];
  const choices = all.length === 3 ? [all, ...pairs] : pairs;
  const distinct = [...new Map(choices.map((one) => [one.join(), one])).values()];
  return lemmas.prove(claims, distinct.slice(0, MOST_INDUCTIONS), { facts, instantiate });
}

/** A claim says most where each input that bounds the distance of two others is that very distance. */
function instantiate(claim: Claim): Claim['equations'] {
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
  return [...bounds].map(([variable, value]) => ({ variable, value }));
}

/** Whether two inputs are compared in both orders. */
function isCrossed(pairs: readonly number[][]): boolean {
  return pairs.some(([a, b]) => pairs.some(([c, d]) => a === d && b === c));
}

/** For each distance in the claim, outermost first, the inputs that its two sides are made from. */
function sidesIn(claim: Claim, rules: GroundRules): number[][] {
  const { values, formula } = rules.unfold(claim);
  const origins = (part: SmtTerm): number[] => {
    const position = values.indexOf(part);
    if (position >= 0) return claim.variables[position].sort.kind === 'data' ? [position] : [];
    const { meaning, args } = part;
    if (meaning?.kind !== 'call') return meaning ? args.flatMap(origins) : [];
    return shrinkingParameters(meaning.definition).flatMap((i) => origins(args[i]));
  };
  return partsOf(formula)
    .filter(({ meaning }) => meaning?.kind === 'call' && isDistance(meaning.definition))
    .sort((a, b) => partsOf(b).length - partsOf(a).length)
    .map((call) => [...new Set(origins(call))])
    .filter((positions) => positions.length > 0);
}
