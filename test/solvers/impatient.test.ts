import { once } from 'node:events';
import { expect, it } from 'vitest';
import { CANCELLED } from '../../solvers/abort.js';
import { Impatient } from '../../solvers/impatient.js';

const endless = {
  name: 'endless',
  ask: (_, signal) => once(signal, 'abort').then(() => CANCELLED),
};

it('gives up on a search that does not end', async () => {
  const answer = await new Impatient(endless, 10).ask(
    { kind: 'precision' },
    new AbortController().signal,
  );
  expect(answer).toMatchObject({ kind: 'unknown', cause: 'gave-up' });
});

it('leaves a proof of soundness all the time that the call has', async () => {
  const answer = await new Impatient(endless, 1).ask(
    { kind: 'soundness' },
    AbortSignal.timeout(50),
  );
  expect(answer).toBe(CANCELLED);
});
