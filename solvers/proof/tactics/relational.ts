import { definitionsUsedBy, isRecursive, subterms, type Term } from '../../../language/index.js';
import { Budget } from '../budget.js';
import { accumulatorLaws } from '../conjectures/accumulators.js';
import { equationsBetween } from '../conjectures/equations.js';
import { functionsOf } from '../conjectures/vocabulary.js';
import type { ProofState } from '../proof-state.js';
import type { GoalTactic } from '../scheduler.js';
import { adopt, induct } from './induction.js';
import { lacksLaws, termsAround } from './lemmas.js';

const MOST_FAILURES = 10;

/** Whether the goal runs a second translated program on the inputs of the first. */
export function isRelational(goal: Term, { kernel, views: [{ dataflow }] }: ProofState): boolean {
  const own = definitionsUsedBy(...kernel.lifted.queries);
  const isSecond = (term: Term): boolean =>
    term.kind === 'call' &&
    term.definition.place !== undefined &&
    !isRecursive(term.definition) &&
    !own.has(term.definition) &&
    term.args.every((arg, i) => arg === dataflow.inputs[i]);
  return kernel.lists !== undefined && [...subterms(goal)].some(isSecond);
}

/** By equations between the loops of the two, and failing those, by the laws of their accumulators. */
export const byLoopEquations: GoalTactic = (goal, state) => {
  const { kernel, fuel, evaluator } = state;
  // These lemmas and failures are its own, so the other tactics start as they would without it.
  const budget = new Budget(fuel, state.budget.full, MOST_FAILURES);
  const rules = kernel.quantifiedRules();
  const setting = { kernel, rules, budget };
  const claim = state.claimOf(goal);
  const program = claim.equations.map(({ value }) => value);
  const direct = rules.solve(claim, budget.slight);
  if (direct) return direct;

  const unproved = [];
  for (const law of equationsBetween(program, goal, claim.variables, evaluator)) {
    const isAdopted = adopt(law, setting);
    const theorem = isAdopted && rules.solve(claim, budget);
    if (theorem) return theorem;
    if (!isAdopted) unproved.push(law);
  }
  const known = rules.lemmaCount;
  const used = functionsOf(termsAround(goal, state));
  for (const definition of used.filter((one) => lacksLaws(one, state)))
    for (const law of accumulatorLaws(definition, used, evaluator)) adopt(law, setting);
  if (rules.lemmaCount > known) for (const law of unproved) adopt(law, setting);
  return induct(claim, setting, { mayBeDirect: true, depth: 2 });
};
