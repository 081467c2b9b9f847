import { apply, conjunction, type Definition } from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Experiment } from '../experiments.js';
import { comparedInputs, isCrossed, isDistance, tightened } from './distance.js';
import {
  type Alternatives,
  boundLaws,
  type Metric,
  shiftLaws,
  stepLaws,
  stretchLaws,
  symmetry,
} from './distance-laws.js';
import { functionsOf, sizeAmong, termsOf } from './functions.js';
import type { GroundLemmas } from './ground-lemmas.js';
import { Lockstep } from './lockstep.js';

/** Proves claims about distances, from laws of theirs that it guesses and then proves. */
export class DistanceProver {
  private readonly lockstep: Lockstep;

  constructor(private readonly lemmas: GroundLemmas) {
    this.lockstep = new Lockstep(lemmas.theory, lemmas.budget, tightened);
  }

  /** `facts` are proved claims with the same variables, and `record` adds to them. */
  prove(claims: readonly Claim[], facts: readonly Claim[], record: (claim: Claim) => void): void {
    const { theory, budget } = this.lemmas;
    const open = new Set(claims);
    const each = (isProved: (claim: Claim) => boolean): void => {
      for (const claim of open) if (isProved(claim) && open.delete(claim)) record(claim);
    };
    const attempt = (): void => {
      each((claim) => this.lockstep.follows(claim, facts));
      each((claim) => this.provesByInduction([claim], facts));
    };
    const functions = functionsOf(claims.flatMap(termsOf));
    const metrics = functions.filter(isDistance).map((distance) => ({
      distance,
      size: sizeAmong(functions, distance.parameters[0].sort),
    }));
    for (const metric of metrics) this.learnBasics(metric, functions);
    attempt();
    if (open.size === 0 || budget.isSpent) return;
    const known = theory.lawCount;
    for (const metric of metrics) for (const mover of functions) this.learnEffect(metric, mover);
    if (theory.lawCount > known || open.size < claims.length) attempt();
    // Symmetry doubles the calls in every later script, so it is only for claims that need it.
    if (![...open].some((claim) => isCrossed(claim, theory))) return;
    for (const metric of metrics)
      if (this.lemmas.isNew('symmetry', metric.distance)) this.adoptFirst([symmetry(metric)]);
    attempt();
  }

  private learnBasics(metric: Metric, functions: readonly Definition[]): void {
    const { lemmas } = this;
    if (metric.size) lemmas.ofSizes(metric.size, functions);
    if (!lemmas.isNew('distance', metric.distance)) return;
    for (const laws of boundLaws(metric)) this.adoptFirst(laws);
    const steps = stepLaws(metric);
    if (steps.length > 0 && steps.every((law) => this.passesTests(law))) this.adopt(steps);
  }

  private learnEffect(metric: Metric, mover: Definition): void {
    if (mover.sort !== metric.distance.parameters[0].sort) return;
    if (!this.lemmas.isNew('effect', metric.distance, mover)) return;
    for (const laws of [...shiftLaws(metric, mover), ...stretchLaws(metric, mover)])
      this.adoptFirst(laws);
  }

  /** Only the first that passes the tests is worth a proof. */
  private adoptFirst(alternatives: Alternatives): void {
    const law = alternatives.find((guess) => this.passesTests(guess));
    if (law) this.adopt([law]);
  }

  private adopt(laws: readonly Conjecture[]): void {
    if (this.provesByInduction(laws)) for (const law of laws) this.lemmas.theory.addLemma(law);
  }

  private provesByInduction(claims: readonly Claim[], facts: readonly Claim[] = []): boolean {
    const { budget, theory } = this.lemmas;
    return (
      !budget.isSpent && this.lockstep.proves(claims, comparedInputs(claims[0], theory), facts)
    );
  }

  private passesTests({ variables, premises, conclusion }: Conjecture): boolean {
    const claim = apply('=>', [conjunction(premises), conclusion]);
    return new Experiment(variables, this.lemmas.evaluator).neverFails(claim);
  }
}
