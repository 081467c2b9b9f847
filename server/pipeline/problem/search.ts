// A problem's query, with the paper's loop as the source of candidates. The solvers falsify each
// within the bounds as the loop goes, so what is left to prove is that it holds beyond them.

import {
  type Example,
  hasFiniteChoices,
  MAIN,
  original,
  type ParsedProblem,
  ProblemError,
  type ProblemInput,
  type ProblemTranslation,
  parseProblem,
  printTerm,
  showExample,
  showProperty,
} from '../../../language/index.js';
import type { ReportedProperty } from '../../../language/result.js';
import { shrink } from '../../../solvers/shrink.js';
import { TOO_LARGE } from '../../../sygus-templates/circuit/gate.js';
import type { Formula } from '../../../sygus-templates/questions.js';
import {
  type SoundProperty,
  type Stop,
  synthesizeAllProperties,
} from '../../orchestrator/synthesize-all.js';
import type { Conclusion } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { prepare } from '../load.js';
import type { PipelineSubject } from '../pipeline.js';
import { Session } from '../solvers/session.js';
import { MinimalConjunction } from './conjunction.js';
import { behaviourWarnings, hiddenBoundWarnings } from './warnings.js';

/** How long a search that has been stopped may still spend on dropping implied properties. */
const TIDYING_MS = 300;

/** How the loop has ended. Its properties are in the conjunction. */
interface LoopEnd {
  readonly stopped?: Stop;
  /** Whether the solvers can still be asked about them. */
  readonly mayGoOn: boolean;
}

export class GrammarSearch implements PipelineSubject<LoopEnd> {
  private readonly session: Session;
  private readonly known: readonly Formula[];
  private readonly conjunction: MinimalConjunction;
  /** The properties that hold beyond the bounds too. */
  private readonly proved = new Set<Formula>();
  private exact?: Promise<boolean | null>;

  static async load(given: ProblemInput, job: JobContext): Promise<GrammarSearch> {
    const { input, problem } = await prepare(given, job, job.seed);
    return new GrammarSearch(job, input, problem);
  }

  /** Searches a problem that is ours, under a limit of effort, and announces nothing. */
  static async quietly(input: ProblemInput, job: JobContext, effort: number): Promise<Conclusion> {
    const search = new GrammarSearch(job, input, parseProblem(input), effort);
    try {
      const [end] = await search.propose();
      const statuses = search.statuses();
      const exact = end.mayGoOn ? await search.isExact() : null;
      return { statuses, bounds: search.session.bounds, exact, stopped: end.stopped, warnings: [] };
    } finally {
      search.close();
    }
  }

  private constructor(
    private readonly job: JobContext,
    private readonly input: ProblemInput,
    private readonly written: ParsedProblem,
    /** Present if the problem is ours, and its properties are only candidates. */
    private readonly effort?: number,
  ) {
    this.session = new Session(job, { input, problem: written }, effort);
    this.known = this.session.problem.known.map(({ term }, known) => ({ term, known }));
    this.conjunction = new MinimalConjunction(this.known, this.session.judge, this.session);
  }

  async propose(): Promise<LoopEnd[]> {
    const { job, session, conjunction } = this;
    for (const [i, formula] of this.known.entries()) {
      const answer = await session.checkSoundness(formula);
      if (answer.kind === 'unknown') return [{ stopped: answer, mayGoOn: false }];
      if (answer.kind === 'found') throw this.unsoundKnown(i, answer.value);
    }
    const isEachBest = this.input.eachBest === true;
    const stopped = await synthesizeAllProperties(
      session,
      this.known,
      async (found) => {
        if (this.effort === undefined) {
          await this.proveByInduction([found]);
          if (found.best) job.announce(this.stated(found));
        }
        await conjunction.add(
          found,
          job.signal.aborted ? AbortSignal.timeout(TIDYING_MS) : undefined,
        );
      },
      // Stronger properties could add nothing to an exact answer, and would read worse.
      async (property) => {
        const entry = conjunction.unfinished(property);
        return entry && (!(await this.isExact()) || isEachBest) ? entry : undefined;
      },
    );
    if (stopped && stopped.cause !== 'gave-up') return [{ stopped, mayGoOn: false }];
    const isExact = await this.isExact();
    const isEnough = isExact && (!isEachBest || conjunction.members.every(({ best }) => best));
    if (isEnough || !stopped) return [{ mayGoOn: true }];
    if (!stopped.isComplete && !isExact) await conjunction.uncoverObvious();
    return [{ stopped, mayGoOn: true }];
  }

  async prove({ stopped, mayGoOn }: LoopEnd): Promise<Conclusion> {
    const { session, conjunction, written } = this;
    const { bounds, goal } = session;
    // Each property may be the lemma that an earlier one lacked.
    if (mayGoOn) await this.proveByInduction(conjunction.members);
    const statuses = this.statuses();
    if (stopped?.reason.includes(TOO_LARGE) && statuses.size === 0) this.refuseIfSketch();
    // Once the conjunction is whole, stronger properties do not change what it accepts.
    const exact = mayGoOn ? await this.isExact() : ((await this.exact) ?? null);
    // Neither of these answers would stand if a negative example had a witness past the bounds.
    const mayMiss = goal ? exact !== null : exact === false;
    const warnings = [
      ...conjunction.warnings,
      ...(mayGoOn ? await behaviourWarnings(session) : []),
      ...(mayMiss ? hiddenBoundWarnings(written, bounds) : []),
    ];
    const formulas = conjunction.members.map(
      (one) => [this.stated(one).smtlib, one.property] as const,
    );
    const search = { session, formulas: new Map(formulas) };
    return {
      statuses,
      bounds,
      exact,
      goal,
      stopped,
      warnings,
      assumptions: written.caveats,
      search,
    };
  }

  close(): void {
    this.session.close();
  }

  private statuses(): Conclusion['statuses'] {
    const properties = this.conjunction.members.map((member) => this.stated(member));
    return new Map(properties.map((one) => [one, { kind: one.soundness }]));
  }

  private async proveByInduction(found: readonly SoundProperty[]): Promise<void> {
    const open = found.map(({ property }) => property).filter((one) => !this.proved.has(one));
    if (!this.session.bounds || open.length === 0 || this.isFiniteTranslation) return;
    for (const property of await this.session.prove(open)) this.proved.add(property);
  }

  /**
   * Whether the problem is a translated program with hidden variables and finitely many examples. What
   * holds of its loops rests on the small ranges of those examples, which induction cannot use.
   */
  private get isFiniteTranslation(): boolean {
    const { input, written } = this;
    const isTranslated = input.translations?.[MAIN] !== undefined;
    return isTranslated && written.hidden.length > 0 && hasFiniteChoices(written);
  }

  private isExact(): Promise<boolean | null> {
    this.exact ??= this.session.isExact(this.conjunction.conjuncts);
    return this.exact;
  }

  /** The search sees only the posed problem. This is the property in the user's terms. */
  private stated({ property, best }: SoundProperty): ReportedProperty {
    const { problem, bounds, goal } = this.session;
    const { term } = original(property);
    return {
      smtlib: printTerm(term),
      text: showProperty(term, problem.primal ?? problem),
      ...(goal && { goal }),
      soundness: bounds && !this.proved.has(property) ? 'bounded' : 'proved',
      best,
    };
  }

  private unsoundKnown(position: number, refutation: Example): ProblemError {
    const { problem, judge } = this.session;
    const { term, place } = problem.known[position];
    const example = showExample(problem, shrink(refutation, term, judge));
    const message = problem.primal
      ? `this known property does not imply the query: it accepts the negative example ${example}`
      : `this known property is false: it rejects the positive example ${example}`;
    return new ProblemError('unsound-known', message, place);
  }

  /** For a problem too large to encode. Its author never saw the translation, so the fault gets a place. */
  private refuseIfSketch(): void {
    const translation = this.input.translations?.[MAIN] as ProblemTranslation | undefined;
    const place = translation?.origins['(query'];
    if (!place) return;
    const size = this.session.bounds?.maxSize;
    const remedy = size ? ` for inputs of size ${size}; try a smaller --max-size` : '';
    const message = `the code that this relation and the grammar call is too large to encode${remedy}`;
    throw new ProblemError('limit', message, place);
  }
}
