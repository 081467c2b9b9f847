import type { JobRequest } from './job.js';

/** Gets stored jobs run. What becomes of a job is written to the store, and read only there. */
export interface JobQueue {
  add(id: string, request: JobRequest): Promise<void>;
  /** Resolves once the job has ended. Does nothing to a job that is not queued or running. */
  cancel(id: string): Promise<void>;
  /** Ends every job, and every process that the queue started. */
  close(): Promise<void>;
}
