/** A success older than this no longer answers for the store. */
const TRUSTED_MS = 1000;
/** A request that finds it this old renews it, so that frequent ones never have to wait. */
const RENEWED_MS = 250;

/**
 * Tells whether the store has answered in the last second. Its connection also carries every write
 * and every stream's reads, and a health check that queued behind those would look like a fault.
 */
export class HealthProbe {
  private answeredAt = -Infinity;
  private pending?: Promise<void>;

  constructor(private readonly ask: () => Promise<unknown>) {}

  /** Rejects as `ask` does. */
  async check(): Promise<void> {
    const age = performance.now() - this.answeredAt;
    if (age < RENEWED_MS) return;
    this.pending ??= this.renew();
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
