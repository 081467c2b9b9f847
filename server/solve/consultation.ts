import type { Derivation, Example } from '../../language/index.js';
import type { Answer, Solver } from '../../solvers/solver.js';
import type {
  ExampleQuestion,
  Finding,
  Formula,
  Question,
} from '../../sygus-templates/questions.js';
import type { Primitives } from '../orchestrator/primitives.js';

const STEP_NAMES: Readonly<Record<Question['kind'], string>> = {
  synthesize: 'synthesize',
  soundness: 'checkSoundness',
  precision: 'checkPrecision',
  example: 'findExample',
  samples: 'trySamples',
  induction: 'prove',
};

/** The primitives as questions to a solver, with a count of the calls and of their time. */
export class Consultation implements Primitives {
  readonly tally: Record<string, { calls: number; seconds: number }> = Object.fromEntries(
    Object.values(STEP_NAMES).map((step) => [step, { calls: 0, seconds: 0 }]),
  );
  calls = 0;
  onStep: (step: string) => void = () => {};

  constructor(
    private readonly solver: Solver,
    private readonly isBounded: boolean,
    private readonly signal: AbortSignal,
  ) {}

  get isStopped(): boolean {
    return this.signal.aborted;
  }

  synthesize(positives: readonly Example[], negatives: readonly Example[]) {
    return this.ask({ kind: 'synthesize', positives, negatives });
  }

  /** Within bounds, a solver could pass a property that a larger sample refutes; so samples go first. */
  async checkSoundness(property: Formula): Promise<Answer<Example>> {
    const sampled = this.isBounded ? await this.ask({ kind: 'samples', property }) : undefined;
    if (sampled?.kind === 'found') return sampled;
    return this.ask({ kind: 'soundness', property });
  }

  checkPrecision(
    property: Derivation,
    context: readonly Formula[],
    positives: readonly Example[],
    negatives: readonly Example[],
  ) {
    return this.ask({ kind: 'precision', property, context, positives, negatives });
  }

  findExample(conditions: Partial<Omit<ExampleQuestion, 'kind'>>, signal?: AbortSignal) {
    return this.ask({ kind: 'example', accepted: [], rejected: [], ...conditions }, signal);
  }

  /** Those of the properties that induction proves for inputs of any size. */
  async prove<F extends Formula>(properties: readonly F[]): Promise<F[]> {
    const answer = await this.ask({ kind: 'induction', properties });
    return answer.kind === 'found' ? answer.value.map((position) => properties[position]) : [];
  }

  private async ask<Q extends Question>(
    question: Q,
    signal = this.signal,
  ): Promise<Answer<Finding<Q>>> {
    const step = STEP_NAMES[question.kind];
    const start = performance.now();
    this.calls++;
    this.tally[step].calls++;
    this.onStep(step);
    try {
      return await this.solver.ask(question, signal);
    } finally {
      this.tally[step].seconds += (performance.now() - start) / 1000;
    }
  }
}
