import type { ProblemError, ProblemInput } from '../../language/index.js';
import type { JobOptions } from '../options.js';
import type { PartialReason, ReportedProperty, Result, SolveEvent } from '../result.js';

/** All that a job needs. It is plain JSON, so any process can run it. */
export interface JobRequest {
  readonly input: ProblemInput;
  readonly options: JobOptions;
}

export type JobState = 'queued' | 'running' | 'done' | 'failed' | 'cancelled';

export interface JobError {
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** How a job ended. A failed one has a result if its runner died: what was found until then. */
export type Outcome =
  | { readonly state: 'done' | 'cancelled'; readonly result: Result }
  | { readonly state: 'failed'; readonly error: JobError; readonly result?: Result };

export interface JobSummary {
  readonly id: string;
  readonly state: JobState;
  /** ISO 8601. */
  readonly createdAt: string;
}

export interface Job extends JobSummary {
  readonly result?: Result;
  readonly error?: JobError;
  /** 0 before the first event. */
  readonly lastEventId: number;
}

export type JobEvent =
  | SolveEvent
  | { readonly type: 'done'; readonly data: Result }
  | { readonly type: 'failed'; readonly data: JobError };

/** A job's events are numbered from 1, without gaps. */
export type NumberedEvent = JobEvent & { readonly id: number };

export function hasEnded({ state }: JobSummary): boolean {
  return state !== 'queued' && state !== 'running';
}

export function lastEvent(outcome: Outcome): JobEvent {
  return outcome.state === 'failed'
    ? { type: 'failed', data: outcome.error }
    : { type: 'done', data: outcome.result };
}

export function outcomeOf(result: Result): Outcome {
  return { state: result.reason === 'cancelled' ? 'cancelled' : 'done', result };
}

export function errorOf({ code, message, place }: ProblemError): JobError {
  return { code, message, file: place?.file, line: place?.line, column: place?.column };
}

/** The result of a job whose search gave none, because it never began or had to be killed. */
export function salvagedResult(
  { options }: JobRequest,
  reason: PartialReason,
  properties: readonly ReportedProperty[] = [],
  seconds = 0,
): Result {
  const warnings = [];
  if (properties.length > 1) {
    warnings.push('The search ended abruptly, so some properties may be implied by the others.');
  }
  if (properties.some(({ soundness }) => soundness === 'bounded')) {
    warnings.push('The search ended before it reported the bounds of its bounded properties.');
  }
  return {
    status: 'partial',
    reason,
    properties,
    exact: null,
    bounds: null,
    warnings,
    seed: options.seed ?? 0,
    stats: { seconds, primitives: {}, wins: {} },
  };
}
