import { type Asker, CodeProcess } from '../../code/reader/process.js';
import type { EmitForm } from '../../language/index.js';
import type { PartialReason, ReportedProperty, SolveEvent, Stats } from '../../language/result.js';
import { after } from '../../solvers/abort.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import type { DumpFolder } from '../../solvers/dump/dump.js';
import type { Engine, Unknown } from '../../solvers/solver.js';

const PROGRESS_INTERVAL_MS = 100;
const READING = 'runCode';

export interface SolveOptions {
  readonly engine?: Engine;
  readonly seed?: number;
  readonly timeoutSeconds?: number;
  readonly callTimeoutSeconds?: number;
  /**
   * Limits the work by counting it, so that the answer is the same on any machine under any load.
   * 1 is about a second for a question and four for the job. Only the bundled checker then runs.
   */
  readonly effort?: number;
  /** The cap on each cvc5 process, and on a checker that the job starts itself. */
  readonly memoryMb?: number;
  /** A folder for the text of each call. */
  readonly dumpQueries?: string;
  /** A form to give the problem or its answer in, as the result's `emitted`. */
  readonly emit?: EmitForm;
  /** Whether the answer is to have a `certificate`. */
  readonly certificate?: boolean;
  /** For a class: only its invariants and laws. */
  readonly withoutMethods?: boolean;
  /** Stops the search; what has been found is the result. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: SolveEvent) => void;
  /** A warm checker to use. Without one, the job starts and stops its own. */
  readonly checker?: CheckerProcess;
  /** The same for the process that reads code. */
  readonly reader?: CodeProcess;
}

/** What the stages of one job share: its clock, its statistics and its child processes. */
export class JobContext implements Asker {
  readonly seed: number;
  /** Aborts at a cancel, and at the deadline. */
  readonly signal: AbortSignal;
  readonly checker: CheckerProcess;
  /** For each problem that was put to the solvers: by solver, the races that it has won. */
  readonly wins: Readonly<Record<string, number>>[] = [];
  readonly reader: CodeProcess;
  readonly dumpFolder?: DumpFolder;
  private readonly start = performance.now();
  private readonly deadline = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private readonly tallies = new Map<string, { calls: number; seconds: number }>();
  private properties = 0;
  private quietUntil = 0;

  constructor(readonly options: SolveOptions) {
    const { seed = 0, timeoutSeconds, memoryMb, signal, dumpQueries } = options;
    if (timeoutSeconds !== undefined)
      this.timer = after(timeoutSeconds * 1000, () => this.deadline.abort());
    if (dumpQueries) this.dumpFolder = { path: dumpQueries, calls: 0 };
    this.seed = seed;
    this.signal = AbortSignal.any([this.deadline.signal, ...(signal ? [signal] : [])]);
    this.checker = options.checker ?? new CheckerProcess({ memoryMb });
    this.reader = options.reader ?? new CodeProcess(memoryMb);
  }

  get stats(): Stats {
    const spent = [...this.tallies].map(([step, { calls, seconds }]) => [
      step,
      { calls, seconds: rounded(seconds) },
    ]);
    const wins: Record<string, number> = {};
    for (const [name, count] of this.wins.flatMap((race) => Object.entries(race)))
      wins[name] = (wins[name] ?? 0) + count;
    return { seconds: this.seconds, primitives: Object.fromEntries(spent), wins };
  }

  /** For a job inside this one: the same children, and the time that is left. */
  get nestedOptions(): SolveOptions {
    const { options, reader, checker } = this;
    const timeoutSeconds =
      options.timeoutSeconds && Math.max(0, options.timeoutSeconds - this.seconds);
    return { ...options, timeoutSeconds, reader, checker, certificate: false };
  }

  /** Why `signal` has aborted, if it has. */
  get abortReason(): 'cancelled' | 'timeout' | undefined {
    if (this.options.signal?.aborted) return 'cancelled';
    return this.signal.aborted ? 'timeout' : undefined;
  }

  /** Asks the process that reads code. */
  readonly ask: Asker['ask'] = (name, ...args) =>
    this.timed(READING, () => this.reader.ask(this.signal, name, ...args));

  /** For what follows the search, such as writing its answer. Only a cancel stops that. */
  get unhurried(): Asker {
    const { signal } = this.options;
    return {
      ask: (name, ...args) => this.reader.ask(signal?.aborted ? undefined : signal, name, ...args),
    };
  }

  /** From now on the statistics list this step. */
  tallyOf(step: string): { calls: number; seconds: number } {
    const tally = this.tallies.get(step) ?? { calls: 0, seconds: 0 };
    this.tallies.set(step, tally);
    return tally;
  }

  /** Counts one call of a step, and tells of the progress. */
  async timed<Value>(step: string, call: () => Promise<Value>): Promise<Value> {
    const [start, tally] = [performance.now(), this.tallyOf(step)];
    tally.calls++;
    // The solvers are asked thousands of times a second, and the reader seldom.
    if (step === READING || start >= this.quietUntil) {
      this.quietUntil = step === READING ? 0 : start + PROGRESS_INTERVAL_MS;
      const calls = [...this.tallies.values()].reduce((sum, one) => sum + one.calls, 0);
      const data = { step, calls, properties: this.properties, seconds: this.seconds };
      this.options.onEvent?.({ type: 'progress', data });
    }
    try {
      return await call();
    } finally {
      tally.seconds += (performance.now() - start) / 1000;
    }
  }

  announce(property: ReportedProperty): void {
    this.properties++;
    this.options.onEvent?.({ type: 'property', data: property });
  }

  reasonFor({ cause }: Unknown): PartialReason {
    if (cause === 'cancelled' && this.deadline.signal.aborted) return 'timeout';
    return cause === 'gave-up' ? 'unknown' : cause;
  }

  async end(): Promise<void> {
    const { reader, checker } = this.options;
    clearTimeout(this.timer);
    reader?.rest();
    await Promise.all([!reader && this.reader.close(), !checker && this.checker.close()]);
  }

  private get seconds(): number {
    return rounded((performance.now() - this.start) / 1000);
  }
}

function rounded(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
