import type { Logger } from 'pino';
import { type JobRequest, type Outcome, outcomeOf, salvagedResult } from './job.js';
import type { JobQueue } from './queue.js';
import type { Runner } from './runner.js';
import type { JobStore } from './store.js';

interface Unfinished {
  readonly controller: AbortController;
  readonly ended: Promise<void>;
}

/** Runs jobs on this machine's runners, first come, first served. */
export class LocalQueue implements JobQueue {
  private readonly unfinished = new Map<string, Unfinished>();
  /** The last to finish is the first to be used again: its code is the warmest. */
  private readonly idle: Runner[];
  private readonly waiting = new Set<(runner: Runner) => void>();
  private isClosed = false;

  constructor(
    private readonly store: JobStore,
    private readonly runners: readonly Runner[],
    private readonly log: Logger,
  ) {
    this.idle = [...runners];
  }

  async add(id: string, request: JobRequest): Promise<void> {
    const controller = new AbortController();
    if (this.isClosed) controller.abort();
    const ended = this.run(id, request, controller.signal)
      .then((outcome) => this.finish(id, outcome))
      .catch((err) => this.log.error({ job: id, err }, 'the job could not be recorded'))
      .finally(() => this.unfinished.delete(id));
    this.unfinished.set(id, { controller, ended });
  }

  async cancel(id: string): Promise<void> {
    const job = this.unfinished.get(id);
    job?.controller.abort();
    await job?.ended;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.unfinished.keys()].map((id) => this.cancel(id)));
    await Promise.all(this.runners.map((runner) => runner.close()));
  }

  private async run(id: string, request: JobRequest, signal: AbortSignal): Promise<Outcome> {
    const runner = await this.acquire(signal);
    if (!runner) return outcomeOf(salvagedResult(request, 'cancelled'));
    try {
      await this.store.start(id);
      // One write at a time keeps the events in order, whatever the store.
      let written = Promise.resolve();
      const outcome = await runner.run(request, signal, (event) => {
        written = written
          .then(() => this.store.append(id, event))
          .catch((err) => this.log.error({ job: id, err }, 'an event could not be recorded'));
      });
      await written;
      return outcome;
    } finally {
      this.release(runner);
    }
  }

  private async finish(id: string, outcome: Outcome): Promise<void> {
    await this.store.finish(id, outcome);
    const { state, result } = outcome;
    const error = outcome.state === 'failed' ? outcome.error : undefined;
    const seconds = result?.stats.seconds;
    this.log.info({ job: id, state, status: result?.status, seconds, error }, 'job ended');
  }

  /** The next free runner, or none if the job is cancelled first. */
  private async acquire(signal: AbortSignal): Promise<Runner | undefined> {
    if (signal.aborted) return undefined;
    if (this.idle.length > 0) return this.idle.pop();
    return new Promise((resolve) => {
      this.waiting.add(resolve);
      signal.addEventListener('abort', () => {
        this.waiting.delete(resolve);
        resolve(undefined);
      });
    });
  }

  private release(runner: Runner): void {
    const [next] = this.waiting;
    if (!next) {
      this.idle.push(runner);
      return;
    }
    this.waiting.delete(next);
    next(runner);
  }
}
