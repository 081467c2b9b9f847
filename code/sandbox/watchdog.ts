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
