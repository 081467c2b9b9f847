import {
  call,
  type Dataflow,
  type Definition,
  dataflowOf,
  FALSE,
  mayRunAway,
  type Problem,
  type Term,
  TRUE,
} from '../../language/index.js';
import { type Claim, claimOf, instanceOf } from '../../sygus-templates/induction/claim.js';
import { Theory } from '../../sygus-templates/induction/theory.js';
import type { CallSite } from '../../sygus-templates/induction/translator.js';
import type { Z3 } from '../checker/z3.js';
import { Budget, GENEROUS, PLAIN } from './budget.js';
import { Goals } from './goals.js';
import { GroundProver } from './ground/ground-prover.js';
import { Induction } from './induction.js';
import { guessInvariant } from './invariants.js';
import { Lemmas } from './lemmas.js';
import { LoopProver } from './loops/loop-prover.js';
import { proveInRounds, unlessExhausted } from './rounds.js';
import { reportRunaway } from './runaway.js';
import { Termination } from './termination.js';

/** Proves properties for inputs of any size. Failure shows nothing: the property stays bounded. */
export class Prover {
  private readonly theory: Theory;
  private readonly goals: Goals;
  private readonly budget: Budget;
  private readonly termination: Termination;
  private readonly induction: Induction;
  /** On a budget of its own, so that a second try never costs another property its first. */
  private readonly retries: Induction;
  private readonly lemmas: Lemmas;
  private loops?: LoopProver;
  private readonly ground: GroundProver;
  /** Last the problem; before it, the same with any values, then any ordered ones, for generated. */
  private readonly views: { dataflow: Dataflow; proved: Claim[] }[];
  private readonly proved = new Set<Term>();
  /** For a property that failed, how much was known at the time. */
  private readonly failedAt = new Map<Term, number>();
  private readonly examined = new Set<Definition>();
  private readonly probed = new Set<Term>();

  constructor(
    written: Problem,
    private readonly z3: Z3,
  ) {
    this.theory = Theory.with(written.library);
    this.goals = new Goals(written, this.theory.translator.lists);
    const { problem } = this.goals;
    const reach = problem.library ? GENEROUS : PLAIN;
    this.budget = new Budget(z3, reach);
    this.termination = new Termination(this.theory, this.budget, problem.mayDiverge);
    this.induction = new Induction(this.theory, this.termination, this.budget);
    this.retries = new Induction(this.theory, this.termination, new Budget(z3, reach));
    this.lemmas = new Lemmas(problem, this.theory, this.induction, this.budget);
    this.ground = new GroundProver(problem, this.theory, this.termination, z3);
    const { generated, variables, assumptions } = problem;
    const ungenerated = {
      ...problem,
      variables: variables.filter(
        (variable) => !generated.some(({ recipe }) => recipe === variable),
      ),
      assumptions: assumptions.filter(
        (term) => !generated.some(({ recipe }) => term.args[1]?.args[0] === recipe),
      ),
    };
    const views = generated.length > 0 ? [ungenerated, problem] : [problem];
    this.views = views.map((view) => ({ dataflow: dataflowOf(view), proved: [] }));
  }

  /** The positions of the properties that hold of every positive example, however large. */
  prove(properties: readonly Term[]): number[] {
    const goals = properties.map(this.goals.of);
    const unproved = goals.filter((goal) => !this.proved.has(goal));
    const candidates = unproved.filter((goal) => this.terminates(goal));
    for (const goal of unproved) if (!candidates.includes(goal)) this.probe(goal);
    unlessExhausted(() => {
      this.proveOfDistances(candidates);
      if (this.theory.translator.lists) this.proveCheaply(this.open(candidates));
      if (!this.loops?.hasLoops || !this.z3.fuel.isLimited)
        this.proveByLemmas(this.open(candidates));
    });
    return goals.flatMap((goal, i) => (this.proved.has(goal) ? [i] : []));
  }

  private get knowledge(): number {
    return this.lemmas.count + this.proved.size + this.views.length;
  }

  private open(properties: readonly Term[]): Term[] {
    return properties.filter((property) => !this.proved.has(property));
  }

  private proveOfDistances(properties: readonly Term[]): void {
    const [{ dataflow, proved }] = this.views;
    const claims = properties
      .filter((property) => this.failedAt.get(property) !== this.knowledge)
      .map((property) => claimOf(property, dataflow));
    this.ground.proveOfDistances(claims, proved, ({ conclusion }) => this.record(conclusion, 0));
  }

  private proveCheaply(properties: readonly Term[]): void {
    const novel = properties.filter((property) => !this.failedAt.has(property));
    if (novel.length === 0) return;
    const [view] = this.views;
    const budget = new Budget(this.z3, GENEROUS, Infinity);
    this.loops ??= new LoopProver(this.goals.problem, view.dataflow, this.theory, budget);
    proveInRounds(novel, {
      loops: this.loops,
      lemmas: this.lemmas,
      fuel: this.z3.fuel,
      dataflow: view.dataflow,
      proved: this.proved,
      record: (property) => this.record(property, 0),
      byInduction: (property) => this.attempt(property, 1),
      unfolds: (property) => this.induction.unfolds(claimOf(property, view.dataflow), view.proved),
      together: (open) => this.attemptTogether(open),
    });
  }

  private proveByLemmas(properties: readonly Term[]): void {
    const { lemmas, budget, failedAt } = this;
    for (const property of properties) {
      if (failedAt.get(property) === this.knowledge || budget.isExhausted) continue;
      lemmas.ofAccumulators(property);
      if (!failedAt.has(property) && this.attempt(property, 1)) continue;
      if (!failedAt.has(property) && this.attemptOfContainers(property)) continue;
      const mayRetry = !budget.isSpent || failedAt.has(property);
      if (!budget.isSpent) lemmas.ofAll(property);
      if (mayRetry && this.attempt(property, 2)) continue;
      if (this.attemptAlone(property)) continue;
      if (this.discoverInvariants() && this.attempt(property, 1, this.views.slice(1, 2))) continue;
      failedAt.set(property, this.knowledge);
    }
    this.attemptTogether(this.open(properties));
  }

  private terminates(property: Term): boolean {
    const { termination, theory } = this;
    const { problem } = this.goals;
    if (!termination.coversAll([...problem.assumptions, ...problem.queries, property]))
      return false;
    if (theory.domains.size === 0) return true;
    // The preconditions must keep each call within the inputs on which its function terminates.
    const { translator } = theory;
    const claim = claimOf(property, dataflowOf(problem));
    const values = claim.variables.map(({ sort }) => translator.signature.fresh(sort));
    const calls: CallSite[] = [];
    instanceOf(claim, values, translator, calls);
    const unmet = instanceOf({ ...claim, conclusion: FALSE }, values, translator);
    return termination.staysInDomains(calls, translator.formulas.not(unmet));
  }

  /** The program is probed once, however many properties there are. */
  private probe(property: Term): void {
    const term = mayRunAway(property) ? property : TRUE;
    if (this.probed.has(term)) return;
    this.probed.add(term);
    reportRunaway(this.goals.problem, term, this.z3);
  }

  private attempt(property: Term, depth: number, views = this.views): boolean {
    return views.some((view) => {
      const { dataflow, proved } = view;
      const isProved = this.induction.proves(claimOf(property, dataflow), proved, depth);
      if (isProved) this.record(property, this.views.indexOf(view));
      return isProved;
    });
  }

  private attemptOfContainers(property: Term): boolean {
    const isProved = this.ground.provesOfContainers(claimOf(property, this.views[0].dataflow));
    if (isProved) this.record(property, this.views.length - 1);
    return isProved;
  }

  /** Without the proved properties: unrelated ones can use up all of z3's effort. */
  private attemptAlone(property: Term): boolean {
    const [{ dataflow, proved }] = this.views;
    if (proved.length === 0 || this.failedAt.has(property)) return false;
    const isProved = this.retries.proves(claimOf(property, dataflow), [], 1, false);
    if (isProved) this.record(property, 0);
    return isProved;
  }

  private attemptTogether(properties: readonly Term[]): void {
    const [{ dataflow, proved }] = this.views;
    if (properties.length < 2) return;
    const claims = properties.map((property) => claimOf(property, dataflow));
    for (const { conclusion } of this.induction.provesTogether(claims, proved, 1))
      this.record(conclusion, 0);
  }

  /** What holds of any values holds of generated ones, so later views have the property too. */
  private record(property: Term, view: number): void {
    this.proved.add(property);
    for (const { dataflow, proved } of this.views.slice(view))
      proved.push(claimOf(property, dataflow));
  }

  /** Proves what it can of generated values, and adds a view that assumes only that of them. */
  private discoverInvariants(): boolean {
    const { generated } = this.goals.problem;
    const builds = new Set(generated.map(({ build }) => build));
    const facts = [...builds].flatMap((build) => {
      if (this.examined.has(build)) return [];
      this.examined.add(build);
      const invariant = guessInvariant(build, this.lemmas.evaluator());
      if (!invariant) return [];
      for (const step of invariant.steps) this.lemmas.adopt(step);
      if (!this.induction.proves(invariant.claim, [], 1, false)) return [];
      return generated
        .filter((other) => other.build === build)
        .map(({ variable }) => call(invariant.predicate, [variable]));
    });
    if (facts.length === 0) return false;
    const [{ dataflow, proved }] = this.views;
    const assumptions = [...dataflow.assumptions, ...facts];
    this.views.splice(1, 0, { dataflow: { ...dataflow, assumptions }, proved: [...proved] });
    return true;
  }
}
