import { StorageError } from '../jobs/storage.js';

/** A success older than this no longer answers for the store. */
const TRUSTED_MS = 1000;
/** A request that finds it this old renews it, so that frequent ones never have to wait. */
const RENEWED_MS = 250;
/** How long the store gets to answer, so that a request is answered within a second. */
const TIMEOUT_MS = 750;

/**
 * Tells whether the store has taken a write in the last second. Its connection also carries every write
 * and every stream's reads, and a health check that queued behind those would look like a fault.
 */
export class HealthProbe {
  private answeredAt = -Infinity;
  /** Stays until `ask` has settled, so that a silent store is asked only once. */
  private pending?: Promise<void>;

  constructor(private readonly ask: () => Promise<unknown>) {}

  /** Rejects as `ask` does, or with a `StorageError` if that takes too long. */
  async check(): Promise<void> {
    const age = performance.now() - this.answeredAt;
    if (age < RENEWED_MS) return;
    this.pending ??= inTime(this.renew());
    if (age >= TRUSTED_MS) await this.pending;
    else this.pending.catch(() => {});
  }

  private async renew(): Promise<void> {
    try {
      await this.ask();
      this.answeredAt = performance.now();
    } catch (error) {
      this.answeredAt = -Infinity;
      throw error;
    } finally {
      this.pending = undefined;
    }
  }
}

function inTime(answer: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(new StorageError(`it has not answered in ${TIMEOUT_MS} ms`));
    // If this process was the slow one, the answer is waiting to be read, and gets its turn first.
    const timer = setTimeout(() => setImmediate(giveUp), TIMEOUT_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
