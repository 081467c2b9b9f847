import { createContext, Script } from 'node:vm';

// A `vm` time-out is the only way to stop synchronous work from outside. It isolates nothing.
const slot: { work?: () => void } = createContext({});
const script = new Script('work()');

/** Whether the work ended in time. */
export function endsWithin(milliseconds: number, work: () => void): boolean {
  slot.work = work;
  try {
    script.runInContext(slot, { timeout: milliseconds });
    return true;
  } catch (error) {
    if ((error as { code?: string })?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    slot.work = undefined;
  }
}

const MOST_RETRIES = 5;
const MARK_EVERY_MS = 100;

/** Tells work that hangs from work that a busy machine has kept waiting. */
export class Stalls {
  private usage = process.cpuUsage();
  private markedAt = performance.now();
  private retries = 0;

  /** How long to wait for work that should need at most this much of a processor's time. */
  allow(milliseconds: number): number {
    // Asking the system each time would be slow.
    if (performance.now() - this.markedAt >= MARK_EVERY_MS)
      [this.usage, this.markedAt] = [process.cpuUsage(), performance.now()];
    return Math.ceil(milliseconds * 2 ** this.retries);
  }

  /** Whether that work, which has not ended, deserves another and longer try. */
  shouldRetry(milliseconds: number): boolean {
    const { user, system } = process.cpuUsage(this.usage);
    const isStalled = (user + system) / 1000 < milliseconds / 4 && this.retries < MOST_RETRIES;
    this.retries = isStalled ? this.retries + 1 : 0;
    return isStalled;
  }
}
