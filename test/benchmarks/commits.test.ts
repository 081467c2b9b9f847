// @slow
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, expect, it } from 'vitest';
import { readList } from '../../benchmarks/commits/list.js';
import { ROOT } from '../support/checkout.js';

const folder = mkdtempSync(join(tmpdir(), 'tightspec-history-'));
const list = join(folder, 'list.jsonl');
const git = async (...args: string[]) => {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return (await execa('git', [...author, ...args], { cwd: folder })).stdout;
};

async function commit(body: string) {
  const source = `export function larger(a: number, b: number): number { return ${body}; }`;
  writeFileSync(join(folder, 'a.ts'), source);
  await git('add', 'a.ts');
  await git('commit', '--message', body);
  const fix = { kind: 'fix', file: 'a.ts', name: 'larger', unit: 'function' };
  return { commit: await git('rev-parse', 'HEAD'), ...fix };
}

afterAll(() => rmSync(folder, { recursive: true }));

it('catches an undone fix, passes over other repositories, and leaves the checkout alone', async () => {
  await git('init');
  await commit('a');
  const fix = await commit('a > b ? a : b');
  const foreign = { ...fix, commit: 'abcdef0123' };
  writeFileSync(list, [fix, foreign].map((entry) => `${JSON.stringify(entry)}\r\n`).join(''));
  const main = join(ROOT, 'dist/benchmarks/commits/main.js');
  const { stdout } = await execa(process.execPath, [main, list, folder]);
  expect(stdout).toMatch(/^caught +\w+ a\.ts#larger\n.*, but larger\(.*\) returns /);
  expect(stdout).toMatch(/^caught 1 of 1 /m);
  expect(await git('status', '--short')).toBe('?? list.jsonl');
});

it('names the line of a list that lacks a field', () => {
  writeFileSync(list, '\n{"commit":"abcdef"}');
  expect(() => readList(list)).toThrow(/list\.jsonl:2: "kind" must be/);
});
