import { isStructural, memoized, shrinkingParameters, type Term } from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Budget } from '../budget.js';
import type { Theorem } from '../kernel/kernel.js';
import type { ObligationOptions } from '../kernel/quantified.js';
import type { Scheme } from '../kernel/schemes.js';
import type { ProofState } from '../proof-state.js';
import type { GoalTactic, Tactic } from '../scheduler.js';

const MOST_SCHEMES = 3;
const SHORT_RUN = 3;

/** The lemmas and the budget with which to try an induction. */
export type InductionSetting = Pick<ProofState, 'kernel' | 'rules' | 'budget'>;

/** The inductions that the claim's calls suggest: on what each of them takes apart or counts down. */
export function schemesFor(claim: Claim, { kernel, rules }: InductionSetting): Scheme[] {
  const calls = rules.callsIn(claim);
  const takenApart = calls.flatMap(({ definition, positions }) =>
    shrinkingParameters(definition).map((i) => positions[i]),
  );
  const structural = [...new Set(takenApart)]
    .filter((position) => position >= 0)
    .map((position): Scheme => ({ rule: 'structural induction', position }));
  const counted = calls.flatMap(({ definition, isClosed }, call): Scheme[] => {
    if (!isClosed || calls.findIndex((other) => other.definition === definition) < call) return [];
    const measure = kernel.measureOf(definition);
    if (measure) return [{ rule: 'well-founded induction', call, measure }];
    const mayNotEnd = kernel.problem.mayDiverge && !isStructural(definition);
    return mayNotEnd ? [{ rule: 'induction on the run', call }] : [];
  });
  return [...structural, ...counted].slice(0, MOST_SCHEMES);
}

/** Outright where no induction suggests itself, or first if `mayBeDirect`. */
export function induct<C extends Claim>(
  claim: C,
  setting: InductionSetting,
  options: ObligationOptions & { readonly mayBeDirect?: boolean } = {},
): Theorem<C> | undefined {
  const { rules, budget } = setting;
  const schemes = schemesFor(claim, setting);
  if (schemes.length === 0) return rules.solve(claim, budget, options);
  const allowance = options.depth === 1 ? budget.slight : budget;
  let theorem = options.mayBeDirect ? rules.solve(claim, allowance, options) : undefined;
  for (const scheme of schemes)
    theorem ??= rules.induction([claim], scheme, budget, options).theorems.at(0);
  return theorem;
}

/** Keeps the law as a lemma, if it is proved: by `theorem`, or else by induction. */
export function adopt(
  law: Conjecture,
  setting: InductionSetting,
  theorem = induct(law, setting),
): Theorem<Conjecture> | undefined {
  return theorem && setting.rules.addLemma(theorem) ? theorem : undefined;
}

/** In the first of the views that allows it, with the goals that are proved there as facts. */
export function inductInViews(goal: Term, state: ProofState, depth: number, views = state.views) {
  let theorem: Theorem<Claim> | undefined;
  for (const view of views) {
    const options = { facts: view.facts, depth, mayBeDirect: true };
    theorem ??= induct(state.claimOf(goal, view), state, options);
  }
  return theorem;
}

export const byInduction: GoalTactic = (goal, state) => inductInViews(goal, state, 1);

/** Without induction, for a goal about runs that end within a few calls. */
export const byUnfolding: GoalTactic = (goal, state) => {
  const [{ facts }] = state.views;
  return state.rules.solve(state.claimOf(goal), state.budget, { facts, depth: SHORT_RUN });
};

/** A budget of its own, so that a second try never costs another goal its first. */
const retriesOf = memoized(({ fuel, budget }: ProofState) => new Budget(fuel, budget.full));

/** Without the proved goals: unrelated ones can use up all of z3's effort. */
export const byInductionAlone: GoalTactic = (goal, state) => {
  const { kernel, rules, views } = state;
  if (views[0].facts.length === 0 || state.hasFailed(goal)) return undefined;
  return induct(state.claimOf(goal), { kernel, rules, budget: retriesOf(state) });
};

/** Houdini: drops the goals that do not follow from all that are left, until one induction proves those. */
export const byMutualInduction: Tactic = (goals, state) => {
  const { rules, budget, views } = state;
  const claims = goals.map((goal) => state.claimOf(goal));
  for (const scheme of claims.length > 1 ? schemesFor(claims[0], state) : [])
    for (let kept = claims; kept.length > 1 && !budget.isSpent; ) {
      const { inductive, theorems } = rules.induction(kept, scheme, budget, views[0]);
      for (const theorem of theorems) state.accept(theorem);
      if (theorems.length > 0) return;
      kept = inductive;
    }
};
