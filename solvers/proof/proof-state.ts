import {
  cached,
  type Dataflow,
  dataflowOf,
  type Evaluator,
  type Term,
} from '../../language/index.js';
import type { Fuel } from '../../sygus-templates/fuel.js';
import { type Claim, claimOf } from '../../sygus-templates/induction/claim.js';
import type { Budget } from './budget.js';
import { Experiment } from './conjectures/experiments.js';
import type { Kernel, Theorem } from './kernel/kernel.js';
import type { QuantifiedRules } from './kernel/quantified.js';

/** One way to state the problem, with the goals that are proved of it. */
export interface ProblemView {
  readonly dataflow: Dataflow;
  readonly facts: Theorem<Claim>[];
}

/** What the tactics know of one problem. A goal is a property as `Kernel.goalOf` gives it. */
export class ProofState {
  /** They have the lemmas that all tactics share. */
  readonly rules: QuantifiedRules;
  readonly evaluator: Evaluator;
  /** Last the problem; before it, the same with any values, then any ordered ones, for generated. */
  readonly views: ProblemView[];
  /** What holds of the generated values, and so may be assumed in a view. */
  readonly invariants: Theorem<Claim>[] = [];
  readonly proved = new Map<Term, Theorem<Claim>>();
  /** The goals that are being proved together, open or not. */
  batch: readonly Term[] = [];
  /** For a goal that has been given up, how much was known at the time. */
  private readonly failures = new Map<Term, number>();
  private readonly topics = new Set<string>();
  private readonly numbers = new Map<object, number>();

  constructor(
    readonly kernel: Kernel,
    readonly budget: Budget,
    readonly fuel: Fuel,
  ) {
    this.rules = kernel.quantifiedRules();
    this.evaluator = Experiment.evaluator(fuel);
    const { lifted } = kernel;
    const recipes = new Set<Term>(lifted.generated.map(({ recipe }) => recipe));
    const ungenerated = {
      ...lifted,
      variables: lifted.variables.filter((variable) => !recipes.has(variable)),
      assumptions: lifted.assumptions.filter((term) => !recipes.has(term.args[1]?.args[0])),
    };
    const views = recipes.size > 0 ? [ungenerated, lifted] : [lifted];
    this.views = views.map((view) => ({ dataflow: dataflowOf(view), facts: [] }));
  }

  claimOf(goal: Term, { dataflow } = this.views[0]): Claim {
    return claimOf(goal, dataflow);
  }

  open(goals: readonly Term[]): Term[] {
    return goals.filter((goal) => !this.proved.has(goal));
  }

  /** Makes the theorem's conclusion a fact of each view in which it follows. */
  accept(theorem: Theorem<Claim> | undefined): boolean {
    if (!theorem) return false;
    const goal = theorem.statement.conclusion;
    for (const view of this.views) {
      const fact = this.kernel.cut(this.claimOf(goal, view), theorem, this.invariants);
      if (fact) view.facts.push(fact);
      if (fact && view === this.views.at(-1)) this.proved.set(goal, fact);
    }
    return this.proved.has(goal);
  }

  giveUp(goal: Term): void {
    this.failures.set(goal, this.knowledge);
  }

  hasFailed(goal: Term): boolean {
    return this.failures.has(goal);
  }

  /** Whether nothing has been learnt since the goal was given up. */
  isStuck(goal: Term): boolean {
    return this.failures.get(goal) === this.knowledge;
  }

  /** True the first time that it is asked about this topic and these things. */
  isNew(topic: string, ...things: readonly object[]): boolean {
    const { numbers, topics } = this;
    const key = [topic, ...things.map((one) => cached(numbers, one, () => numbers.size))].join();
    return !topics.has(key) && topics.add(key).has(key);
  }

  private get knowledge(): number {
    return this.rules.lemmaCount + this.proved.size + this.views.length;
  }
}
