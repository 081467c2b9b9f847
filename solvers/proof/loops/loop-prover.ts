import {
  type Dataflow,
  type Definition,
  FALSE,
  isLibraryList,
  type Problem,
  Shapes,
  type Term,
} from '../../../language/index.js';
import {
  type Claim,
  type Conjecture,
  claimOf,
  instanceOf,
} from '../../../sygus-templates/induction/claim.js';
import type { Formula } from '../../../sygus-templates/induction/formula.js';
import { IndexedTheory } from '../../../sygus-templates/induction/indexed-theory.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import type { Bindings } from '../../../sygus-templates/induction/translator.js';
import type { Budget } from '../budget.js';
import { followsFromCalls } from '../recursion.js';
import { counterInvariants, frameInvariants } from './counters.js';
import { elementInvariants } from './elements.js';
import { type Invariant, Invariants } from './invariants.js';
import { loopOf } from './loop.js';
import { orderInvariants } from './orders.js';
import { doneInvariants, inheritedInvariants, leftInvariants, premiseOf } from './progress.js';
import { type Site, SiteFinder, withInner } from './site.js';
import { State } from './state.js';
import { traces } from './traces.js';

/** With fewer traced turns, nearly any guess would pass. */
const FEWEST_STATES = 10;

/** Proves properties of a program with loops, by invariants that its runs suggest. */
export class LoopProver {
  /** The inputs, and the outputs as the last turns of the loops give them. */
  private readonly bindings: Bindings;
  private readonly isPositive: Formula;
  private readonly theory: IndexedTheory;
  private readonly sites: readonly Site[];
  private readonly invariants: Invariants;
  private readonly shapes = new Shapes();
  private readonly guesses = new Map<number, Invariant>();
  private states?: readonly State[];
  private frames: readonly Invariant[] = [];
  private readonly orders = new Map<number, readonly Invariant[]>();
  private readonly done = new Map<Term, readonly Invariant[]>();

  /** The program's functions must terminate, or be marked as partial. */
  constructor(
    private readonly problem: Problem,
    private readonly dataflow: Dataflow,
    plain: Theory,
    private readonly budget: Budget,
  ) {
    const theory = new IndexedTheory(plain);
    this.theory = theory;
    const { translator } = theory;
    const { formulas, signature } = translator;
    const { inputs } = dataflow;
    const values = inputs.map(({ sort }) => signature.fresh(sort));
    const premise = formulas.not(instanceOf(claimOf(FALSE, dataflow), values, translator));
    const program = {
      variables: inputs,
      bindings: translator.bind(inputs, values),
      isRun: formulas.true,
      depth: 0,
    };
    // Outside its domain a loop need not end, and yet nothing says that it is undefined there.
    const written = (definition: Definition) =>
      definition.place && !theory.domains.has(definition) ? loopOf(definition) : undefined;
    const finder = new SiteFinder(program, translator, written);
    const bindings = new Map(program.bindings);
    const given: Formula[] = [];
    for (const { variable, value } of dataflow.equations) {
      const result = translator.replacing(value, bindings, finder.replace);
      bindings.set(variable, { value: result.value, defined: formulas.true });
      given.push(result.defined);
    }
    for (const condition of [...dataflow.assumptions, ...dataflow.conditions])
      given.push(translator.is(true, translator.replacing(condition, bindings, finder.replace)));
    this.bindings = bindings;
    this.isPositive = formulas.and(...given);
    this.sites = finder.sites;
    this.invariants = new Invariants(theory, budget, this.sites, premise);
  }

  get hasLoops(): boolean {
    return this.sites.length > 0;
  }

  /** Whether some loop has a list. Induction on the calls of such a one is slow, and rarely enough. */
  get walksLists(): boolean {
    return withInner(this.sites).some(({ state }) => state.some(({ sort }) => isLibraryList(sort)));
  }

  /** Does the work that all properties share. */
  prepare(): void {
    if (this.states) return;
    this.invariants.establish(this.guess(counterInvariants));
    this.frames = this.guess(frameInvariants);
  }

  /** By induction on the calls of one function, with its lists spoken of by index. */
  provesOfCalls(claim: Claim): boolean {
    return followsFromCalls(claim, this.theory, this.budget);
  }

  learn(lemma: Conjecture): void {
    this.theory.addLemma(lemma);
  }

  /**
   * `proved` hold of every positive example. With `others`, it tries harder: with guesses at the
   * order in lists, and with what the loops achieve of those properties.
   */
  proves(property: Term, proved: readonly Term[], others?: readonly Term[]): boolean {
    const holds = (term: Term): Formula => this.theory.translator.holds(term, this.bindings);
    const attempt = (guesses: readonly Invariant[]): boolean =>
      this.invariants.prove(holds(property), [this.isPositive, ...proved.map(holds)], guesses);
    const done = this.doneOf(property);
    if (!others) {
      // An inner loop that moves elements about keeps no order but what is guessed for it later.
      if (speaksOfOrder(property) && this.sites.some(({ children }) => children.length > 0))
        return false;
      if (attempt([...this.frames, ...done])) return true;
      const elements = this.guess((state) => elementInvariants(property, this.dataflow, state));
      if (elements.length > 0 && attempt(elements)) return true;
      const left = this.guess((state) => leftInvariants(property, this.dataflow, state));
      return left.length > 0 && attempt(left);
    }
    const premise = premiseOf(property, this.dataflow);
    const key = premise ? this.shapes.of(premise) : -1;
    const orders = this.orders.get(key) ?? this.guess((state) => orderInvariants(state, premise));
    this.orders.set(key, orders);
    const own = [...this.frames, ...done, ...orders];
    if (orders.length > 0 ? attempt(own) : proved.length > 0 && attempt([])) return true;
    const borrowed = others
      .flatMap((other) => this.doneOf(other))
      .filter((guess) => !own.includes(guess));
    return borrowed.length > 0 && attempt([...this.frames, ...done, ...borrowed]);
  }

  private doneOf(property: Term): readonly Invariant[] {
    const found = new Map<unknown, { state: State; terms: Term[] }>();
    const guesses =
      this.done.get(property) ??
      this.guess((state) => {
        const outer = found.get(state.site.around);
        const terms = outer
          ? inheritedInvariants(outer.terms, outer.state, state)
          : doneInvariants(property, this.dataflow, state);
        found.set(state.site, { state, terms });
        return terms;
      });
    this.done.set(property, guesses);
    return guesses;
  }

  /** Outer loops come before the inner ones. */
  private guess(make: (state: State) => readonly Term[]): Invariant[] {
    if (!this.hasLoops) return [];
    if (!this.states) {
      const traced = traces(this.problem, this.dataflow, this.sites, this.budget.fuel);
      this.states = withInner(this.sites).flatMap((site) => {
        const experiment = traced.get(site);
        return experiment && experiment.size >= FEWEST_STATES
          ? [new State(site, experiment, this.theory.translator.lists)]
          : [];
      });
    }
    return this.states.flatMap((state, position) =>
      make(state).map((term) => {
        const { site } = state;
        const key = this.shapes.of(term) * (this.states?.length ?? 1) + position;
        const guess = this.guesses.get(key) ?? { site, term, formula: site.assumes(term) };
        this.guesses.set(key, guess);
        return guess;
      }),
    );
  }
}

function speaksOfOrder(property: Term): boolean {
  return property.kind === 'call' && ['sorted', 'is-descending'].includes(property.definition.name);
}
