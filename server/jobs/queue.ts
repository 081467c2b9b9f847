/**
 * Gets the ids of stored jobs to workers, at least once each. What becomes of a job is written to
 * the store, and read only there.
 */
export interface JobQueue {
  /** Until then, this process's worker is handed nothing. */
  start(): void;
  /** Does nothing for an id that is already waiting or being run. */
  add(ids: readonly string[]): Promise<void>;
  /** Forgets an id that is waiting. */
  remove(id: string): Promise<void>;
  /** Hands out no more ids, and resolves when this process is done with those that it has. */
  close(): Promise<void>;
}
