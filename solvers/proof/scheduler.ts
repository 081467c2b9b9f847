import { bySimplicity, type Term } from '../../language/index.js';
import { OutOfFuel } from '../../sygus-templates/fuel.js';
import type { Claim } from '../../sygus-templates/induction/claim.js';
import type { Theorem } from './kernel/kernel.js';
import type { ProofState } from './proof-state.js';

/** Works on the open goals, and hands what it proves to `state.accept`. */
export type Tactic = (goals: readonly Term[], state: ProofState) => void;

/** Tries one goal. `each` and `firstOf` make a `Tactic` of it. */
export type GoalTactic = (goal: Term, state: ProofState) => Theorem<Claim> | undefined;

/** How many times its equal share of the effort a goal may take. */
const HEAD_START = 1.8;

/** Gives each tactic in turn the goals that are still open, until the effort runs out. */
export function schedule(tactics: readonly Tactic[], goals: readonly Term[], state: ProofState) {
  state.batch = goals;
  unlessOutOfFuel(() => {
    for (const tactic of tactics) tactic(state.open(goals), state);
  });
}

/** Breadth first: every goal gets this tactic, the simplest first, before any gets the next. */
export function each(tactic: GoalTactic): Tactic {
  return (goals, state) => {
    const { fuel } = state;
    for (const [i, goal] of goals.toSorted(bySimplicity).entries()) {
      // One that is hard leaves some effort for those after it.
      const share = Math.min(1, HEAD_START / (goals.length - i));
      fuel.within(fuel.left * share, () =>
        unlessOutOfFuel(() => state.accept(tactic(goal, state))),
      );
    }
  };
}

/** Depth first: a goal gets all of these, and if they fail it waits until more is known. */
export function firstOf(...tactics: readonly GoalTactic[]): Tactic {
  return (goals, state) => {
    for (const goal of goals) {
      if (state.isStuck(goal) || state.fuel.left === 0) continue;
      if (!tactics.some((tactic) => state.accept(tactic(goal, state)))) state.giveUp(goal);
    }
  };
}

/** Until it proves no more, for one goal may rest on another. */
export function repeat(tactic: Tactic): Tactic {
  return (goals, state) => {
    for (let known = -1; known < state.proved.size; ) {
      known = state.proved.size;
      tactic(state.open(goals), state);
    }
  };
}

/** With this share of the effort that is left. */
export function within(share: number, tactic: Tactic): Tactic {
  return (goals, state) => state.fuel.within(state.fuel.left * share, () => tactic(goals, state));
}

/** On those of the goals that it suits, if there are any. */
export function when(suits: (goal: Term, state: ProofState) => boolean, tactic: Tactic): Tactic {
  return (goals, state) => {
    const suited = goals.filter((goal) => suits(goal, state));
    if (suited.length > 0) tactic(suited, state);
  };
}

function unlessOutOfFuel(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof OutOfFuel)) throw error;
  }
}
