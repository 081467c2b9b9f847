// Readers pull from the storage at their own pace, so a slow one holds a batch and no more.
import { hasEnded, type Job, type NumberedEvent } from './job.js';
import { type Storage, withRetries } from './storage.js';

const EVENT_BATCH = 64;
/** Makes up for the notices that an outage loses. */
const POLL_MS = 2000;

/** A job now and after each change, until it ends or goes, or `signal` aborts. */
export async function* watch(
  storage: Storage,
  id: string,
  signal: AbortSignal,
): AsyncIterable<Job> {
  let isStale = true;
  let wake = (): void => {};
  const notice = (): void => {
    isStale = true;
    wake();
  };
  const poll = setInterval(notice, POLL_MS).unref();
  storage.changes.on(id, notice);
  signal.addEventListener('abort', notice);
  try {
    while (!signal.aborted) {
      isStale = false;
      const job = await withRetries(() => storage.get(id), signal);
      if (!job) return;
      yield job;
      if (hasEnded(job)) return;
      if (isStale) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  } finally {
    clearInterval(poll);
    storage.changes.off(id, notice);
    signal.removeEventListener('abort', notice);
  }
}

/** The job once it has ended. Nothing if it goes, or `signal` aborts, first. */
export async function untilEnded(storage: Storage, id: string, signal: AbortSignal) {
  for await (const job of watch(storage, id, signal)) if (hasEnded(job)) return job;
  return undefined;
}

/** The events after an id, old and then new, until the job ends or goes, or `signal` aborts. */
export async function* follow(
  storage: Storage,
  id: string,
  after: number,
  signal: AbortSignal,
): AsyncIterable<NumberedEvent> {
  let seen = after;
  for await (const { lastEventId } of watch(storage, id, signal)) {
    while (seen < lastEventId) {
      const batch = await withRetries(() => storage.events(id, seen, EVENT_BATCH), signal);
      if (!batch?.length) return;
      yield* batch;
      seen += batch.length;
    }
  }
}
