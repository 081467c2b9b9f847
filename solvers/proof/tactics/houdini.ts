import type { Term } from '../../../language/index.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import type { Theorem } from '../kernel/kernel.js';
import type { Consecution, Entailment, Invariant, LoopRules } from '../kernel/loops.js';
import type { Allowance } from '../kernel/solver.js';

type Guesses = readonly Invariant[];

/** How many guesses one goal may find wanting before it is given up. */
const MOST_SETBACKS = 4;

/**
 * Houdini, led by unsat cores: it proves a goal from guessed invariants, then only those guesses
 * that the proof took, and so on. A guess that fails is dropped, with all that rested on it.
 */
export class Houdini {
  /** Those that every proof may use. Any other would distract from a goal that does not offer it. */
  private basic: Guesses = [];

  constructor(
    private readonly rules: LoopRules,
    private readonly allowance: Allowance,
    private readonly fuel: Fuel,
  ) {}

  /** Proves as many of the guesses as support each other. */
  establish(guesses: Guesses): void {
    const usable = new Set(guesses);
    this.close(usable, () => [...usable], guesses.length);
    this.basic = [...usable].filter((guess) => this.rules.isProved(guess));
  }

  prove(goal: Term, facts: readonly Theorem<Claim>[], guesses: Guesses) {
    const usable = new Set([...this.basic, ...guesses]);
    let entailment: Theorem<Entailment> | undefined;
    const roots = (): Guesses | undefined => {
      if (!entailment?.statement.assumed.every((guess) => usable.has(guess)))
        entailment = this.rules.entailment(goal, facts, [...usable], this.allowance);
      return entailment?.statement.assumed;
    };
    this.close(usable, roots, MOST_SETBACKS);
    return entailment && this.rules.discharge(entailment);
  }

  /** Proves the roots and all that they need. A guess that fails is no longer usable. */
  private close(usable: Set<Invariant>, roots: () => Guesses | undefined, setbacks: number): void {
    const { rules, allowance } = this;
    const steps = new Map<Invariant, Theorem<Consecution>>();
    /** The first of the guesses that cannot be proved, found by halving. */
    const culprit = (guesses: Guesses, isFailing = false): Invariant | undefined => {
      const step = isFailing ? undefined : rules.consecution(guesses, [...usable], allowance);
      if (step) for (const guess of guesses) steps.set(guess, step);
      if (step || guesses.length === 1) return step ? undefined : guesses[0];
      const half = guesses.length >> 1;
      return (
        culprit(guesses.slice(0, half)) ?? culprit(guesses.slice(half), guesses.length - half > 1)
      );
    };
    for (let left = setbacks; left >= 0 && this.fuel.left > 0; ) {
      const needed = new Set(roots());
      for (const guess of needed)
        for (const other of steps.get(guess)?.statement.assumed ?? []) needed.add(other);
      const open = [...needed].filter((guess) => !steps.has(guess) && !rules.isProved(guess));
      if (open.length === 0) {
        rules.induction([...needed], [...steps.values()]);
        return;
      }
      const failed = culprit(open.filter(({ site }) => site === open[0].site));
      if (!failed) continue;
      left--;
      usable.delete(failed);
      for (const [guess, { statement }] of steps)
        if (statement.assumed.includes(failed)) steps.delete(guess);
    }
  }
}
