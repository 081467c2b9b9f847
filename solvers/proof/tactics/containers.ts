import {
  conjunction,
  conjunctsOf,
  type Definition,
  memoized,
  type Term,
} from '../../../language/index.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import { builtClaim, guessFieldBounds } from '../conjectures/generators.js';
import { nestingLaws, rangeLaws } from '../conjectures/nesting.js';
import { functionsOf, sizeAmong } from '../conjectures/vocabulary.js';
import { termsOf } from '../kernel/claims.js';
import type { Theorem } from '../kernel/kernel.js';
import type { ProofState } from '../proof-state.js';
import type { GoalTactic } from '../scheduler.js';
import { areGround, groundLemmasOf } from './ground-lemmas.js';

const ROUNDS = 4;

const invariantsOf = memoized((_: ProofState): Theorem<Claim>[] => []);

/**
 * Proves a goal about generated containers without induction, from laws of just those calls that
 * a failed attempt has met, and from invariants of the containers' fields.
 */
export const byContainerLaws: GoalTactic = (goal, state) => {
  const { kernel, views, evaluator } = state;
  const { generated } = kernel.lifted;
  const claim = state.claimOf(goal);
  const terms = [...termsOf(claim), ...generated.map(({ build }) => build.body)];
  if (state.hasFailed(goal) || generated.length === 0 || !areGround(terms)) return undefined;
  const functions = functionsOf(terms);
  const invariants = invariantsOf(state);
  const attempt = (): Theorem<Claim> | undefined => {
    const facts = invariants.flatMap(({ statement }) => conjunctsOf(statement.conclusion));
    const premises = [...claim.premises, ...facts];
    const [theorem] = withLaws({ ...claim, premises }, [], functions, state);
    return theorem && kernel.cut(state.claimOf(goal, views.at(-1)), theorem, invariants);
  };
  const theorem = attempt();
  if (theorem || !state.isNew('field invariants')) return theorem;
  for (const value of generated) {
    const prove = (fact: Term) => withLaws(builtClaim(value, fact), [0], functions, state);
    const guesses = guessFieldBounds(value, functions, evaluator);
    const all = guesses.length > 1 ? prove(conjunction(guesses)) : [];
    invariants.push(...(all.length > 0 ? all : guesses.flatMap(prove)));
  }
  return invariants.length > 0 ? attempt() : undefined;
};

function withLaws(
  claim: Claim,
  positions: readonly number[],
  functions: readonly Definition[],
  state: ProofState,
): Theorem<Claim>[] {
  const lemmas = groundLemmasOf(state);
  const { rules, budget } = lemmas;
  for (let round = 0; round < ROUNDS && !budget.isSpent; round++) {
    const theorems = lemmas.prove([claim], [positions]);
    if (theorems.length > 0) return theorems;
    const known = rules.lemmaCount;
    learnFromCalls(functions, state);
    if (rules.lemmaCount === known) break;
  }
  return [];
}

function learnFromCalls(functions: readonly Definition[], state: ProofState): void {
  const { kernel, evaluator } = state;
  const lemmas = groundLemmasOf(state);
  for (const { meaning, args } of lemmas.rules.latestCalls) {
    if (meaning?.kind !== 'call' || lemmas.budget.isSpent) continue;
    const outer = meaning.definition;
    if (kernel.isPartial(outer) && state.isNew('range', outer))
      lemmas.adopt(rangeLaws(outer, functions, evaluator));
    for (const [position, arg] of args.entries()) {
      if (arg.meaning?.kind !== 'call' || arg.meaning.definition.sort.kind !== 'data') continue;
      const inner = arg.meaning.definition;
      if (sizeAmong([outer], outer.parameters[0].sort)) lemmas.ofSizes(outer, [inner]);
      else if (state.isNew(`nesting ${position}`, outer, inner))
        lemmas.adopt(nestingLaws(outer, position, inner, functions, evaluator));
    }
  }
}
