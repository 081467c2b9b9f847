import type { Assignment } from '../../code/analysis/draft.js';
import type { ProblemInput } from '../../language/index.js';
import { after } from '../../solvers/abort.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import type { Unknown } from '../../solvers/solver.js';
import type { PartialReason, Stats } from '../result.js';
import { rounded, type SolveOptions } from '../solve/session.js';
import type { Questions } from './main.js';
import { type Asker, CodeProcess, Interruption } from './process.js';

/** The clock and the processes of a job that may take several sessions, and read code between them. */
export class Job implements Asker {
  /** For each session. The deadline is in the signal. */
  readonly options: SolveOptions & { readonly signal: AbortSignal };
  private readonly start = performance.now();
  private readonly deadline = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private readonly reader: CodeProcess;
  private readonly primitives: Record<string, { calls: number; seconds: number }> = {};
  private readonly wins: Record<string, number> = {};

  private constructor(private readonly given: SolveOptions) {
    const { timeoutSeconds, memoryMb, signal, reader = new CodeProcess(memoryMb) } = given;
    if (timeoutSeconds !== undefined)
      this.timer = after(timeoutSeconds * 1000, () => this.deadline.abort());
    this.reader = reader;
    this.options = {
      ...given,
      timeoutSeconds: undefined,
      signal: AbortSignal.any([this.deadline.signal, ...(signal ? [signal] : [])]),
      checker: given.checker ?? new CheckerProcess({ memoryMb }),
      reader,
    };
  }

  /** Does the work, and then leaves nothing running that it started. */
  static async run<Outcome>(
    options: SolveOptions,
    work: (job: Job) => Promise<Outcome>,
  ): Promise<Outcome> {
    const job = new Job(options);
    try {
      return await work(job);
    } finally {
      await job.end();
    }
  }

  get seconds(): number {
    return rounded((performance.now() - this.start) / 1000);
  }

  get stats(): Stats {
    return { seconds: this.seconds, primitives: this.primitives, wins: this.wins };
  }

  /** Asks the process that reads code. */
  async ask<Name extends keyof Questions>(
    name: Name,
    ...args: Parameters<Questions[Name]>
  ): Promise<Awaited<ReturnType<Questions[Name]>>> {
    const before = this.seconds;
    this.announce('runCode');
    try {
      return await this.reader.ask(this.options.signal, name, ...args);
    } finally {
      this.count({
        primitives: { runCode: { calls: 1, seconds: this.seconds - before } },
        wins: {},
      });
    }
  }

  /** For what follows the search, such as writing its answer. Only a cancel stops that. */
  get unhurried(): Asker {
    const { signal } = this.given;
    return {
      ask: (name, ...args) => this.reader.ask(signal?.aborted ? undefined : signal, name, ...args),
    };
  }

  /** For `catch`: gives an interruption as a value, and throws anything else. */
  interrupted(error: unknown): Interruption {
    if (error instanceof Interruption) return error;
    throw error;
  }

  announce(step: string): void {
    const calls = Object.values(this.primitives).reduce((sum, one) => sum + one.calls, 0);
    this.given.onEvent?.({
      type: 'progress',
      data: { step, calls, properties: 0, seconds: this.seconds },
    });
  }

  count({ primitives, wins }: Omit<Stats, 'seconds'>): void {
    for (const [step, { calls, seconds }] of Object.entries(primitives)) {
      const before = this.primitives[step] ?? { calls: 0, seconds: 0 };
      this.primitives[step] = {
        calls: before.calls + calls,
        seconds: rounded(before.seconds + seconds),
      };
    }
    for (const [solver, count] of Object.entries(wins))
      this.wins[solver] = (this.wins[solver] ?? 0) + count;
  }

  reasonFor({ cause }: Unknown): PartialReason {
    if (cause === 'cancelled' && this.deadline.signal.aborted) return 'timeout';
    return cause === 'gave-up' ? 'unknown' : cause;
  }

  private async end(): Promise<void> {
    clearTimeout(this.timer);
    if (this.given.reader) this.reader.rest();
    await Promise.all([
      !this.given.reader && this.reader.close(),
      !this.given.checker && this.options.checker?.close(),
    ]);
  }
}

/** An operator's `--no-run` holds for every job of the process, whatever its own options say. */
export function assignmentOf(input: ProblemInput, seed = 0): Assignment {
  const isOff = input.run === false || !/^(|0|false|no)$/i.test(process.env.TIGHTSPEC_NO_RUN ?? '');
  return { input: { ...input, run: isOff ? false : undefined }, seed };
}
