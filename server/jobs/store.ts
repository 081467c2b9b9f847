import type { SolveEvent } from '../result.js';
import type { Job, JobRequest, JobSummary, NumberedEvent, Outcome } from './job.js';

export interface JobPage {
  /** Newest first. */
  readonly jobs: readonly JobSummary[];
  /** The cursor of the next page, if there is one. */
  readonly next: number | null;
}

/** Where jobs and their events are kept. A write to a job that has ended or gone does nothing. */
export interface JobStore {
  /** Adds a queued job under an id that cannot be guessed. */
  create(request: JobRequest): Promise<Job>;
  start(id: string): Promise<void>;
  append(id: string, event: SolveEvent): Promise<void>;
  /** Records the outcome and its event as one step, so that no reader sees only one of them. */
  finish(id: string, outcome: Outcome): Promise<void>;
  /** Whether there was such a job. */
  delete(id: string): Promise<boolean>;

  get(id: string): Promise<Job | undefined>;
  list(limit: number, cursor?: number): Promise<JobPage>;
  /** The events after an id, old and then new, until the job ends or goes, or `signal` aborts. */
  follow(id: string, after: number, signal: AbortSignal): AsyncIterable<NumberedEvent>;
}
