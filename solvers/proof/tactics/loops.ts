import {
  BOOL,
  cached,
  isLibraryList,
  isRecursive,
  memoized,
  Shapes,
  type Term,
} from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import type { ListLibrary } from '../../../sygus-templates/induction/lists/lists.js';
import { loopOf } from '../../../sygus-templates/induction/loops/loop.js';
import { withInner } from '../../../sygus-templates/induction/loops/site.js';
import { Budget, GENEROUS } from '../budget.js';
import { builderLaws } from '../conjectures/builders.js';
import { divisorLaws } from '../conjectures/divisors.js';
import { foldLaws } from '../conjectures/folds.js';
import { counterInvariants, frameInvariants } from '../conjectures/loops/counters.js';
import { elementInvariants } from '../conjectures/loops/elements.js';
import { keepsObject, sizeInvariants, uniquenessInvariants } from '../conjectures/loops/objects.js';
import { orderInvariants } from '../conjectures/loops/orders.js';
import {
  doneInvariants,
  inheritedInvariants,
  leftInvariants,
  premiseOf,
} from '../conjectures/loops/progress.js';
import type { LoopState } from '../conjectures/loops/state.js';
import { traces } from '../conjectures/loops/traces.js';
import { functionsOf } from '../conjectures/vocabulary.js';
import type { Theorem } from '../kernel/kernel.js';
import type { Invariant, LoopRules } from '../kernel/loops.js';
import type { ProofState } from '../proof-state.js';
import { each, type GoalTactic, type Tactic } from '../scheduler.js';
import { Houdini } from './houdini.js';
import { adopt } from './induction.js';
import { lacksLaws, termsAround } from './lemmas.js';

/** A `plain` one lacks the laws of lists, which all translated code has, and so all tactics here. */
export type ProgramKind = 'plain' | 'recursion' | 'integer loops' | 'list loops';

const searchOf = memoized((state: ProofState) => {
  const { kernel, views } = state;
  const rules = kernel.loopRules(views[0].dataflow);
  return rules && kernel.lists && new InvariantSearch(rules, kernel.lists, state);
});

export function programKindOf(state: ProofState): ProgramKind {
  const sites = searchOf(state)?.rules.sites;
  if (!sites?.length) return sites ? 'recursion' : 'plain';
  const sorts = withInner(sites).flatMap((site) => site.state.map(({ sort }) => sort));
  return sorts.some(isLibraryList) ? 'list loops' : 'integer loops';
}

/** For a recursion that makes a list, such as quicksort. */
export const byInductionOnCalls: GoalTactic = (goal, state) => {
  const claim = state.claimOf(goal);
  const value = claim.equations.at(0)?.value;
  if (value?.kind !== 'call' || !isRecursive(value.definition) || !isLibraryList(value.sort))
    return undefined;
  return searchOf(state)?.byCalls(goal, { ...claim, trigger: [value] });
};

export const byLoopInvariants: Tactic = (goals, state) => {
  const search = searchOf(state);
  search?.prepare(goals);
  each((goal) => search?.byProgress(goal))(goals, state);
};

/** With guesses at the order in lists, and with what the loops achieve of the other goals. */
export const byMoreInvariants: GoalTactic = (goal, state) => searchOf(state)?.byOrders(goal);

/** Guesses invariants from runs of the program, and offers them to Houdini, the likeliest first. */
class InvariantSearch {
  private readonly budget: Budget;
  private readonly houdini: Houdini;
  private readonly shapes = new Shapes();
  private readonly orders = new Map<number, readonly Invariant[]>();
  private readonly done = new Map<Term, readonly Invariant[]>();
  private traced?: readonly LoopState[];
  private frames: readonly Invariant[] = [];

  constructor(
    readonly rules: LoopRules,
    private readonly lists: ListLibrary,
    private readonly state: ProofState,
  ) {
    this.budget = new Budget(state.fuel, GENEROUS, Infinity);
    this.houdini = new Houdini(rules, this.budget, state.fuel);
  }

  /** Does the work that all goals share. */
  prepare(goals: readonly Term[]): void {
    if (this.traced) return;
    this.houdini.establish([...this.guess(counterInvariants), ...this.guess(sizeInvariants)]);
    // The goals about an object share its methods, so the first must not pay for all their laws.
    if (this.rules.sites.some(keepsObject)) for (const goal of goals) this.learnLaws(goal);
    this.frames = [...this.guess(frameInvariants), ...this.guess(uniquenessInvariants)];
  }

  byCalls(goal: Term, claim: Conjecture): Theorem<Claim> | undefined {
    this.learnLaws(goal);
    const theorem = this.rules.inductionOnCalls(claim, this.budget);
    if (theorem) this.rules.addLemma(theorem);
    return theorem;
  }

  byProgress(goal: Term): Theorem<Claim> | undefined {
    const [{ dataflow }] = this.state.views;
    this.learnLaws(goal);
    const done = this.doneOf(goal);
    // An inner loop that moves elements about keeps no order but what is guessed for it later.
    if (speaksOfOrder(goal) && this.rules.sites.some(({ children }) => children.length > 0))
      return undefined;
    const by = (invariants: typeof leftInvariants) => {
      const guesses = this.guess((loop) => invariants(goal, dataflow, loop));
      return guesses.length > 0 ? this.houdini.prove(goal, [], guesses) : undefined;
    };
    const first = this.houdini.prove(goal, [], [...this.frames, ...done]);
    return first ?? by(elementInvariants) ?? by(leftInvariants);
  }

  byOrders(goal: Term): Theorem<Claim> | undefined {
    const { state, houdini } = this;
    const [{ dataflow, facts }] = state.views;
    this.learnLaws(goal);
    const done = [...this.frames, ...this.doneOf(goal)];
    const premise = premiseOf(goal, dataflow);
    const orders = cached(this.orders, premise ? this.shapes.of(premise) : -1, () =>
      this.guess((loop) => orderInvariants(loop, premise)),
    );
    const own = [...done, ...orders];
    const isNews = orders.length + facts.length > 0;
    const theorem = isNews && houdini.prove(goal, facts, orders.length > 0 ? own : []);
    if (theorem) return theorem;
    const borrowed = state.batch
      .flatMap((other) => (state.hasFailed(other) ? [] : this.doneOf(other)))
      .filter((guess) => !own.includes(guess));
    return borrowed.length > 0 ? houdini.prove(goal, facts, [...done, ...borrowed]) : undefined;
  }

  /** Of the few kinds that are quick to guess. The other tactics get them too. */
  private learnLaws(goal: Term): void {
    const { state, rules, lists } = this;
    const { evaluator } = state;
    for (const definition of functionsOf(termsAround(goal, state))) {
      if (!lacksLaws(definition, state) || !state.isNew('quick laws', definition)) continue;
      // A loop that only tests each element may be called from where no invariant reaches.
      const isLoop = definition.place && definition.sort !== BOOL && loopOf(definition);
      const laws = [
        ...(isLoop ? [] : foldLaws(definition, lists, evaluator)),
        ...builderLaws(definition, lists, evaluator),
        ...divisorLaws(definition, evaluator),
      ];
      for (const law of laws) {
        const isByIndex = law.conclusion.kind === 'each';
        const proof = isByIndex ? rules.inductionOnCalls(law, this.budget) : undefined;
        const lemma = adopt(law, state, proof);
        if (lemma) rules.addLemma(lemma);
      }
    }
  }

  private doneOf(goal: Term): readonly Invariant[] {
    const found = new Map<unknown, { loop: LoopState; terms: Term[] }>();
    return cached(this.done, goal, () =>
      this.guess((loop) => {
        const outer = found.get(loop.site.around);
        const terms = outer
          ? inheritedInvariants(outer.terms, outer.loop, loop)
          : doneInvariants(goal, this.state.views[0].dataflow, loop);
        found.set(loop.site, { loop, terms });
        return terms;
      }),
    );
  }

  /** Outer loops come before the inner ones. */
  private guess(make: (loop: LoopState) => readonly Term[]): Invariant[] {
    const { rules, state } = this;
    if (rules.sites.length === 0) return [];
    const { kernel, views, fuel } = state;
    this.traced ??= traces(kernel.lifted, views[0].dataflow, rules.sites, this.lists, fuel);
    return this.traced.flatMap((loop) =>
      make(loop).flatMap((term) => rules.guess(loop.site, term) ?? []),
    );
  }
}

function speaksOfOrder(goal: Term): boolean {
  return goal.kind === 'call' && ['sorted', 'is-descending'].includes(goal.definition.name);
}
