import {
  cached,
  Divergence,
  mayRunAway,
  type Problem,
  type Term,
  TRUE,
} from '../../language/index.js';
import type { Z3 } from '../checker/z3.js';
import { Budget, GENEROUS, PLAIN } from './budget.js';
import { guessRankings } from './conjectures/rankings.js';
import { guessWitnesses } from './conjectures/witnesses.js';
import { Kernel, type Soundness, type Theorem } from './kernel/kernel.js';
import { ProofState } from './proof-state.js';
import { reportRunaway } from './runaway.js';
import { schedule } from './scheduler.js';
import { TACTICS } from './tactics/index.js';

/** What the mark `proved` means. */
export function isProvedBy(theorems: readonly Theorem<Soundness>[], property: Term): boolean {
  return theorems.some(({ statement }) => statement.property === property);
}

/** Proves properties for inputs of any size. Failure shows nothing: the property stays bounded. */
export class Prover {
  readonly kernel: Kernel;
  private readonly state: ProofState;
  private readonly implicants = new WeakMap<Term, Theorem<Soundness> | undefined>();

  constructor(
    problem: Problem,
    private readonly z3: Z3,
    private readonly tactics = TACTICS,
    kernel?: Kernel,
  ) {
    const budget = new Budget(z3.fuel, problem.library ? GENEROUS : PLAIN);
    const hints = { rankingsOf: guessRankings, allowance: budget.slight };
    this.kernel = kernel ?? new Kernel(problem, z3, hints);
    this.state = new ProofState(this.kernel, budget, z3.fuel);
  }

  /** A theorem for each of the properties that is shown to hold of every positive example. */
  prove(properties: readonly Term[]): Theorem<Soundness>[] {
    const { kernel, state } = this;
    const { primal } = kernel.problem;
    if (primal)
      return properties.flatMap((complement) => this.proveImplicant(complement, primal) ?? []);
    const open = state.open(properties.map((property) => kernel.goalOf(property)));
    const goals = open.filter((goal) => kernel.terminates(goal));
    for (const goal of open.filter((one) => !goals.includes(one))) {
      // The program is probed once, however many properties there are.
      const suspect = mayRunAway(goal) ? goal : TRUE;
      if (state.isNew('runaway', suspect)) reportRunaway(kernel.lifted, suspect, this.z3);
    }
    schedule(this.tactics, goals, state);
    return properties.flatMap((property) => {
      const theorem = state.proved.get(kernel.goalOf(property));
      return (theorem && kernel.soundness(property, theorem)) ?? [];
    });
  }

  /** As a query of which the real one is a consequence. */
  private proveImplicant(complement: Term, primal: Problem): Theorem<Soundness> | undefined {
    const prove = (kernel: Kernel, property: Term): Theorem<Soundness> | undefined => {
      try {
        return new Prover(kernel.problem, this.z3, this.tactics, kernel).prove([property]).at(0);
      } catch (error) {
        // Here the queries are run out of their turn, so the fault may not be the problem's.
        if (error instanceof Divergence) return undefined;
        throw error;
      }
    };
    return cached(this.implicants, complement, () =>
      this.kernel.byWitnesses(complement, guessWitnesses(primal), prove),
    );
  }
}
