import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReportedProperty } from '../../language/result.js';
import { untilEnded } from './follow.js';
import {
  hasEnded,
  type Job,
  type JobEvent,
  type JobOutcome,
  type JobRequest,
  lastEvent,
  type NumberedEvent,
  outcomeOf,
} from './job.js';
import { partialResult } from './partial-result.js';
import type { Storage } from './storage.js';

/** How long a job's holder gets to end it after a cancel. One that takes longer may be dead. */
const CANCEL_TIMEOUT_MS = 800;
const EXPIRY_BATCH = 100;
/** A runner thins its progress, so a job has few. */
const ALL_EVENTS = 2 ** 31;

interface Change {
  readonly fields?: Partial<Job>;
  readonly event?: JobEvent;
}

/**
 * The life of a job, on any storage. Two rules make its events exactly-once: an ended job never
 * changes, and a running one takes writes only from its latest holder. Every write may be
 * repeated, as it must be when an outage leaves it unclear whether the first took effect.
 */
export class JobStore {
  constructor(
    readonly storage: Storage,
    /** Called in the one process that ends a job. */
    private readonly onEnd: (job: Job) => void = () => {},
  ) {}

  /** A queued job under an id that cannot be guessed, or nothing if the queue is full. */
  async create(request: JobRequest, maxQueued: number): Promise<Job | undefined> {
    const job: Job = {
      id: randomUUID(),
      kind: request.property === undefined ? 'search' : 'check',
      state: 'queued',
      createdAt: new Date().toISOString(),
      lastEventId: 0,
      revision: 1,
      attempts: 0,
    };
    return (await this.storage.insert(job, request, maxQueued)) ? job : undefined;
  }

  /** Takes a job, from its present holder if it has one. Gives nothing if it has ended or gone. */
  async claim(id: string, holder: string): Promise<Job | undefined> {
    const job = await this.update(id, ({ holder: present, attempts }) =>
      present === holder
        ? undefined
        : { fields: { state: 'running', holder, attempts: attempts + 1 } },
    );
    return job?.holder === holder ? job : undefined;
  }

  /** Puts a job back in the queue, as if this attempt had not begun. Its events stay. */
  async release(id: string, holder: string): Promise<void> {
    await this.update(id, (job) =>
      job.holder === holder
        ? { fields: { state: 'queued', holder: undefined, attempts: job.attempts - 1 } }
        : undefined,
    );
  }

  /** The holder numbers its events, which is how a repeated write is recognised. */
  async append(id: string, holder: string, event: NumberedEvent): Promise<void> {
    await this.update(id, (job) =>
      job.holder === holder && job.lastEventId < event.id ? { event } : undefined,
    );
  }

  async finish(id: string, holder: string, outcome: JobOutcome): Promise<void> {
    await this.update(id, (job) => (job.holder === holder ? ending(outcome) : undefined));
  }

  /** Gives the job once it has ended, with what it had found. */
  async cancel(id: string): Promise<Job | undefined> {
    const job = await this.update(id, () => ({ fields: { isCancelling: true } }));
    if (job?.state === 'running') {
      await untilEnded(this.storage, id, AbortSignal.timeout(CANCEL_TIMEOUT_MS));
    }
    return this.update(id, async () => {
      const request = await this.storage.request(id);
      const found = await this.properties(id);
      return request && ending(outcomeOf(partialResult(request, 'cancelled', found)));
    });
  }

  /** Those that the job's events have announced. */
  async properties(id: string): Promise<ReportedProperty[]> {
    const events = await this.storage.events(id, 0, ALL_EVENTS);
    return events.flatMap((event) => (event.type === 'property' ? [event.data] : []));
  }

  /** Deletes the jobs that ended before a time in milliseconds. */
  async expire(time: number): Promise<void> {
    for (;;) {
      const ids = await this.storage.endedBefore(time, EXPIRY_BATCH);
      for (const id of ids) await this.storage.delete(id).then(nextTurn);
      if (ids.length < EXPIRY_BATCH) return;
    }
  }

  /** Decides again whenever another writer got in first. Gives the job as it then is. */
  private async update(
    id: string,
    decide: (job: Job) => Change | undefined | Promise<Change | undefined>,
  ): Promise<Job | undefined> {
    for (;;) {
      const job = await this.storage.get(id);
      const change = job && !hasEnded(job) && (await decide(job));
      if (!change) return job;
      const lastEventId = job.lastEventId + (change.event ? 1 : 0);
      const next = { ...job, ...change.fields, lastEventId, revision: job.revision + 1 };
      const event = change.event && { ...change.event, id: lastEventId };
      if (!(await this.storage.replace(next, event))) continue;
      if (hasEnded(next)) this.onEnd(next);
      return next;
    }
  }
}

/** The outcome and its event are one write, so that no reader sees only one of them. */
function ending(outcome: JobOutcome): Change {
  const fields = { ...outcome, holder: undefined, endedAt: new Date().toISOString() };
  return { fields, event: lastEvent(outcome) };
}
