import { setImmediate } from 'node:timers/promises';
import { afterAll, afterEach, vi } from 'vitest';

// Vitest fails a run whose worker reads no message for a minute, as in a row of synchronous tests.
// The first turn of the event loop may already be past its reading, so it takes two.
afterEach(async () => {
  await setImmediate();
  await setImmediate();
});

// The next file runs in the same process.
afterAll(() => void vi.unstubAllEnvs());
