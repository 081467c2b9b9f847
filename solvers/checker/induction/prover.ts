import {
  call,
  type Dataflow,
  type Definition,
  dataflowOf,
  FALSE,
  Lifting,
  mayRunAway,
  type Problem,
  type Term,
  type TermOf,
  TRUE,
} from '../../../language/index.js';
import { type Claim, generalised, instanceOf } from '../../../sygus-templates/induction/claim.js';
import { Theory } from '../../../sygus-templates/induction/theory.js';
import type { CallSite } from '../../../sygus-templates/induction/translator.js';
import type { Z3 } from '../z3.js';
import { accumulatorLaws } from './accumulators.js';
import { Budget } from './budget.js';
import { type Conjecture, Guesser } from './conjectures.js';
import { Experiment } from './experiments.js';
import { Induction } from './induction.js';
import { guessInvariant } from './invariants.js';
import { reportRunaway } from './runaway.js';
import { type Subject, subjectsOf, vocabularyOf } from './subjects.js';
import { Termination } from './termination.js';

const MOST_SUBJECTS = 40;

/** Proves properties for inputs of any size. Failure shows nothing: the property stays bounded. */
export class Prover {
  private readonly theory = new Theory();
  private readonly budget: Budget;
  private readonly termination: Termination;
  private readonly induction: Induction;
  /** On a budget of its own, so that a second try never costs another property its first. */
  private readonly retries: Induction;
  /** Last the problem; before it, the same with any values, then any ordered ones, for generated. */
  private readonly views: { dataflow: Dataflow; proved: Claim[] }[];
  private readonly proved = new Set<Term>();
  /** For a property that failed, how much was known at the time. */
  private readonly failedAt = new Map<Term, number>();
  private readonly explored = new Set<object>();
  private readonly loops = new Set<Definition>();
  private readonly examined = new Set<Definition>();
  private readonly probed = new Set<Term>();
  private knowledge = 0;

  private readonly lifting = new Lifting(() => true);
  private readonly lifted = new Map<Term, Term>();
  private readonly problem: Problem;

  constructor(
    written: Problem,
    private readonly z3: Z3,
  ) {
    const problem = {
      ...written,
      assumptions: written.assumptions.map(this.lift),
      queries: written.queries.map(this.lift),
      generated: written.generated.map((value) => {
        const built = this.lift(call(value.build, [value.recipe])) as TermOf<'call'>;
        return { ...value, build: built.definition };
      }),
    };
    this.problem = problem;
    this.budget = new Budget(z3);
    this.termination = new Termination(this.theory, this.budget, problem.mayDiverge);
    this.induction = new Induction(this.theory, this.termination, this.budget);
    this.retries = new Induction(this.theory, this.termination, new Budget(z3));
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
  prove(written: readonly Term[]): number[] {
    const properties = written.map(this.lift);
    const unproved = properties.filter((property) => !this.proved.has(property));
    const candidates = unproved.filter((property) => this.terminates(property));
    for (const property of unproved) if (!candidates.includes(property)) this.probe(property);
    for (const property of candidates) {
      if (this.failedAt.get(property) === this.knowledge || this.budget.isExhausted) continue;
      this.discoverAccumulators(property);
      if (!this.failedAt.has(property) && this.attempt(property, 1)) continue;
      const mayRetry = !this.budget.isSpent || this.failedAt.has(property);
      if (!this.budget.isSpent) this.discoverLemmas(property);
      if (mayRetry && this.attempt(property, 2)) continue;
      if (this.attemptAlone(property)) continue;
      if (this.discoverInvariants() && this.attempt(property, 1, this.views.slice(1, 2))) continue;
      this.failedAt.set(property, this.knowledge);
    }
    const open = candidates.filter((property) => !this.proved.has(property));
    if (open.length > 1) this.attemptTogether(open);
    return properties.flatMap((property, i) => (this.proved.has(property) ? [i] : []));
  }

  private lift = (term: Term): Term => {
    if (!this.lifted.has(term)) this.lifted.set(term, this.lifting.lift(term));
    return this.lifted.get(term) as Term;
  };

  private terminates(property: Term): boolean {
    const { problem, termination, theory } = this;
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
    reportRunaway(this.problem, term, this.z3);
  }

  private attempt(property: Term, depth: number, views = this.views): boolean {
    return views.some((view) => {
      const { dataflow, proved } = view;
      const isProved = this.induction.proves(claimOf(property, dataflow), proved, depth);
      if (isProved) this.record(property, this.views.indexOf(view));
      return isProved;
    });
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
    const claims = properties.map((property) => claimOf(property, dataflow));
    for (const { conclusion } of this.induction.provesTogether(claims, proved, 1))
      this.record(conclusion, 0);
  }

  /** What holds of any values holds of generated ones, so later views have the property too. */
  private record(property: Term, view: number): void {
    this.proved.add(property);
    this.knowledge++;
    for (const { dataflow, proved } of this.views.slice(view))
      proved.push(claimOf(property, dataflow));
  }

  private discoverAccumulators(property: Term): void {
    const { assumptions, queries } = this.problem;
    const used = vocabularyOf([...assumptions, ...queries, property]).functions.flatMap(
      ({ definition }) => definition ?? [],
    );
    for (const definition of used.filter((loop) => !this.loops.has(loop))) {
      this.loops.add(definition);
      for (const law of accumulatorLaws(definition, used, Experiment.evaluator())) this.adopt(law);
    }
  }

  /** Guesses laws of the functions involved, and keeps those that induction proves. */
  private discoverLemmas(property: Term): void {
    const { problem, theory, budget } = this;
    const vocabulary = vocabularyOf([...problem.assumptions, ...problem.queries, property]);
    const keyOf = ({ definition, parameters }: (typeof vocabulary.functions)[number]): object =>
      definition ?? parameters[1];
    const novel = vocabulary.functions.filter((operation) => !this.explored.has(keyOf(operation)));
    const isNovel = ({ outer, inner }: Subject): boolean =>
      novel.some(
        (operation) =>
          operation === outer ||
          (inner?.kind === 'call' && inner.definition === operation.definition),
      );
    const subjects = subjectsOf(vocabulary).filter(isNovel).slice(0, MOST_SUBJECTS);
    for (const operation of novel) this.explored.add(keyOf(operation));

    const evaluator = Experiment.evaluator();
    let open = subjects.flatMap((subject) =>
      new Guesser(subject, vocabulary, theory.domains, evaluator).conjectures(),
    );
    for (let before = Infinity; open.length < before && !budget.isSpent; ) {
      before = open.length;
      open = open.filter((conjecture) => budget.isSpent || !this.adopt(conjecture));
    }
  }

  /** Proves what it can of generated values, and adds a view that assumes only that of them. */
  private discoverInvariants(): boolean {
    const { generated } = this.problem;
    const builds = new Set(generated.map(({ build }) => build));
    const facts = [...builds].flatMap((build) => {
      if (this.examined.has(build)) return [];
      this.examined.add(build);
      const invariant = guessInvariant(build);
      if (!invariant) return [];
      for (const step of invariant.steps) this.adopt(step);
      if (!this.induction.proves(invariant.claim, [], 1, false)) return [];
      return generated
        .filter((other) => other.build === build)
        .map(({ variable }) => call(invariant.predicate, [variable]));
    });
    if (facts.length === 0) return false;
    const [{ dataflow, proved }] = this.views;
    const assumptions = [...dataflow.assumptions, ...facts];
    this.views.splice(1, 0, { dataflow: { ...dataflow, assumptions }, proved: [...proved] });
    this.knowledge++;
    return true;
  }

  private adopt(conjecture: Conjecture): boolean {
    if (!this.induction.proves(conjecture, [], 1, false)) return false;
    const { translator } = this.theory;
    const values = conjecture.variables.map(({ sort }) => translator.signature.fresh(sort));
    const bindings = translator.bind(conjecture.variables, values);
    const focus = conjecture.trigger.map((term) => translator.translate(term, bindings).value);
    this.theory.addLemma(
      generalised(values, instanceOf(conjecture, values, translator), translator, focus),
    );
    this.knowledge++;
    return true;
  }
}

function claimOf(property: Term, { inputs, equations, assumptions, conditions }: Dataflow): Claim {
  return {
    variables: inputs,
    equations,
    premises: [...assumptions, ...conditions],
    conclusion: property,
  };
}
