import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { CANCELLED } from '../../solvers/abort.js';
import { found } from '../../solvers/solver.js';
import { TimeLimited } from '../../solvers/time-limited.js';

const endless = {
  name: 'endless',
  ask: (_, signal) => once(signal, 'abort').then(() => CANCELLED),
};

it('gives up on a search that does not end', async () => {
  const answer = await new TimeLimited(endless, 10).ask(
    { kind: 'precision' },
    new AbortController().signal,
  );
  expect(answer).toMatchObject({ kind: 'unknown', cause: 'gave-up' });
});

it('leaves a proof of soundness all the time that the call has', async () => {
  const answer = await new TimeLimited(endless, 1).ask(
    { kind: 'soundness' },
    AbortSignal.timeout(50),
  );
  expect(answer).toBe(CANCELLED);
});

it('counts the repairs of one candidate together, and starts afresh with the next', async () => {
  const slow = {
    name: 'slow',
    ask: (_, signal) => setTimeout(40, found({}), { signal }).catch(() => CANCELLED),
  };
  const impatient = new TimeLimited(slow, 400);
  const ask = async (kind) => (await impatient.ask({ kind }, new AbortController().signal)).kind;
  const kinds = [await ask('precision')];
  while (kinds.length < 20 && kinds.at(-1) === 'found') kinds.push(await ask('synthesize'));
  expect([kinds[0], kinds.at(-1), await ask('precision')]).toEqual(['found', 'unknown', 'found']);
});
