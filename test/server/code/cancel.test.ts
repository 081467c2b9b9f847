import { expect, it } from 'vitest';
import { solve } from '../../support/code.js';

it('keeps the candidates as tested if a cancel comes before their proofs', async () => {
  const source = `export function half(n: number) { if (n < 0) throw new Error(); return n >> 1; }`;
  const cancel = new AbortController();
  const onEvent = ({ type, data }) =>
    type === 'progress' && data.step !== 'runCode' && cancel.abort();
  const answer = await solve({ source }, { signal: cancel.signal, onEvent });
  expect(answer).toMatchObject({ status: 'partial', reason: 'cancelled', properties: [] });
  expect([answer.tested[0].text, answer.throws[0].text]).toEqual(['n ≥ 0', 'n < 0']);
  expect(answer.obstacle.text).toBe('`n ≥ 0` still awaited its proof when the search was stopped');
});
