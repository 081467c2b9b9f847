import { call, type Definition, type Term } from '../../../language/index.js';
import { accumulatorLaws } from '../conjectures/accumulators.js';
import { Explorer } from '../conjectures/exploration.js';
import { builtClaim, guessOrder } from '../conjectures/generators.js';
import { functionsOf, subjectsOf, vocabularyOf } from '../conjectures/vocabulary.js';
import type { ProofState } from '../proof-state.js';
import type { GoalTactic } from '../scheduler.js';
import { adopt, induct, inductInViews } from './induction.js';

const MOST_SUBJECTS = 40;

/** The goal, and the program that it is about. */
export function termsAround(goal: Term, { kernel: { lifted } }: ProofState): Term[] {
  return [...lifted.assumptions, ...lifted.queries, goal];
}

/** Whether it is not one of the bundled functions, which come with their laws. */
export function lacksLaws(definition: Definition, { kernel }: ProofState): boolean {
  return kernel.lists?.sortOf(definition) === undefined;
}

/** A goal's first induction, after the laws of counters and running results that it would need. */
export const byAccumulatorLaws: GoalTactic = (goal, state) => {
  const used = functionsOf(termsAround(goal, state));
  for (const definition of used)
    if (lacksLaws(definition, state) && state.isNew('accumulator', definition))
      for (const law of accumulatorLaws(definition, used, state.evaluator)) adopt(law, state);
  return state.hasFailed(goal) ? undefined : inductInViews(goal, state, 1);
};

/** A deeper induction, after the laws of each function alone, and on the results of the others. */
export const byTheoryExploration: GoalTactic = (goal, state) => {
  if (!state.budget.isSpent) explore(goal, state);
  else if (!state.hasFailed(goal)) return undefined;
  return inductInViews(goal, state, 2);
};

function explore(goal: Term, state: ProofState): void {
  const { kernel, budget, evaluator } = state;
  const vocabulary = vocabularyOf(termsAround(goal, state));
  const novel = vocabulary.functions.filter(({ definition, parameters }) =>
    state.isNew('exploration', definition ?? parameters[1]),
  );
  const subjects = subjectsOf(vocabulary).filter(({ outer, inner }) => {
    const made = inner?.kind === 'call' ? inner.definition : undefined;
    return (
      novel.some((one) => one === outer || (made && made === one.definition)) &&
      (!kernel.lists || [outer.definition, made].some((used) => used && lacksLaws(used, state)))
    );
  });
  let open = subjects
    .slice(0, MOST_SUBJECTS)
    .flatMap((subject) => new Explorer(subject, vocabulary, evaluator).laws(kernel.domains));
  // One law may rest on a later one.
  for (let before = Infinity; open.length < before && !budget.isSpent; ) {
    before = open.length;
    open = open.filter((law) => budget.isSpent || !adopt(law, state));
  }
}

/** Proves that generated values are ordered, and adds a view that assumes only that of them. */
export const byGeneratorInvariants: GoalTactic = (goal, state) => {
  const { generated } = state.kernel.lifted;
  const invariants = [...new Set(generated.map(({ build }) => build))].flatMap((build) => {
    const order = state.isNew('generator', build) && guessOrder(build, state.evaluator);
    if (!order) return [];
    for (const step of order.steps) adopt(step, state);
    return generated
      .filter((value) => value.build === build)
      .map((value) => builtClaim(value, call(order.predicate, [value.variable])))
      .flatMap((claim) => induct(claim, state) ?? []);
  });
  if (invariants.length === 0) return undefined;
  const [{ dataflow, facts }] = state.views;
  const orders = invariants.map(({ statement }) => statement.conclusion);
  const assumptions = [...dataflow.assumptions, ...orders];
  const view = { dataflow: { ...dataflow, assumptions }, facts: [...facts] };
  state.invariants.push(...invariants);
  state.views.splice(1, 0, view);
  return inductInViews(goal, state, 1, [view]);
};
