import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { after } from '../../solvers/abort.js';
import type { Job, JobRequest } from './job.js';
import { LocalQueue } from './local-queue.js';
import { Metrics } from './metrics.js';
import type { JobQueue } from './queue.js';
import { JobRunner } from './runner.js';
import { type Storage, StorageError } from './storage.js';
import { JobStore } from './store.js';
import { Worker } from './worker.js';

/** Times are in seconds. */
export interface ServiceSettings {
  /** Where jobs are kept: the URL of a Redis, or else a folder for SQLite. */
  readonly redis?: string;
  readonly data: string;
  readonly concurrency: number;
  readonly maxMemory: number;
  readonly lease: number;
  readonly drain: number;
  /** Without it this process deletes nothing. */
  readonly retention?: number;
  /** The runners' program, if not the real one. */
  readonly script?: string;
}

const LONGEST_SWEEP_SECONDS = 30;
/** The time until the next sweep, once a job is known to be missing from the queue. */
const REPAIR_SECONDS = 1;
/** How long recalled jobs get to be handed back. It takes longer only if the store is down. */
const RECALL_MS = 3000;

/** A store, a queue and this process's worker, joined. */
export class JobService {
  private sweeper?: { readonly due: number; readonly timer: NodeJS.Timeout };
  isDraining = false;

  private constructor(
    readonly store: JobStore,
    readonly metrics: Metrics,
    private readonly queue: JobQueue,
    private readonly worker: Worker,
    private readonly settings: ServiceSettings,
    private readonly log: Logger,
  ) {}

  /** Rejects with `StorageError`. Only the libraries of the chosen store are loaded. */
  static async open(settings: ServiceSettings, log: Logger): Promise<JobService> {
    const { redis, concurrency, maxMemory, script, lease } = settings;
    const storage: Storage = redis
      ? await (await import('./redis-storage.js')).RedisStorage.open(redis, log)
      : new (await import('./sqlite-storage.js')).SqliteStorage(settings.data);
    const metrics = new Metrics(storage);
    const store = new JobStore(storage, (job) => {
      const { id, state, result, error, attempts } = job;
      metrics.countEnd(job);
      log.info(
        { job: id, state, status: result?.status, code: error?.code, attempts },
        'job ended',
      );
    });
    const runners = Array.from(
      { length: concurrency },
      () => new JobRunner(log, maxMemory, script),
    );
    const worker = new Worker(store, runners, log);
    try {
      const queue = redis
        ? await (await import('./redis-queue.js')).RedisQueue.open(redis, {
            worker,
            leaseSeconds: lease,
            log,
          })
        : new LocalQueue(worker);
      return new JobService(store, metrics, queue, worker, settings, log);
    } catch (error) {
      await Promise.all([worker.close(), storage.close()]);
      throw error;
    }
  }

  /** Whether this process is meant to run jobs, and cannot. */
  get hasNoRunner(): boolean {
    return this.worker.isBroken;
  }

  /** Begins to run jobs. A process that fails before this has used up no job's attempts. */
  async start(): Promise<void> {
    this.queue.start();
    await this.sweep();
  }

  /**
   * Offers every unfinished job to the queue, and deletes the expired ones: now, and from time to
   * time. The first resumes the work after a restart, and repairs any delivery that was lost.
   */
  private async sweep(): Promise<void> {
    const { retention } = this.settings;
    try {
      await this.queue.add(await this.store.storage.unfinished());
      if (retention !== undefined) await this.store.expire(Date.now() - retention * 1000);
    } catch (error) {
      if (!this.isDraining) this.log.warn(`a sweep failed: ${(error as Error).message}`);
    }
    this.sweepWithin(Math.min(LONGEST_SWEEP_SECONDS, Math.max(1, retention ?? Infinity)));
  }

  private sweepWithin(seconds: number): void {
    const due = performance.now() + seconds * 1000;
    if (this.isDraining || (this.sweeper && this.sweeper.due <= due)) return;
    clearTimeout(this.sweeper?.timer);
    const timer = after(seconds * 1000, () => {
      this.sweeper = undefined;
      this.sweep();
    });
    this.sweeper = { due, timer: timer.unref() };
  }

  /** The job, which is stored by now, or nothing if the queue is full. */
  async submit(request: JobRequest, maxQueued: number): Promise<Job | undefined> {
    const job = await this.store.create(request, maxQueued);
    if (job) await this.queue.add([job.id]).catch(this.tolerate);
    return job;
  }

  async cancel(id: string): Promise<Job | undefined> {
    const job = await this.store.cancel(id);
    if (job) await this.queue.remove(id).catch(this.tolerate);
    return job;
  }

  /** A job that is running stops, because its attempt sees it go. */
  async delete(id: string): Promise<void> {
    await this.store.storage.delete(id);
    await this.queue.remove(id).catch(this.tolerate);
  }

  /** Starts no more jobs. Those that do not end in the time allowed go back in the queue. */
  async drain(): Promise<void> {
    this.isDraining = true;
    clearTimeout(this.sweeper?.timer);
    this.worker.drain();
    const closed = this.queue.close().catch(this.tolerate);
    const closedWithin = (ms: number) => Promise.race([closed, sleep(ms, null, { ref: false })]);
    // A queue that has lost Redis may never close, which is no reason to wait once the jobs are over.
    await Promise.race([closedWithin(this.settings.drain * 1000), this.worker.whenIdle()]);
    this.worker.recall();
    await closedWithin(RECALL_MS);
    await this.worker.close();
  }

  /** Follows `drain`, once nothing reads the store any more. */
  async close(): Promise<void> {
    await this.store.storage.close().catch((error) => {
      if (!(error instanceof StorageError)) throw error;
      this.log.warn(error.message);
    });
  }

  /** The store is the truth: the next sweep adds a missing id, and a worker skips a stale one. */
  private readonly tolerate = ({ message }: Error): void => {
    this.log.warn(`the queue failed: ${message}`);
    this.sweepWithin(REPAIR_SECONDS);
  };
}
