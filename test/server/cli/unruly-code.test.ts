import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, MAX2, tightspec } from './command.js';
import { serve } from './service.js';

const LONGEST_OUTPUT = 10_000;

/** Each has the exit status, and what the user must be told. `MARK` is a file that must not appear. */
const UNRULY = [
  [
    'imports node:fs',
    `import { writeFileSync } from 'node:fs';
     export function f(n: number) { writeFileSync(MARK, 'x'); return n; }`,
    2,
    /needs the import `node:fs`/,
  ],
  [
    'loops at the top level',
    'for (;;) {}\nexport const f = (n: number) => n;',
    2,
    /the top level .* does not end/,
  ],
  [
    'recurses without end',
    'export function f(n: number): number { return f(n + 1) + 1; }',
    0,
    /f\(0\) (does not end|overflows)/,
  ],
  [
    'allocates without end',
    `export function f(n: number) {
       const all: number[][] = [];
       for (;;) all.push(new Array(1e6).fill(n));
     }`,
    0,
    /f\(0\) (does not end|runs out of memory)/,
  ],
  [
    'prints a lot',
    `console.error('x'.repeat(1e6));
     export function f(n: number) {
       for (let i = 0; i < 20; i++) console.log('x'.repeat(1000));
       return n + 1;
     }`,
    0,
    /result = n \+ 1/,
  ],
] as const;

it.each(UNRULY)('code that %s gets a clear answer', async (_, code, status, told) => {
  const mark = join(folderWith({}), 'mark');
  const cwd = folderWith({ 'f.ts': code.replace('MARK', JSON.stringify(mark)) });
  const { exitCode, all } = await tightspec(['run', 'f.ts'], { cwd, all: true });
  expect([exitCode, all]).toEqual([status, expect.stringMatching(told)]);
  expect(all.length).toBeLessThan(LONGEST_OUTPUT);
  expect(existsSync(mark)).toBe(false);
});

it('a service answers all such code, and stays healthy', { timeout: 300_000 }, async () => {
  const { api, child } = await serve();
  const mark = join(folderWith({}), 'mark');
  const health = [];
  const probe = setInterval(() => health.push(api.call('GET', '/healthz')), 200);
  try {
    for (const [, code, status, told] of UNRULY) {
      const { body } = await api.post(code.replace('MARK', JSON.stringify(mark)), '?wait=true');
      expect(body.state).toBe(status === 0 ? 'done' : 'failed');
      expect(JSON.stringify(status === 0 ? body.result : body.error)).toMatch(told);
    }
  } finally {
    clearInterval(probe);
  }
  expect(new Set((await Promise.all(health)).map(({ status }) => status))).toEqual(new Set([200]));
  expect((await api.post(MAX2, '?wait=true')).body.result.status).toBe('best');
  expect(child.output.stdout + child.output.stderr).not.toContain('xxx');
  expect(existsSync(mark)).toBe(false);
});
