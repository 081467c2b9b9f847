import { randomUUID } from 'node:crypto';
import type { ReportedProperty, SolveEvent } from '../../language/result.js';
import { watch } from './follow.js';
import { type Job, type JobOutcome, type JobRequest, outcomeOf } from './job.js';
import { isSame, partialResult, withProperties } from './partial-result.js';
import type { JobRunner } from './runner.js';
import { withRetries } from './storage.js';
import type { JobStore } from './store.js';

/** A job that takes its worker down with it must not take down every worker, for ever. */
export const MAX_ATTEMPTS = 5;

const ABANDONED = {
  code: 'abandoned',
  message: `the job was started ${MAX_ATTEMPTS} times, and each time its worker was lost`,
};

/** `over`: the job has ended, or is another attempt's. `handed-back`: it has yet to be run. */
export type AttemptEnd = 'over' | 'handed-back';

/**
 * One run of a job, from the start. An earlier run may have announced properties, and this one may
 * find others. Each is sound and best whichever run found it, so all stand, and none is repeated.
 */
export class Attempt {
  private readonly holder = randomUUID();
  private announced: ReportedProperty[] = [];
  /** Announced by earlier runs and not found by this one, whose result thus ignores them. */
  private inherited: ReportedProperty[] = [];
  private lastEventId = 0;
  private written: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: JobStore,
    private readonly id: string,
    /** Aborts when the worker is told to stop. */
    private readonly drain: AbortSignal,
    /** Aborts when it can wait no longer. */
    private readonly recall: AbortSignal,
  ) {}

  async run(runner: JobRunner): Promise<AttemptEnd> {
    const { store, id, holder, recall } = this;
    const start = await withRetries(() => this.claim(), recall);
    if (!start) return recall.aborted ? 'handed-back' : 'over';
    const outcome =
      this.refusal(start.job, start.request) ?? (await this.solve(runner, start.request));
    await this.written;
    if (!outcome) {
      await withRetries(() => store.release(id, holder), recall);
      return 'handed-back';
    }
    const whole = outcome.result
      ? { ...outcome, result: withProperties(this.inherited, outcome.result) }
      : outcome;
    await withRetries(() => store.finish(id, holder, whole), recall);
    return 'over';
  }

  private async claim(): Promise<{ job: Job; request: JobRequest } | undefined> {
    const job = await this.store.claim(this.id, this.holder);
    const request = job && (await this.store.storage.request(this.id));
    if (!job || !request) return undefined;
    this.lastEventId = job.lastEventId;
    this.inherited = job.lastEventId > 0 ? await this.store.properties(this.id) : [];
    this.announced = [...this.inherited];
    return { job, request };
  }

  private refusal({ isCancelling, attempts }: Job, request: JobRequest): JobOutcome | undefined {
    if (isCancelling) return outcomeOf(partialResult(request, 'cancelled'));
    if (attempts <= MAX_ATTEMPTS) return undefined;
    return { state: 'failed', error: ABANDONED, result: partialResult(request, 'unknown') };
  }

  /** Gives nothing if the worker was recalled before the job could end. */
  private async solve(runner: JobRunner, request: JobRequest): Promise<JobOutcome | undefined> {
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    if (this.recall.aborted) return undefined;
    this.recall.addEventListener('abort', abort);
    const running = runner.run(request, stop.signal, (event) => this.record(event)).finally(abort);
    try {
      await this.whileWanted(stop.signal);
    } finally {
      abort();
      this.recall.removeEventListener('abort', abort);
      await running;
    }
    const outcome = await running;
    // A supervisor may signal the solvers along with the worker, and that is not the job's fault.
    const isCutShort = this.drain.aborted && outcome.result?.reason === 'unknown';
    return this.recall.aborted || isCutShort ? undefined : outcome;
  }

  /** Resolves when the job is cancelled, deleted, or taken by another attempt. */
  private async whileWanted(signal: AbortSignal): Promise<void> {
    for await (const job of watch(this.store.storage, this.id, signal)) {
      if (job.isCancelling || job.holder !== this.holder) return;
    }
  }

  private record(event: SolveEvent): void {
    if (event.type === 'progress') {
      this.append({ ...event, data: { ...event.data, properties: this.announced.length } });
      return;
    }
    // They come last, so only the result of the attempt that ends the job has to agree with them.
    if (event.type === 'tested') {
      this.append(event);
      return;
    }
    this.inherited = this.inherited.filter((other) => !isSame(other, event.data));
    if (this.announced.some((other) => isSame(other, event.data))) return;
    this.announced.push(event.data);
    this.append(event);
  }

  private append(event: SolveEvent): void {
    const numbered = { ...event, id: ++this.lastEventId };
    const write = () => this.store.append(this.id, this.holder, numbered);
    this.written = this.written.then(() => withRetries(write, this.recall));
    // `run` awaits it, but only later.
    this.written.catch(() => {});
  }
}
