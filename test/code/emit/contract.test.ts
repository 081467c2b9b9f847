// @quick
import { expect, it } from 'vitest';
import { solve, toJavaScript } from '../../support/code.js';
import { passes } from './support.js';

it('proves a contract, and emits it as a test that tells the function from a faulty one', async () => {
  const source = 'export function larger(a: number, b: number) { return a > b ? a : b; }';
  const { status, emitted } = await solve({ file: 'f.ts', source }, { emit: 'fast-check' });
  expect(status).toBe('best');
  expect(await passes(emitted, toJavaScript(source))).toBe(true);
  expect(await passes(emitted, toJavaScript(source.replace('>', '<')))).toBe(false);
});
