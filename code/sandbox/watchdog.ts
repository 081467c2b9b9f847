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

const MOST_EXCUSES = 3;
const MARK_EVERY_MS = 100;

/** Tells work that hangs from work that a busy machine has kept waiting. */
export class Stalls {
  private usage = process.cpuUsage();
  private markedAt = performance.now();
  private excuses = 0;

  /** Before the work. Asking the system each time would be slow. */
  mark(): void {
    if (performance.now() - this.markedAt < MARK_EVERY_MS) return;
    [this.usage, this.markedAt] = [process.cpuUsage(), performance.now()];
  }

  /** Whether work that ran out of this much time deserves another try. */
  excuse(milliseconds: number): boolean {
    const { user, system } = process.cpuUsage(this.usage);
    return (user + system) / 1000 < milliseconds / 4 && this.excuses++ < MOST_EXCUSES;
  }
}
