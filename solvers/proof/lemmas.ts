import { BOOL, type Definition, type Problem, type Term } from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import type { Theory } from '../../sygus-templates/induction/theory.js';
import { accumulatorLaws } from './accumulators.js';
import type { Budget } from './budget.js';
import { builderLaws } from './builders.js';
import { Guesser } from './conjectures.js';
import { divisorLaws } from './divisors.js';
import { Experiment } from './experiments.js';
import type { Induction } from './induction.js';
import { loopOf } from './loops/loop.js';
import type { LoopProver } from './loops/loop-prover.js';
import { type Subject, subjectsOf, type Vocabulary, vocabularyOf } from './subjects.js';
import { walkLaws } from './walks.js';

const MOST_SUBJECTS = 40;

/** Guesses laws of the functions that a property involves, and keeps those that induction proves. */
export class Lemmas {
  /** How many have been proved. */
  count = 0;
  private readonly explored = new Set<object>();
  private readonly loops = new Set<Definition>();
  private readonly shaped = new Set<Definition>();

  constructor(
    private readonly problem: Problem,
    private readonly theory: Theory,
    private readonly induction: Induction,
    private readonly budget: Budget,
  ) {}

  ofAccumulators(property: Term): void {
    const used = this.functionsOf(property);
    for (const definition of used.filter((loop) => !this.loops.has(loop) && !this.hasLaws(loop))) {
      this.loops.add(definition);
      for (const law of accumulatorLaws(definition, used, this.evaluator())) this.adopt(law);
    }
  }

  /** Of the few kinds that are quick to guess. `loops` may prove them, and learns them. */
  ofKnownShapes(property: Term, loops: LoopProver): void {
    const { lists } = this.theory.translator;
    for (const definition of this.functionsOf(property)) {
      if (!lists || this.hasLaws(definition) || this.shaped.has(definition)) continue;
      this.shaped.add(definition);
      // A loop that only tests each element may be called from where no invariant reaches.
      const isLoop = definition.place && definition.sort !== BOOL && loopOf(definition);
      const laws = [
        ...(isLoop ? [] : walkLaws(definition, lists, this.evaluator())),
        ...builderLaws(definition, lists, this.evaluator()),
        ...divisorLaws(definition, this.evaluator()),
      ];
      for (const law of laws) {
        const isByIndex = law.conclusion.kind === 'each' && loops.provesOfCalls(law);
        if (this.adopt(law, isByIndex)) loops.learn(law);
      }
    }
  }

  /** Of each function alone, and on the results of the others. */
  ofAll(property: Term): void {
    const { theory, budget } = this;
    const vocabulary = this.vocabularyOf(property);
    const keyOf = ({ definition, parameters }: Vocabulary['functions'][number]): object =>
      definition ?? parameters[1];
    const novel = vocabulary.functions.filter((operation) => !this.explored.has(keyOf(operation)));
    const isNovel = ({ outer, inner }: Subject): boolean =>
      novel.some(
        (operation) =>
          operation === outer ||
          (inner?.kind === 'call' && inner.definition === operation.definition),
      );
    const isOwn = ({ outer, inner }: Subject): boolean =>
      !theory.translator.lists ||
      [outer.definition, inner?.kind === 'call' && inner.definition].some(
        (used) => used && !this.hasLaws(used),
      );
    const subjects = subjectsOf(vocabulary).filter(isNovel).filter(isOwn).slice(0, MOST_SUBJECTS);
    for (const operation of novel) this.explored.add(keyOf(operation));

    const evaluator = this.evaluator();
    let open = subjects.flatMap((subject) =>
      new Guesser(subject, vocabulary, theory.domains, evaluator).conjectures(),
    );
    for (let before = Infinity; open.length < before && !budget.isSpent; ) {
      before = open.length;
      open = open.filter((conjecture) => budget.isSpent || !this.adopt(conjecture));
    }
  }

  adopt(conjecture: Conjecture, isProved = false): boolean {
    if (!isProved && !this.induction.proves(conjecture, [], 1, false)) return false;
    this.theory.addLemma(conjecture);
    this.count++;
    return true;
  }

  evaluator() {
    return Experiment.evaluator(this.budget.fuel);
  }

  private hasLaws(definition: Definition): boolean {
    return this.theory.translator.lists?.sortOf(definition) !== undefined;
  }

  private vocabularyOf(property: Term): Vocabulary {
    return vocabularyOf([...this.problem.assumptions, ...this.problem.queries, property]);
  }

  private functionsOf(property: Term): Definition[] {
    return this.vocabularyOf(property).functions.flatMap(({ definition }) => definition ?? []);
  }
}
