import type { SolveEvent } from '../result.js';
import type { JobRequest, Outcome } from './job.js';

/** One JSON line each. A `run` comes only after `ready`, or after the last job's `outcome`. */
export type ToRunner =
  { readonly type: 'run'; readonly request: JobRequest } | { readonly type: 'cancel' };

export type FromRunner =
  | { readonly type: 'ready' }
  | { readonly type: 'event'; readonly event: SolveEvent }
  | { readonly type: 'outcome'; readonly outcome: Outcome };
