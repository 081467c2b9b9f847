import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { unlessAborted } from '../../solvers/abort.js';
import { Attempt, type AttemptEnd } from './attempt.js';
import type { JobRunner } from './runner.js';
import type { JobStore } from './store.js';

/** How long a job that cannot be run here is held, so that it does not come straight back. */
const PASS_MS = 1000;

/** Runs stored jobs on warm runners. A queue gives it at most `concurrency` of them at a time. */
export class Worker {
  readonly concurrency: number;
  /** The one used last is taken first, as it is the warmest. */
  private readonly idle: JobRunner[];
  private becomeIdle = (): void => {};
  private readonly draining = new AbortController();
  private readonly recalled = new AbortController();

  constructor(
    private readonly store: JobStore,
    private readonly runners: readonly JobRunner[],
    private readonly log: Logger,
  ) {
    this.concurrency = runners.length;
    this.idle = [...runners];
    setMaxListeners(0, this.draining.signal, this.recalled.signal);
  }

  /** Whether it has runners, and none of them can start. */
  get isBroken(): boolean {
    return this.concurrency > 0 && this.runners.every((runner) => runner.isBroken);
  }

  /**
   * Never rejects. A job that it could not end is offered again by the service's next sweep. One
   * from a shared queue is left to other workers if no runner starts here, and any other fails.
   */
  async run(id: string, { isShared = false } = {}): Promise<AttemptEnd> {
    const sound = this.idle.findLastIndex(({ isBroken }) => !isBroken);
    const [runner] = this.idle.splice(sound, 1);
    if (!runner) return 'handed-back';
    try {
      if (isShared && !(await unlessAborted(runner.canRun(), this.draining.signal))) {
        await unlessAborted(sleep(PASS_MS), this.draining.signal);
        return 'handed-back';
      }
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
