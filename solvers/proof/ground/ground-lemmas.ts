import type { Definition, Evaluator } from '../../../language/index.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import { GroundTheory } from '../../../sygus-templates/induction/ground/ground-theory.js';
import { Theory } from '../../../sygus-templates/induction/theory.js';
import type { Budget } from '../budget.js';
import { Guesser } from '../conjectures.js';
import { Experiment } from '../experiments.js';
import { Induction } from '../induction.js';
import { operationOf, subjectsOf } from '../subjects.js';
import type { Termination } from '../termination.js';

/** A ground theory, and the laws that it gets from induction on one input. */
export class GroundLemmas {
  readonly theory: GroundTheory;
  readonly evaluator: Evaluator;
  /** The lemmas go here too, and not to the problem's theory, whose proofs they would distract. */
  private readonly quantified: Theory;
  private readonly induction: Induction;
  private readonly explored = new Set<string>();
  private readonly numbers = new Map<Definition, number>();

  constructor(
    plain: Theory,
    termination: Termination,
    readonly budget: Budget,
  ) {
    this.theory = new GroundTheory(plain);
    this.quantified = new Theory(plain.translator, plain.domains);
    this.induction = new Induction(this.quantified, termination, budget);
    this.evaluator = Experiment.evaluator(budget.fuel);
  }

  adopt(law: Conjecture): void {
    if (this.budget.isSpent || !this.induction.proves(law, [], 1, false)) return;
    this.quantified.addLemma(law);
    this.theory.addLemma(law);
  }

  /** Of a size on its own, and of the size of what each of the makers gives. */
  ofSizes(size: Definition, makers: readonly Definition[]): void {
    const measured = makers.filter(({ sort }) => sort === size.parameters[0].sort);
    const vocabulary = { functions: [size, ...measured].map(operationOf), constructors: [] };
    for (const subject of subjectsOf(vocabulary)) {
      const { outer, inner } = subject;
      const maker = inner?.kind === 'call' ? inner.definition : size;
      if (outer.definition !== size || !this.isNew('size', size, maker)) continue;
      const guesser = new Guesser(subject, vocabulary, this.theory.domains, this.evaluator);
      for (const law of guesser.conjectures()) this.adopt(law);
    }
  }

  /** True the first time that it is asked about this topic and these functions. */
  isNew(topic: string, ...functions: readonly Definition[]): boolean {
    const { numbers, explored } = this;
    for (const used of functions) if (!numbers.has(used)) numbers.set(used, numbers.size);
    const key = [topic, ...functions.map((used) => numbers.get(used))].join();
    return !explored.has(key) && explored.add(key).has(key);
  }
}
