import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { SolveEvent } from '../result.js';
import {
  hasEnded,
  type Job,
  type JobEvent,
  lastEvent,
  type NumberedEvent,
  type Outcome,
} from './job.js';
import type { JobPage, JobStore } from './store.js';

interface Entry {
  /** Counts jobs from 1, so a cursor stays valid while jobs come and go. */
  readonly position: number;
  readonly events: NumberedEvent[];
  job: Job;
}

/** Keeps jobs for the life of the process. Nothing is ever rerun, so it keeps no requests. */
export class MemoryStore implements JobStore {
  private readonly entries = new Map<string, Entry>();
  /** Emits a job's id when the job changes. */
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private created = 0;

  async create(): Promise<Job> {
    const createdAt = new Date().toISOString();
    const job: Job = { id: randomUUID(), state: 'queued', createdAt, lastEventId: 0 };
    this.entries.set(job.id, { position: ++this.created, events: [], job });
    return job;
  }

  async start(id: string): Promise<void> {
    this.update(id, { state: 'running' });
  }

  async append(id: string, event: SolveEvent): Promise<void> {
    this.update(id, {}, event);
  }

  async finish(id: string, outcome: Outcome): Promise<void> {
    this.update(id, outcome, lastEvent(outcome));
  }

  async delete(id: string): Promise<boolean> {
    const existed = this.entries.delete(id);
    if (existed) this.changes.emit(id);
    return existed;
  }

  async get(id: string): Promise<Job | undefined> {
    return this.entries.get(id)?.job;
  }

  async list(limit: number, cursor = Number.POSITIVE_INFINITY): Promise<JobPage> {
    const older = [...this.entries.values()].filter(({ position }) => position < cursor).reverse();
    return {
      jobs: older
        .slice(0, limit)
        .map(({ job: { id, state, createdAt } }) => ({ id, state, createdAt })),
      next: older.length > limit ? older[limit - 1].position : null,
    };
  }

  async *follow(id: string, after: number, signal: AbortSignal): AsyncIterable<NumberedEvent> {
    let seen = after;
    while (!signal.aborted) {
      const entry = this.entries.get(id);
      if (!entry) return;
      if (seen < entry.events.length) yield entry.events[seen++];
      else if (hasEnded(entry.job)) return;
      // Only an abort rejects, and the loop's condition sees that.
      else await once(this.changes, id, { signal }).catch(() => {});
    }
  }

  private update(id: string, change: Partial<Job>, event?: JobEvent): void {
    const entry = this.entries.get(id);
    if (!entry || hasEnded(entry.job)) return;
    if (event) entry.events.push({ ...event, id: entry.events.length + 1 });
    entry.job = { ...entry.job, ...change, lastEventId: entry.events.length };
    this.changes.emit(id);
  }
}
