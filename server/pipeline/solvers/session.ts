import {
  type Derivation,
  type Example,
  FALSE,
  isRecursiveSort,
  isSketch,
  Judge,
  mayRunAway,
  type ParsedProblem,
  type ProblemInput,
  posed,
  type Term,
  visiblePart,
} from '../../../language/index.js';
import type { Bounds } from '../../../language/result.js';
import { cutsHiddenValues, hasLargeWitness } from '../../../solvers/past-bounds.js';
import { type Answer, NONE, unknown } from '../../../solvers/solver.js';
import { boundsOf } from '../../../sygus-templates/examples/bounds.js';
import type {
  CertificateQuestion,
  ExampleQuestion,
  Formula,
  Found,
  Question,
} from '../../../sygus-templates/questions.js';
import type { Primitives } from '../../orchestrator/primitives.js';
import type { JobContext } from '../job.js';
import { type OpenSolvers, openSolvers } from './race.js';

type SearchQuestion = Exclude<Question, CertificateQuestion>;

const STEP_NAMES: Readonly<Record<SearchQuestion['kind'], string>> = {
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

interface Posing {
  readonly input: ProblemInput;
  readonly problem: ParsedProblem;
  /** Any terms besides the problem's that the bounds must allow for. */
  readonly asked?: readonly Term[];
}

/**
 * The solvers for one problem, behind the paper's primitives. That there is nothing to find within
 * the bounds is no answer if they leave out every positive example.
 */
export class Session implements Primitives {
  /** For implicants, the dual of the one that was read: its negative examples are the user's positive ones. */
  readonly problem: ParsedProblem;
  readonly input: ProblemInput;
  readonly goal?: 'implicants';
  readonly judge: Judge;
  readonly bounds: Bounds | null;
  /** Whether counted effort limits it. */
  readonly isMetered: boolean;
  private readonly solvers: OpenSolvers;
  /** Whether the bounds leave out some hidden values. */
  private readonly isCut: boolean;
  /** The properties that are sound within the bounds, if that makes them so beyond. */
  private readonly outright?: WeakSet<Term>;
  private behaviour?: Promise<Answer<Example>>;
  private isUnsatisfiable?: Promise<boolean>;

  /** The `effort` counts unless the job has its own. */
  constructor(
    private readonly job: JobContext,
    { input, problem: written, asked = [] }: Posing,
    effort?: number,
  ) {
    const { engine = 'auto', effort: limit = effort } = job.options;
    const problem = posed(written);
    const needed = boundsOf(problem, asked);
    this.problem = problem;
    this.input = input;
    this.goal = problem.primal && 'implicants';
    this.judge = new Judge(problem);
    this.bounds = Object.keys(needed).length > 0 ? needed : null;
    this.isMetered = engine === 'auto' && limit !== undefined;
    this.isCut = cutsHiddenValues(written, this.bounds);
    // A witness within the bounds is a witness, so bounds on hidden values take nothing from an implicant.
    const isSized = visiblePart(problem, problem.variables).some(({ sort }) =>
      isRecursiveSort(sort),
    );
    if (this.goal && needed.maxDepth === undefined && !isSized) this.outright = new WeakSet();
    for (const step of Object.values(STEP_NAMES)) job.tallyOf(step);
    const settings = {
      engine,
      seed: job.seed,
      effort: this.isMetered ? limit : undefined,
      refusesHopeless: isSketch(input.source),
    };
    this.solvers = openSolvers(job, input, settings, problem, this.judge);
  }

  close(): void {
    this.solvers.close();
  }

  synthesize(positives: readonly Example[], negatives: readonly Example[]) {
    return this.unlessVacuous(this.ask({ kind: 'synthesize', positives, negatives }));
  }

  /** Within bounds, a solver could pass a property that a larger sample refutes; so samples go first. */
  async checkSoundness(property: Formula): Promise<Answer<Example>> {
    const sampled = this.bounds ? await this.ask({ kind: 'samples', property }) : undefined;
    if (sampled?.kind === 'found') return sampled;
    const answer =
      sampled?.kind === 'unknown' && sampled.cause === 'gave-up'
        ? sampled
        : await this.ask({ kind: 'soundness', property });
    if (answer.kind === 'none') this.outright?.add(property.term);
    if (answer.kind === 'found' || !this.bounds || this.outright?.has(property.term)) return answer;
    if (answer.kind === 'unknown' && answer.cause !== 'gave-up') return answer;
    // A property can pass the bound on depth where the program does not, and an implicant can
    // accept only examples that the bounds leave out.
    const agreeing = this.goal || mayRunAway(property.term) ? [property] : [];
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

  /** Whether the properties accept no negative example; `null` if that is not settled. */
  async isExact(accepted: readonly Formula[]): Promise<boolean | null> {
    const { kind } = await this.findExample({ polarity: 'negative', accepted });
    return kind === 'unknown' ? null : kind === 'none';
  }

  /** An example that satisfies the user's queries, and the user's form of these properties. */
  findBehaviour(properties: readonly Formula[] = []): Promise<Answer<Example>> {
    const ask = () =>
      this.ask(
        this.goal
          ? { kind: 'example', polarity: 'negative', accepted: [], rejected: properties }
          : { kind: 'example', polarity: 'positive', accepted: properties, rejected: [] },
      );
    if (properties.length > 0) return ask();
    this.behaviour ??= ask();
    return this.behaviour;
  }

  /** Those of the properties that induction proves for inputs of any size. */
  async prove<F extends Formula>(properties: readonly F[]): Promise<F[]> {
    if (this.outright) return properties.filter(({ term }) => this.outright?.has(term));
    const answer = await this.ask({ kind: 'induction', properties });
    return answer.kind === 'found' ? answer.value.map((position) => properties[position]) : [];
  }

  /** It follows the search, so only a cancel stops it, and not the deadline. */
  certify(question: CertificateQuestion) {
    const { signal = new AbortController().signal } = this.job.options;
    return this.solvers.certify(question, signal);
  }

  ask<Q extends SearchQuestion>(question: Q, signal = this.job.signal): Promise<Answer<Found<Q>>> {
    return this.job.timed(STEP_NAMES[question.kind], async () => {
      const answer = await this.solvers.solver.ask(question, signal);
      const isSpurious = answer.kind === 'found' && this.isSpurious(question, answer.value);
      return isSpurious ? CUT_SHORT : answer;
    });
  }

  /** An example that would refute an implicant, or exactness, but has a witness past the bounds. */
  private isSpurious(question: Question, found: unknown): boolean {
    const { primal: written = this.problem } = this.problem;
    const isRefutation = this.goal
      ? question.kind === 'soundness' || question.kind === 'samples'
      : question.kind === 'example' && question.polarity === 'negative';
    return isRefutation && this.isCut && hasLargeWitness(written, found as Example, this.job.seed);
  }

  private async unlessVacuous<T>(asked: Promise<Answer<T>>): Promise<Answer<T>> {
    const answer = await asked;
    if (answer.kind !== 'none' || !this.bounds) return answer;
    const witness = await this.findBehaviour();
    if (witness.kind !== 'none') return witness.kind === 'found' ? answer : witness;
    // No small example meets the query, so `false` is the answer, unless their witnesses lack room.
    if (this.goal) return this.isCut ? VACUOUS : answer;
    this.isUnsatisfiable ??= this.prove([NOTHING]).then((proved) => proved.length > 0);
    return (await this.isUnsatisfiable) ? answer : VACUOUS;
  }
}
