import type { ProblemErrorData, ProblemInput } from '../../language/index.js';
import type { Result, SolveEvent, Verdict } from '../../language/result.js';
import type { JobOptions } from '../options.js';

/** All that a job needs. It is plain JSON, so any process can run it. */
export interface JobRequest {
  readonly input: ProblemInput;
  readonly options: JobOptions;
  /** Makes the job a check of this property, not a search. */
  readonly property?: string;
}

export const JOB_STATES = ['queued', 'running', 'done', 'failed', 'cancelled'] as const;
export type JobState = (typeof JOB_STATES)[number];

export interface JobError {
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** How a job ended. A failed one has a result if its runner died: what was found until then. */
export type JobOutcome =
  | { readonly state: 'done' | 'cancelled'; readonly result: Result }
  | { readonly state: 'done'; readonly verdict: Verdict; readonly result?: undefined }
  | { readonly state: 'failed'; readonly error: JobError; readonly result?: Result };

export interface JobSummary {
  readonly id: string;
  readonly state: JobState;
  /** ISO 8601. */
  readonly createdAt: string;
}

/** Stored as JSON: a change that older records do not fit needs a new `SCHEMA_VERSION`. */
export interface Job extends JobSummary {
  /** A check is answered on the request that made it, so it is never listed. */
  readonly kind: 'search' | 'check';
  readonly endedAt?: string;
  readonly result?: Result;
  readonly verdict?: Verdict;
  readonly error?: JobError;
  /** 0 before the first event. */
  readonly lastEventId: number;
  /** Counts the writes, so that one made from a stale reading can be refused. */
  readonly revision: number;
  /** The token of the one attempt that may write to a running job. */
  readonly holder?: string;
  /** Attempts begun, less those that a draining worker handed back. */
  readonly attempts: number;
  readonly isCancelling?: boolean;
}

export type JobEvent =
  | SolveEvent
  | { readonly type: 'done'; readonly data: Result | Verdict }
  | { readonly type: 'failed'; readonly data: JobError };

/** A job's events are numbered from 1, without gaps. */
export type NumberedEvent = JobEvent & { readonly id: number };

export function hasEnded({ state }: JobSummary): boolean {
  return state !== 'queued' && state !== 'running';
}

export function lastEvent(outcome: JobOutcome): JobEvent {
  if (outcome.state === 'failed') return { type: 'failed', data: outcome.error };
  return { type: 'done', data: 'verdict' in outcome ? outcome.verdict : outcome.result };
}

export function outcomeOf(result: Result): JobOutcome {
  return { state: result.reason === 'cancelled' ? 'cancelled' : 'done', result };
}

export function errorOf({ code, message, place }: ProblemErrorData): JobError {
  return { code, message, file: place?.file, line: place?.line, column: place?.column };
}
