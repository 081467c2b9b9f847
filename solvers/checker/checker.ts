import {
  countDerivations,
  type Derivation,
  derive,
  Judge,
  mayRunAway,
  type ParsedProblem,
} from '../../language/index.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { Fuel } from '../../sygus-templates/fuel.js';
import {
  asExampleQuestion,
  type CertificateQuestion,
  type Formula,
  type Found,
  type PrecisionQuestion,
  type Question,
  type SynthesisQuestion,
} from '../../sygus-templates/questions.js';
import { certify } from '../certificate/writer/certify.js';
import type { CheckerSettings } from '../checker-child.js';
import { refuteByHorn } from '../grammar/horn.js';
import { ListSearch } from '../grammar/list/list-search.js';
import { ENDLESS, ListSoundness } from '../grammar/list/soundness.js';
import { settleStatuses } from '../grammar/list/statuses.js';
import { strategyFor } from '../grammar/strategies.js';
import type { Strategy } from '../grammar/strategy.js';
import { isProvedBy, Prover } from '../proof/prover.js';
import { type Answer, found, mapFound, NONE, unknown } from '../solver.js';
import { unknownFrom } from '../unknown-from.js';
import { Decider } from './decider.js';
import { Pool } from './pool/pool.js';
import { Recurrences } from './recurrences/recurrences.js';
import type { Z3 } from './z3.js';

/** The steps that an effort of 1 allows. */
const QUESTION_STEPS = 1_000_000;
const JOB_STEPS = 4_000_000;
const MOST_LISTED = 200;

/** The bundled checker's answers to one problem. Every call blocks until it has one. */
export class Checker {
  private readonly encoding: Encoding;
  private readonly questionSteps: number;
  /** The grammar's properties, if it is a short list whose items may be hard or endless. */
  private readonly listed?: readonly Derivation[];
  private readonly isEndless: boolean;
  private readonly recurrences?: Recurrences;
  private decider?: Decider;
  private prover?: Prover;
  private soundness?: ListSoundness;
  private strategy?: Strategy;

  constructor(
    private readonly problem: ParsedProblem,
    private readonly settings: CheckerSettings,
    private readonly z3: Z3,
  ) {
    const { effort = Infinity, engine } = settings;
    z3.fuel = new Fuel(effort * JOB_STEPS);
    this.questionSteps = effort * QUESTION_STEPS;
    this.encoding = new Encoding(problem, undefined, undefined, z3.fuel);
    if (engine === 'auto') this.recurrences = Recurrences.of(this.encoding, z3);
    this.isEndless = countDerivations(problem.grammar.start) === Infinity;
    const { rules } = problem.grammar.start;
    const items = rules.flatMap((item) =>
      item.kind === 'term' && item.holes.length === 0 ? [derive(item, [])] : [],
    );
    const isList = items.length === rules.length && items.length <= MOST_LISTED;
    if (isList && engine === 'auto' && (effort < Infinity || problem.mayDiverge))
      this.listed = items;
  }

  answer(question: Question): Answer<Found<Question>> {
    try {
      if (question.kind === 'status') {
        const { encoding, problem, settings, z3 } = this;
        const pool = z3.fuel.within(
          z3.fuel.left * (question.deepeningShare ?? 1),
          () => new Pool(new Judge(problem), encoding, settings.seed, true),
        );
        return found(
          settleStatuses(question, new Decider(encoding, pool, z3), () => this.proofs()),
        );
      }
      if (question.kind === 'certificate') return found(this.certify(question));
      // These are shared by all questions, so they are the job's to pay for.
      if (this.encoding.fuel.isLimited) this.examples();
      this.settleFor(question);
      return this.encoding.fuel.within(this.questionSteps, () => this.dispatch(question));
    } catch (error) {
      return unknownFrom(error);
    }
  }

  private dispatch(
    question: Exclude<Question, { kind: 'status' | 'certificate' }>,
  ): Answer<Found<Question>> {
    switch (question.kind) {
      case 'synthesize':
      case 'precision':
        return this.search(question);
      case 'samples': {
        const { pool } = this.examples();
        const refutation = pool.refutation(question.property.term);
        if (refutation) return found(refutation.example);
        return pool.endsOnPositives(question.property.term) ? NONE : ENDLESS;
      }
      case 'induction':
        return found(this.prove(question.properties));
      default: {
        if (this.settings.engine === 'paper')
          return unknown('the checker only proves unrealizability');
        const known =
          question.kind === 'soundness' && this.soundness?.answers.get(question.property.term);
        if (known) return known;
        // The properties of an endless grammar can be too hard to compare, and need not be.
        const isOptional =
          question.kind === 'example' && question.polarity !== 'positive' && this.isEndless;
        const answer = isOptional
          ? this.examples().findBriefly(question)
          : this.examples().findExample(asExampleQuestion(question));
        return mapFound(answer, ({ example }) => example);
      }
    }
  }

  /** A list is settled as a whole at the first question about it, since its proofs help each other. */
  private settleFor(question: Question): void {
    const { listed } = this;
    const isSearch = question.kind === 'synthesize' || question.kind === 'precision';
    if (!listed || !(isSearch || question.kind === 'soundness')) return;
    this.soundness ??= new ListSoundness(this.examples(), () => this.proofs(), this.questionSteps);
    const isListed = isSearch || listed.some(({ term }) => term === question.property.term);
    this.soundness.settle(isListed ? listed : [question.property]);
    if (isSearch) this.strategy ??= new ListSearch(listed, this.soundness, this.examples());
  }

  private prove(properties: readonly Formula[]): number[] {
    const { soundness } = this;
    const terms = properties.map(({ term }) => term);
    const isSettled = soundness && terms.every((term) => soundness.answers.has(term));
    const theorems = isSettled ? soundness.theorems : this.proofs().prove(terms);
    return [...terms.keys()].filter((i) => isProvedBy(theorems, terms[i]));
  }

  private certify(question: CertificateQuestion) {
    const { problem, z3 } = this;
    const [prover, decider] = [() => this.proofs(), () => this.examples()];
    // `replay` knows only the loops, so a certificate must be of those.
    this.recurrences?.removeShortcuts();
    return certify(question, { problem, z3, prover, decider });
  }

  private proofs(): Prover {
    this.prover ??= new Prover(this.problem, this.z3);
    return this.prover;
  }

  private search(question: SynthesisQuestion | PrecisionQuestion): Answer<Found<Question>> {
    const { encoding, z3 } = this;
    if (this.settings.engine === 'paper') return refuteByHorn(question, encoding, z3);
    const decider = this.examples();
    for (const example of [...question.positives, ...question.negatives])
      decider.pool.learn(example);
    this.strategy ??= strategyFor(decider);
    return question.kind === 'synthesize'
      ? this.strategy.synthesize(question)
      : this.strategy.checkPrecision(question);
  }

  private examples(): Decider {
    const { encoding, problem, settings, z3 } = this;
    this.decider ??= new Decider(
      encoding,
      new Pool(new Judge(problem), encoding, settings.seed),
      z3,
      this.recurrences ?? {
        covers: (property) => encoding.bounds.maxDepth === undefined && !mayRunAway(property),
        proves: (property) => this.proofs().prove([property]).length > 0,
      },
      settings.refusesHopeless,
    );
    return this.decider;
  }
}
