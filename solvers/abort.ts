import { unknown } from './solver.js';

export const CANCELLED = unknown('the call was cancelled', 'cancelled');

/** What `promise` gives, or nothing as soon as `signal` aborts. It leaves no listener behind. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** `setTimeout`, which would fire at once when given more than 24 days. */
export function after(ms: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(ms, LONGEST_TIMER_MS));
}
