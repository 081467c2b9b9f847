import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import { Attempt, type Parting } from './attempt.js';
import type { Runner } from './runner.js';
import type { JobStore } from './store.js';

/** Runs stored jobs on warm runners. A queue gives it at most `concurrency` of them at a time. */
export class Worker {
  readonly concurrency: number;
  /** The one used last is taken first, as it is the warmest. */
  private readonly idle: Runner[];
  private becomeIdle = (): void => {};
  private readonly draining = new AbortController();
  private readonly recalled = new AbortController();

  constructor(
    private readonly store: JobStore,
    private readonly runners: readonly Runner[],
    private readonly log: Logger,
  ) {
    this.concurrency = runners.length;
    this.idle = [...runners];
    setMaxListeners(0, this.recalled.signal);
  }

  /** Never rejects. A job that it could not end is offered again by the service's next sweep. */
  async run(id: string): Promise<Parting> {
    const runner = this.idle.pop();
    if (!runner) return 'handed-back';
    try {
      return await new Attempt(this.store, id, this.draining.signal, this.recalled.signal).run(
        runner,
      );
    } catch (err) {
      this.log.error({ job: id, err }, 'an attempt failed');
      return 'over';
    } finally {
      this.idle.push(runner);
      if (this.idle.length === this.concurrency) this.becomeIdle();
    }
  }

  /** Settles once no job is running. */
  whenIdle(): Promise<void> {
    return new Promise((resolve) => {
      this.becomeIdle = resolve;
      if (this.idle.length === this.concurrency) resolve();
    });
  }

  /** Notes that the process has been told to stop. */
  drain(): void {
    this.draining.abort();
  }

  /** Stops the running jobs, and puts them back in the queue. */
  recall(): void {
    this.recalled.abort();
  }

  async close(): Promise<void> {
    await Promise.all(this.runners.map((runner) => runner.close()));
  }
}
