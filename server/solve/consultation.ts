import {
  type Derivation,
  type Example,
  FALSE,
  mayRunAway,
  type Term,
} from '../../language/index.js';
import { type Answer, NONE, type Solver, unknown } from '../../solvers/solver.js';
import {
  type ExampleQuestion,
  type Formula,
  type Found,
  type Question,
  type StatusQuestion,
  TOP,
} from '../../sygus-templates/questions.js';
import type { Primitives } from '../orchestrator/primitives.js';

const STEP_NAMES: Readonly<Record<Question['kind'], string>> = {
  synthesize: 'synthesize',
  soundness: 'checkSoundness',
  precision: 'checkPrecision',
  example: 'findExample',
  samples: 'trySamples',
  induction: 'prove',
  status: 'prove',
};

const VACUOUS = unknown('no input fits within the bounds; try a larger :max-size or :max-depth');
const CUT_SHORT = unknown('an example needs hidden values that are past the bounds');
const NOTHING: Formula = { term: FALSE, text: 'false' };

/**
 * The primitives as questions to a solver, with a count of the calls and of their time. That there
 * is nothing to find within the bounds is no answer if they leave out every positive example.
 */
export class Consultation implements Primitives<Formula, Derivation, Example> {
  readonly top = TOP;
  readonly tally: Record<string, { calls: number; seconds: number }> = Object.fromEntries(
    Object.values(STEP_NAMES).map((step) => [step, { calls: 0, seconds: 0 }]),
  );
  calls = 0;
  onStep: (step: string) => void = () => {};
  /** Whether the bounds leave out some hidden values. */
  cutsHiddenValues = false;
  /** Whether an example that has no witness within the bounds is seen to have one past them. */
  hasLargeWitness: (example: Example) => boolean = () => false;
  private behaviour?: Promise<Answer<Example>>;
  private readonly outright = new WeakSet<Term>();
  private isUnsatisfiable?: Promise<boolean>;

  constructor(
    private readonly solver: Solver,
    private readonly isBounded: boolean,
    private readonly signal: AbortSignal,
    /** Whether the problem is posed as its dual, whose negative examples are the user's positive ones. */
    readonly isDual = false,
    /** Whether a property that is sound within the bounds is so beyond them. */
    private readonly isOutright = false,
  ) {}

  get isStopped(): boolean {
    return this.signal.aborted;
  }

  synthesize(positives: readonly Example[], negatives: readonly Example[]) {
    return this.unlessVacuous(this.ask({ kind: 'synthesize', positives, negatives }));
  }

  /** Within bounds, a solver could pass a property that a larger sample refutes; so samples go first. */
  async checkSoundness(property: Formula): Promise<Answer<Example>> {
    const sampled = this.isBounded ? await this.ask({ kind: 'samples', property }) : undefined;
    if (sampled?.kind === 'found') return sampled;
    const answer =
      sampled?.kind === 'unknown' && sampled.cause === 'gave-up'
        ? sampled
        : await this.ask({ kind: 'soundness', property });
    if (answer.kind === 'none' && this.isOutright) this.outright.add(property.term);
    if (answer.kind === 'found' || !this.isBounded || this.outright.has(property.term))
      return answer;
    if (answer.kind === 'unknown' && answer.cause !== 'gave-up') return answer;
    // A property can pass the bound on depth where the program does not, and an implicant can
    // accept only examples that the bounds leave out.
    const agreeing = this.isDual || mayRunAway(property.term) ? [property] : [];
    const witness = answer.kind === 'none' ? await this.findBehaviour(agreeing) : answer;
    if (witness.kind === 'found' || (await this.prove([property])).length > 0) return NONE;
    return witness.kind === 'none' ? VACUOUS : witness;
  }

  checkPrecision(
    property: Derivation,
    context: readonly Formula[],
    positives: readonly Example[],
    negatives: readonly Example[],
    isBrief?: boolean,
  ) {
    return this.unlessVacuous(
      this.ask({ kind: 'precision', property, context, positives, negatives, isBrief }),
    );
  }

  findExample(conditions: Partial<Omit<ExampleQuestion, 'kind'>>, signal?: AbortSignal) {
    const question = { kind: 'example', accepted: [], rejected: [], ...conditions } as const;
    const answer = this.ask(question, signal);
    return question.polarity === 'positive' ? answer : this.unlessVacuous(answer);
  }

  /** An example that satisfies the user's queries, and the user's form of these properties. */
  findBehaviour(properties: readonly Formula[] = []): Promise<Answer<Example>> {
    const ask = () =>
      this.ask(
        this.isDual
          ? { kind: 'example', polarity: 'negative', accepted: [], rejected: properties }
          : { kind: 'example', polarity: 'positive', accepted: properties, rejected: [] },
      );
    if (properties.length > 0) return ask();
    this.behaviour ??= ask();
    return this.behaviour;
  }

  private async unlessVacuous<T>(asked: Promise<Answer<T>>): Promise<Answer<T>> {
    const answer = await asked;
    if (answer.kind !== 'none' || !this.isBounded) return answer;
    const witness = await this.findBehaviour();
    if (witness.kind !== 'none') return witness.kind === 'found' ? answer : witness;
    // No small example meets the query, so `false` is the answer, unless their witnesses lack room.
    if (this.isDual) return this.cutsHiddenValues ? VACUOUS : answer;
    this.isUnsatisfiable ??= this.prove([NOTHING]).then((proved) => proved.length > 0);
    return (await this.isUnsatisfiable) ? answer : VACUOUS;
  }

  /** Those of the properties that induction proves for inputs of any size. */
  async prove<F extends Formula>(properties: readonly F[]): Promise<F[]> {
    if (this.isOutright) return properties.filter(({ term }) => this.outright.has(term));
    const answer = await this.ask({ kind: 'induction', properties });
    return answer.kind === 'found' ? answer.value.map((position) => properties[position]) : [];
  }

  statuses(question: Omit<StatusQuestion, 'kind'>) {
    return this.ask({ kind: 'status', ...question });
  }

  private async ask<Q extends Question>(
    question: Q,
    signal = this.signal,
  ): Promise<Answer<Found<Q>>> {
    const step = STEP_NAMES[question.kind];
    const start = performance.now();
    this.calls++;
    this.tally[step].calls++;
    this.onStep(step);
    try {
      const answer = await this.solver.ask(question, signal);
      // Such an example would refute an implicant, or exactness, and is in truth no counterexample.
      const isRefutation = this.isDual
        ? question.kind === 'soundness' || question.kind === 'samples'
        : question.kind === 'example' && question.polarity === 'negative';
      const isSpurious =
        isRefutation && answer.kind === 'found' && this.hasLargeWitness(answer.value as Example);
      return isSpurious ? CUT_SHORT : answer;
    } finally {
      this.tally[step].seconds += (performance.now() - start) / 1000;
    }
  }
}
