import type { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, JobRequest, JobSummary, NumberedEvent } from './job.js';

/** The version of what is stored. Every later release must still open version 1. */
export const SCHEMA_VERSION = 1;

export interface JobPage {
  /** Newest first. */
  readonly jobs: readonly JobSummary[];
  /** The cursor of the next page, if there is one. */
  readonly next: number | null;
}

/**
 * Keeps records, and knows none of a job's rules: those are in `JobStore`. Each write is atomic,
 * and durable when it resolves. A call that rejects with `StorageError` may have taken effect.
 */
export interface Storage {
  /** Emits a job's id soon after any process has changed it. May miss a change in an outage. */
  readonly changes: EventEmitter;

  /** Adds a queued job, unless `maxQueued` jobs are queued already. */
  insert(job: Job, request: JobRequest, maxQueued: number): Promise<boolean>;
  /** Writes a job and its new event, provided that the stored job is the revision before. */
  replace(job: Job, event?: NumberedEvent): Promise<boolean>;
  delete(id: string): Promise<void>;

  get(id: string): Promise<Job | undefined>;
  request(id: string): Promise<JobRequest | undefined>;
  events(id: string, after: number, limit: number): Promise<NumberedEvent[]>;
  /** Searches only. A cursor stays valid while jobs come and go. */
  list(limit: number, cursor?: number): Promise<JobPage>;
  /** Ids of the running jobs and then the queued ones, each oldest first. */
  unfinished(): Promise<string[]>;
  /** Ids of jobs that ended before a time in milliseconds. */
  endedBefore(time: number, limit: number): Promise<string[]>;
  counts(): Promise<{ queued: number; running: number }>;
  /** Rejects if a job could not be stored now. It really writes, but leaves no record. */
  probe(): Promise<void>;

  /** Lets go of everything, even if it then rejects. */
  close(): Promise<void>;
}

/** The storage cannot be used, at least for now. The message is for the operator. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

export function requireKnownSchema(version: number, where: string): void {
  if (version <= SCHEMA_VERSION) return;
  throw new StorageError(
    `${where} holds jobs in format ${version}, and this tightspec reads up to format ${SCHEMA_VERSION}; upgrade tightspec. Nothing was changed`,
  );
}

const RETRY_MS = 200;

/** Repeats a call through an outage of the storage. Gives nothing if `signal` aborts during one. */
export async function withRetries<T>(
  call: () => Promise<T>,
  signal: AbortSignal,
): Promise<T | undefined> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (signal.aborted) return undefined;
      await sleep(RETRY_MS);
    }
  }
}

/** A page from up to `limit + 1` entries, newest first. */
export function pageOf(entries: { position: number; job: JobSummary }[], limit: number): JobPage {
  return {
    jobs: entries
      .slice(0, limit)
      .map(({ job: { id, state, createdAt } }) => ({ id, state, createdAt })),
    next: entries.length > limit ? entries[limit - 1].position : null,
  };
}
