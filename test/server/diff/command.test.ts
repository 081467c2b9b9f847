import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { diffLines, statusOf } from '../../../server/cli/diff.js';
import { commitAll } from '../../support/git.js';
import { folderWith, tightspec } from '../cli/command.js';

const run = (cwd, ...args) => tightspec(['diff', '--concurrency', '1', ...args], { cwd });

it('compares what a change reaches with the old files, and goes on past one that is broken', async () => {
  const cwd = commitAll(
    folderWith({
      'src/step.ts': 'export const STEP = 1;',
      'src/next.ts':
        "import { STEP } from './step.js';\nexport const next = (n: number) => n + STEP;",
      'src/box.ts': 'export class Box { size = 1 }\nexport const old = () => 0;',
      'src/broken.ts': 'export const f = () => 0;',
      'src/next.test.ts': 'export const helper = () => 0;',
    }),
  );
  renameSync(join(cwd, 'src/next.ts'), join(cwd, 'src/moved.ts'));
  for (const [name, text] of Object.entries({
    'step.ts': 'export const STEP = 2;',
    'box.ts': 'export class Box { size = 2 }\nexport const fresh = () => 0;',
    'broken.ts': 'export const f = (;',
    'next.test.ts': '',
  }))
    writeFileSync(join(cwd, 'src', name), text);

  const { exitCode, stdout, stderr } = await run(cwd, '--json', 'HEAD', '--', 'src');
  expect(JSON.parse(stdout).functions).toMatchObject([
    { file: 'src/box.ts', function: 'Box', call: 'new Box().size', after: 'returns 2' },
    { file: 'src/box.ts', function: 'old', verdict: 'gone' },
    { file: 'src/box.ts', function: 'fresh', verdict: 'new' },
    { file: 'src/broken.ts', function: '*', verdict: 'unchecked' },
    { file: 'src/moved.ts', line: 2, call: 'next(0)', before: 'returns 1', after: 'returns 2' },
  ]);
  expect([exitCode, stderr]).toEqual([4, expect.stringContaining('src/broken.ts:1:19: ')]);
});

it('compares two files without git, on the calls that are given', async () => {
  const cwd = folderWith({
    'old.ts': 'function f(n: number) { return Math.abs(n); }\nclass A { n = 0 }',
    'new.ts': 'function f(n: number) { return n; }\nclass A { n = 1 }',
  });
  const { exitCode, stdout } = await run(cwd, 'old.ts', 'new.ts', '--given', 'n > 0');
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^new\.ts:1 {2}f is the same/)]);
  expect(stdout).toContain('A is unchecked: `given` does not go with a class');
});

const site = { file: 'a.ts', line: 3, function: 'f' };
const SAME = { ...site, verdict: 'same', soundness: 'tested', calls: 14_000, unreached: [] };
const UNREACHED = { ...SAME, unreached: [52], unreachedImports: [{ file: 'b.ts', line: 1 }] };
const UNCHECKED = { ...site, verdict: 'unchecked', reason: 'time ran out' };
const DIFFERS = {
  ...{ ...site, verdict: 'differs', call: 'f(0)', before: 'throws Error', after: 'returns 1' },
  when: [{ text: 'n = 0', soundness: 'bounded' }],
  exact: true,
  brokenLaws: [{ text: 'f(f(n)) = n', call: 'f(f(0))', outcome: 'returns 2' }],
};

it('says and counts each verdict', () => {
  expect(diffLines([DIFFERS, UNREACHED, UNCHECKED], {})).toEqual([
    'a.ts:3  f differs',
    '  f(0) threw Error, and now returns 1',
    '  exactly when  n = 0  [bounded]',
    '  breaks the law  f(f(n)) = n',
    '    f(f(0)) returns 2',
    'a.ts:3  f is the same on 14,000 calls; none reached the changed lines 52, b.ts:1',
    'a.ts:3  f is unchecked: time ran out',
    '',
    '3 exports: 1 different, 1 the same in tests, 1 unchecked; 1 with changed lines that no call reached',
  ]);
  expect(diffLines([UNCHECKED], { reporter: 'github' })).toEqual([
    expect.stringMatching(/^::warning file=\S*a\.ts,line=3,.*::\S*a\.ts:3 {2}f is unchecked/),
  ]);
});

it.each([
  [[SAME, { verdict: 'new' }], [], 0, 0],
  [[UNREACHED], [], 0, 3],
  [[UNCHECKED], [], 0, 3],
  [[UNCHECKED], ['a fault'], 2, 2],
  [[UNCHECKED, { verdict: 'gone' }], ['a fault'], 4, 4],
])('gives the exit status, without --strict and with it (%#)', (functions, faults, ...expected) => {
  expect([false, true].map((strict) => statusOf({ functions, faults }, { strict }))).toEqual(
    expected,
  );
});
