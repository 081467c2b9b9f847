import { errorFrom, type ParsedProblem, type ProblemInput } from '../language/index.js';
import type { Found, Question } from '../sygus-templates/questions.js';
import { after, CANCELLED, unlessAborted } from './abort.js';
import {
  type CheckerChild,
  type CheckerNotice,
  type CheckerSettings,
  startChecker,
} from './checker-child.js';
import { NONSENSE } from './process/rpc-child.js';
import { DEFAULT_MEMORY_MB } from './process.js';
import type { Answer, Solver } from './solver.js';
import { Wire } from './wire/wire.js';

/** Under `paper` the checker keeps nothing between calls; under `auto` it may be building its tables. */
const FIRST_GRACE_MS = { paper: 1000, auto: 30_000 } as const;

export interface CheckerOptions {
  readonly memoryMb?: number;
  /** How long the child may at first go on with a call that nobody waits for. */
  readonly graceMs?: number;
  /** The child's program, if not the bundled checker. */
  readonly script?: string;
  /** A first child, started before this module was loaded. */
  readonly child?: CheckerChild;
}

export interface CheckerJob extends Solver {
  /** Frees the process for another job. So does the next `open`. */
  end(): void;
}

interface Job {
  readonly opening: CheckerNotice;
  readonly wire: Wire;
  /** The child that knows of this job. */
  child?: CheckerChild;
  graceMs: number;
  /** Settles when the child is done with the last call, or has been replaced. */
  idle: Promise<unknown>;
}

/** The bundled checker in a child process, which stays warm from one job to the next. */
export class CheckerProcess {
  private child: CheckerChild;
  private warmed?: CheckerChild;
  private job?: Job;
  private isClosed = false;

  constructor(private readonly options: CheckerOptions = {}) {
    this.child = options.child ?? startChecker(options.script, options.memoryMb);
  }

  /** Settles once the child has started, or has failed to. */
  ready(): Promise<unknown> {
    return this.child.ready;
  }

  /** Has a new child do a small job while it waits for its first, which then runs faster. */
  warmUp(): void {
    if (this.child !== this.warmed && !this.job) this.child.notify({ kind: 'warm-up' });
    this.warmed = this.child;
  }

  /** `problem` is the caller's reading of `input`: questions and answers are made of its rules. */
  open(input: ProblemInput, settings: CheckerSettings, problem: ParsedProblem): CheckerJob {
    if (this.isClosed) throw new Error('the checker is closed');
    if (this.job) this.end(this.job);
    const job: Job = {
      opening: { kind: 'open', input, settings },
      wire: new Wire(problem),
      graceMs: this.options.graceMs ?? FIRST_GRACE_MS[settings.engine],
      idle: Promise.resolve(),
    };
    this.job = job;
    return {
      name: 'checker',
      ready: () => this.ready(),
      ask: (question, signal) => this.ask(job, question, signal),
      end: () => this.end(job),
    };
  }

  /** Kills the child at once. The promise need not be awaited. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.job = undefined;
    this.child.kill(CANCELLED);
    await this.child.ended;
  }

  private async ask<Q extends Question>(
    job: Job,
    question: Q,
    signal: AbortSignal,
  ): Promise<Answer<Found<Q>>> {
    while (this.job === job && !signal.aborted && this.child.isBusy) {
      await unlessAborted(job.idle, signal);
    }
    if (this.job !== job || signal.aborted) return CANCELLED;
    if (this.child.death) this.replaceChild();
    const { child } = this;
    if (job.child !== child) child.notify(job.opening);
    job.child = child;
    const replied = child.ask(job.wire.encodeQuestion(question));
    job.idle = replied;

    const reply = await unlessAborted(replied, signal);
    if (!reply) {
      this.allowGrace(job, replied);
      return CANCELLED;
    }
    child.requireStarted();
    if (reply === child.death) return child.death;
    if ('error' in reply) throw errorFrom(reply.error);
    try {
      return job.wire.decodeAnswer(question, 'answer' in reply && reply.answer);
    } catch {
      child.kill(NONSENSE);
      return NONSENSE;
    }
  }

  /**
   * A child cannot be interrupted, and a new one must fill its pools again. So it may finish an
   * abandoned call, and gets twice as long each time that it has to be replaced.
   */
  private async allowGrace(job: Job, replied: Promise<unknown>): Promise<void> {
    await job.child?.ready;
    const timer = after(job.graceMs, () => {
      job.graceMs *= 2;
      if (this.job === job) this.replaceChild();
    });
    await replied;
    clearTimeout(timer);
  }

  private end(job: Job): void {
    if (this.job !== job) return;
    this.job = undefined;
    // WebAssembly never returns memory, so one job's peak would count against the next one's limit.
    const isBloated = this.child.residentMb() > (this.options.memoryMb ?? DEFAULT_MEMORY_MB) / 2;
    if (this.child.isBusy || this.child.death || isBloated) this.replaceChild();
    else this.child.notify({ kind: 'end' });
  }

  private replaceChild(): void {
    this.child.kill(CANCELLED);
    this.child = startChecker(this.options.script, this.options.memoryMb);
  }
}
