import {
  apply,
  conjunction,
  type Definition,
  type Evaluator,
  INT,
  type Term,
} from '../../../../language/index.js';
import type { Claim, Conjecture } from '../../../../sygus-templates/induction/claim.js';
import { GroundTheory } from '../../../../sygus-templates/induction/ground/ground-theory.js';
import type { Theory } from '../../../../sygus-templates/induction/theory.js';
import type { Budget } from '../budget.js';
import { Guesser } from '../conjectures.js';
import { Experiment } from '../experiments.js';
import type { Induction } from '../induction.js';
import { subjectsOf, vocabularyOf } from '../subjects.js';
import { isDistance, termsOf } from './distance.js';
import {
  type Alternatives,
  boundLaws,
  type Metric,
  shiftLaws,
  stepLaws,
  stretchLaws,
} from './laws.js';
import { Lockstep } from './lockstep.js';

/** Proves claims about distances, from laws of theirs that it guesses and then proves. */
export class DistanceProver {
  private readonly theory: GroundTheory;
  private readonly lockstep: Lockstep;
  private readonly evaluator: Evaluator;
  private readonly explored = new Map<object, Set<Definition>>();

  constructor(
    private readonly plain: Theory,
    /** For the laws of sizes. It has the plain theory. */
    private readonly induction: Induction,
    private readonly budget: Budget,
  ) {
    this.theory = new GroundTheory(plain);
    this.lockstep = new Lockstep(this.theory, budget);
    this.evaluator = Experiment.evaluator(budget.meter);
  }

  /** `facts` are proved claims with the same variables, and `record` adds to them. */
  prove(claims: readonly Claim[], facts: readonly Claim[], record: (claim: Claim) => void): void {
    const { lockstep, budget } = this;
    const open = new Set(claims);
    const each = (isProved: (claim: Claim) => boolean): void => {
      for (const claim of open) if (isProved(claim) && open.delete(claim)) record(claim);
    };
    const attempt = (): void => {
      each((claim) => lockstep.follows(claim, facts));
      each((claim) => !budget.isSpent && lockstep.proves([claim], facts));
    };
    const terms = claims.flatMap(termsOf);
    const functions = vocabularyOf(terms).functions.flatMap(({ definition }) => definition ?? []);
    const metrics = functions.filter(isDistance).map((distance) => ({
      distance,
      size: functions.find(
        ({ sort, parameters: [only, other] }) =>
          sort === INT && !other && only.sort === distance.parameters[0].sort,
      ),
    }));
    for (const metric of metrics) this.learnBasics(metric, terms);
    attempt();
    if (open.size === 0) return;
    const known = this.theory.lawCount;
    for (const metric of metrics) for (const mover of functions) this.learnEffect(metric, mover);
    if (this.theory.lawCount > known || open.size < claims.length) attempt();
  }

  private learnBasics(metric: Metric, terms: readonly Term[]): void {
    const { distance, size } = metric;
    if (size) this.learnSizes(size, terms);
    if (!this.isNew(distance, distance)) return;
    for (const laws of boundLaws(metric)) this.adoptFirst(laws);
    const steps = stepLaws(metric);
    if (
      steps.length > 0 &&
      steps.every((law) => this.passesTests(law)) &&
      this.lockstep.proves(steps)
    )
      for (const law of steps) this.theory.addLemma(law);
  }

  private learnSizes(size: Definition, terms: readonly Term[]): void {
    const { functions, constructors } = vocabularyOf(terms);
    const others = functions.filter(({ definition }) => !definition || !isDistance(definition));
    const vocabulary = { functions: others, constructors };
    for (const subject of subjectsOf(vocabulary)) {
      const { outer, inner } = subject;
      if (outer.definition !== size) continue;
      if (!this.isNew(size, inner?.kind === 'call' ? inner.definition : size)) continue;
      const guesser = new Guesser(subject, vocabulary, this.theory.domains, this.evaluator);
      for (const law of guesser.conjectures()) {
        if (!this.induction.proves(law, [], 1, false)) continue;
        this.plain.addLemma(law);
        this.theory.addLemma(law);
      }
    }
  }

  private learnEffect(metric: Metric, mover: Definition): void {
    if (mover.sort !== metric.distance.parameters[0].sort) return;
    if (!this.isNew(metric.distance, mover)) return;
    for (const laws of [...shiftLaws(metric, mover), ...stretchLaws(metric, mover)])
      this.adoptFirst(laws);
  }

  /** Only the first that passes the tests is worth a proof. */
  private adoptFirst(alternatives: Alternatives): void {
    if (this.budget.isSpent) return;
    const law = alternatives.find((guess) => this.passesTests(guess));
    if (law && this.lockstep.proves([law])) this.theory.addLemma(law);
  }

  private passesTests({ variables, premises, conclusion }: Conjecture): boolean {
    const claim = apply('=>', [conjunction(premises), conclusion]);
    return new Experiment(variables, this.evaluator).neverFails(claim);
  }

  private isNew(subject: Definition, other: Definition): boolean {
    const others = this.explored.get(subject) ?? new Set();
    this.explored.set(subject, others);
    return !others.has(other) && others.add(other).has(other);
  }
}
