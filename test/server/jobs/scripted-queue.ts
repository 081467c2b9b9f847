import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { LocalQueue } from '../../../server/jobs/local-queue.js';
import { MemoryStore } from '../../../server/jobs/memory-store.js';
import { Runner } from '../../../server/jobs/runner.js';

const SCRIPT = fileURLToPath(new URL('scripted-runner.mjs', import.meta.url));

/** A queue of real processes that do as they are told. It is closed when the test ends. */
export function scriptedQueue(length = 1, script = SCRIPT) {
  const log = pino({ level: 'silent' });
  const store = new MemoryStore();
  const runners = Array.from({ length }, () => new Runner(log, script));
  const queue = new LocalQueue(store, runners, log);
  onTestFinished(() => queue.close());
  return { store, queue, log };
}
