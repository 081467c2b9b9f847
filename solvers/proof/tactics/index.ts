import type { Term } from '../../../language/index.js';
import type { ProofState } from '../proof-state.js';
import { each, firstOf, repeat, type Tactic, when, within } from '../scheduler.js';
import { byContainerLaws } from './containers.js';
import { byDistanceLaws } from './distances.js';
import { byInduction, byInductionAlone, byMutualInduction, byUnfolding } from './induction.js';
import { byAccumulatorLaws, byGeneratorInvariants, byTheoryExploration } from './lemmas.js';
import {
  byInductionOnCalls,
  byLoopInvariants,
  byMoreInvariants,
  type ProgramKind,
  programKindOf,
} from './loops.js';
import { byLoopEquations, isRelational } from './relational.js';

/** The first attempt at a goal about a program of one of these kinds. */
function isAbout(...kinds: readonly ProgramKind[]) {
  return (goal: Term, state: ProofState): boolean =>
    !state.hasFailed(goal) && kinds.includes(programKindOf(state));
}

/** Guessing lemmas is slow, and does little for loops, so there a limit of effort rules it out. */
function isWorthLemmas(_: Term, state: ProofState): boolean {
  return !state.fuel.isLimited || ['plain', 'recursion'].includes(programKindOf(state));
}

/**
 * Every tactic, in the order in which it is tried: for each kind of program, the likeliest first.
 * Induction on the calls of a loop that has a list is slow, and rarely enough.
 */
export const TACTICS: readonly Tactic[] = [
  when(isRelational, within(0.35, each(byLoopEquations))),
  byDistanceLaws,
  when(isAbout('recursion'), repeat(each(byInductionOnCalls))),
  when(isAbout('integer loops'), each(byUnfolding)),
  when(isAbout('integer loops', 'list loops'), byLoopInvariants),
  when(isAbout('recursion', 'integer loops'), each(byInduction)),
  when(isAbout('recursion'), byLoopInvariants),
  when(isAbout('recursion', 'integer loops'), within(0.5, byMutualInduction)),
  when(isAbout('integer loops', 'list loops'), each(byMoreInvariants)),
  when(isAbout('recursion'), each(byUnfolding)),
  when(
    isWorthLemmas,
    firstOf(
      byAccumulatorLaws,
      byContainerLaws,
      byTheoryExploration,
      byInductionAlone,
      byGeneratorInvariants,
    ),
  ),
  when(isWorthLemmas, byMutualInduction),
];
