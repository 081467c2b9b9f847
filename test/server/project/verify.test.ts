import { expect, it } from 'vitest';
import { annotation } from '../../../server/cli/github.js';
import { CAP, FORMAT_1, preloading, projectWith, SOURCES } from './sources.js';

const stored = (files = {}) => projectWith({ ...SOURCES, 'tightspec.snap': FORMAT_1, ...files });

it('passes a refactoring, then skips it until an import changes', async () => {
  const project = stored({
    'tightspec.snap': FORMAT_1.replaceAll('\n', '\r\n'),
    'src/cap.ts': "export { cap } from './moved.js';",
    'src/moved.ts': `export const cap = (top: number, limit: number): number => {
      if (!(limit >= 0)) throw new Error('below zero');
      return Math.min(limit, top);
    };`,
  });
  expect(await project.json(['verify'])).toMatchObject({
    exitCode: 0,
    unproved: [],
    new: [{ file: 'src/moved.ts', function: 'cap' }],
    stats: { functions: 2, unchanged: 0, held: 7 },
  });

  const childless = preloading("if (!process.argv.includes('verify')) process.exit(9);");
  const again = await project.spawn(['verify'], childless);
  expect([again.exitCode, again.stdout]).toEqual([
    0,
    expect.stringContaining('(2 unchanged): 7 lines hold'),
  ]);
  const forced = await project.spawn(['verify', '--no-cache'], childless);
  expect([forced.exitCode, forced.stderr]).toEqual([
    1,
    expect.stringContaining('ended with status 9'),
  ]);

  project.write('src/mark.ts', "export const MARK = '?';");
  expect(await project.json(['verify'])).toMatchObject({
    exitCode: 4,
    broken: [
      { file: 'src/text.ts', function: 'shout', text: 'result = s ++ "!"', call: 'shout("")' },
    ],
    stats: { unchanged: 1 },
  });
});

it('fails on one rare input, with that input', async () => {
  const project = stored({
    // No literal of the code is near the input, so only a solver finds it.
    'src/cap.ts': CAP.replace(
      '  return',
      '  if (x - top * 13 === 7328 && x + top * 7 === 9348) return x;\n  return',
    ),
    'src/text.ts': `export function shout(s: string): string {
      if (s === 'hush') throw new Error('no');
      return s === '100%, yes' ? s : s + '!';
    }`,
  });
  const { exitCode, stdout } = await project.spawn(['verify']);
  expect(exitCode).toBe(4);
  expect(stdout.split('\n').slice(0, 8)).toEqual([
    'src/cap.ts:1  cap no longer ensures  result ≤ top',
    '  cap(8641, 101) returns 8641',
    'src/text.ts:1  shout no longer ensures  result = s ++ "!"',
    '  shout("100%, yes") returns "100%, yes"',
    'src/text.ts:1  shout no longer always returns',
    '  shout("hush") throws Error: no',
    '',
    '2 functions: 4 lines hold, 3 broken',
  ]);
});

it('tells apart a renamed file, a lost parameter, a lost proof and a misspelt line', async () => {
  const { 'src/text.ts': text, ...others } = SOURCES;
  const project = projectWith({
    ...others,
    'src/words.ts': text,
    'src/cap.ts': 'export const cap = (x: number): number => Number(JSON.stringify(x));',
    'tightspec.snap': FORMAT_1.replace('  throws', '  reslt > 0\n  throws'),
  });
  const report = await project.json(['verify']);
  expect(report).toMatchObject({
    exitCode: 4,
    gone: [{ file: 'src/text.ts', function: 'shout', movedTo: { file: 'src/words.ts', line: 3 } }],
    unproved: [{ text: 'result <= x', was: 'proved', now: 'tested' }],
    unchecked: [
      { file: 'tightspec.snap', line: 12, column: 3, message: expect.stringContaining('`reslt`') },
    ],
    new: [{ function: 'load' }],
  });
  expect(report.broken.map(({ call, outcome }) => [call, outcome])).toEqual(
    Array(4).fill([null, '`top` was parameter 2, and the function now has 1 parameter']),
  );
});

it('runs a line that is JavaScript only in the sandbox', async () => {
  const lines = `  [...result].some(function (c) { return c === '!'; })
  require('node:fs').writeFileSync('made', result) === undefined`;
  const project = stored({ 'tightspec.snap': FORMAT_1 + lines });
  expect(await project.json(['verify', 'src/text.ts'])).toMatchObject({
    exitCode: 2,
    unchecked: [{ file: 'tightspec.snap', line: 22 }],
    stats: { functions: 1, held: 3 },
  });
  expect(() => project.read('made')).toThrow('ENOENT');
});

it('holds a line to the fractions that it held on, however the new code is read', async () => {
  const source = (least, whole) => `export const least = (a: number, b: number) => ${least};
export const whole = (x: number, n: number) => ${whole} * n;`;
  const project = projectWith({ 'a.ts': source('(a < b ? a : b)', 'Math.floor(x)') });
  await project.run(['snapshot']);
  expect(project.read()).toContain('whole(x, n)  fractions in x');
  project.write('a.ts', source('(a + 1 <= b ? a : b)', 'x'));
  const { broken } = await project.json(['verify']);
  expect(new Set(broken.map(({ call }) => call.replace(/\(.*\d\.\d.*/, '')))).toEqual(
    new Set(['least', 'whole']),
  );
});

it('annotates a pull request', async () => {
  const project = projectWith({ 'app/tightspec.snap': FORMAT_1.replace('src/cap', 'src/a,b') });
  const { exitCode, stdout } = await project.run(
    ['verify', '--file', 'app/tightspec.snap', '--reporter', 'github'],
    { GITHUB_WORKSPACE: '' },
  );
  expect(exitCode).toBe(4);
  expect(stdout).toContain(
    '::error file=app/src/a%2Cb.ts,title=tightspec::app/src/a,b.ts  cap is gone: its file is not there\n',
  );
  const notice = { level: 'error', file: 'a.ts', line: 3, headline: 'x % 2', details: ['a\n::b'] };
  expect(annotation(notice)).toMatch(
    /a\.ts,line=3,title=tightspec::\S*a\.ts:3 {2}x %25 2%0A {2}a�::b$/,
  );
});

it.each([
  [{ 'tightspec.snap': '' }, 'there is no snapshot in tightspec.snap'],
  [{ 'tightspec.snap': FORMAT_1.replace('snapshot 1', 'snapshot 7') }, 'install a newer one'],
  [{ 'src/cap.ts': 'export function cap(' }, 'src/cap.ts:1:21  the file cannot be checked'],
])('exits with 2 on bad input: %#', async (files, message) => {
  const { exitCode, stdout, stderr } = await stored(files).run(['verify', 'src/cap.ts']);
  expect([exitCode, stdout + stderr]).toEqual([2, expect.stringContaining(message)]);
});
