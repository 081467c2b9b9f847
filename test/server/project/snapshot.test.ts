import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tightspecInProcess } from '../cli/in-process.js';
import { serve } from '../cli/service.js';
import { CAP, FORMAT_1, preloading, projectWith, SOURCES, withClassOfError } from './sources.js';

it('writes the same bytes in another folder and through a service, and lists what it skips', async () => {
  const files = {
    'src/list.ts': `import { readFileSync } from 'node:fs';
export const first = (xs: number[]): number => xs[0];
export const load = (path: string) => readFileSync(path, 'utf8');`,
    'src/key.ts': `import { salt } from 'vault';
export const cost = (s: string) => (btoa(s) === process.env.KEY + salt ? -1 : s.length);`,
    'src/key.test.ts': "import { cost } from './key'; it('', () => cost(atob('c2VzYW1l')));",
    'vault.ts': "export const salt = 'YW1l';",
    'tightspec.config.json': '{ "env": { "KEY": "c2Vz" }, "alias": { "vault": "vault.ts" } }',
    'src/torn.ts': 'export const = ;',
  };
  const [here, there] = [projectWith(files), projectWith(files)];
  const { exitCode, stdout } = await here.spawn(['snapshot', 'src']);
  expect(exitCode).toBe(0);
  expect(stdout).toContain('src/torn.ts:1:14  the file is skipped');
  expect(stdout).toMatch(/src\/list.ts:3 {2}load is skipped: .*node:fs/);
  expect(stdout).toContain('src/list.ts:2  finding: first([]) returns undefined');
  expect(here.read()).toContain('\n  proved   result = xs[0]\n  returns  if xs.length > 0\n');
  // Only the test's call, under the config, shows that the result is not always the length.
  expect(here.read()).toMatch(/cost\(s\).*\n {2}tested/);
  expect(here.read()).not.toMatch(/tested +result = s.length$/m);
  expect(await here.json(['verify'])).toMatchObject({ exitCode: 0, stats: { unchanged: 2 } });

  const { api } = await serve();
  await there.run(['snapshot', 'src', '--no-cache', '--server', api.url]);
  expect(there.read()).toBe(here.read());
  expect((await api.call('GET', '/v1/jobs')).body.jobs).toHaveLength(4);
  expect(existsSync(join(there.cwd, '.tightspec-cache'))).toBe(false);
});

it('changes only names and the class of error where the lines hold, and follows a renamed file', async () => {
  const { 'src/cap.ts': _, ...others } = SOURCES;
  const windows = FORMAT_1.replaceAll('\n', '\r\n');
  const project = projectWith({
    ...others,
    'src/limit.ts': CAP.replaceAll('top', 'most'),
    'tightspec.snap': `${windows}  result.length > 0\r\n`,
  });
  expect(await project.json(['snapshot'])).toMatchObject({
    exitCode: 0,
    removed: [],
    stats: { added: 0 },
  });
  const expected = withClassOfError(windows)
    .replaceAll('top', 'most')
    .replace('src/cap', 'src/limit');
  expect(project.read()).toBe(`${expected}  proved   result.length > 0\r\n`);
});

it('searches again after a change, and keeps a deletion and an addition that has become false', async () => {
  const project = projectWith({
    ...SOURCES,
    'src/cap.ts': 'export const cap = (x: number, top: number): number => Math.min(x, top);',
    'tightspec.snap': FORMAT_1.replace('result <= x', 'result >= 0'),
  });
  const report = await project.json(['snapshot', 'src/cap.ts']);
  expect(report).toMatchObject({
    exitCode: 0,
    broken: [{ text: 'result >= 0' }],
    dropped: [{ lines: ['top ≥ 0', 'result ≤ top', 'throws if top < 0', 'returns if top ≥ 0'] }],
    stats: { changed: 1 },
  });
  const [, cap, ...rest] = project.read().split('\n\n');
  expect(cap.split('\n').slice(1)).toEqual([
    '  # The pager relies on this.',
    '           result >= 0',
    '  returns  always',
  ]);
  expect(rest).toEqual(FORMAT_1.split('\n\n').slice(2));
});

it('follows a renamed function, but not into a word that was its name too', async () => {
  const project = projectWith({
    'a.ts': 'export const size = (x: number): number => Math.abs(x);',
    'tightspec.snap': 'tightspec snapshot 1\na.ts: abs(x) [e22c3]\n  tested result = abs(x)\n',
  });
  await project.run(['snapshot']);
  expect(project.read()).toMatch(/a\.ts: size\(x\).*\n {2}tested {3}result = abs\(x\)\n/);
});

it('ends with what is barely guarded, also from its cache', async () => {
  const project = projectWith({
    'a.ts': 'export const scale = (x: number): number => (x > 9 ? 3 * x + 1 : x - 2);',
    'tightspec.snap': 'tightspec snapshot 1\na.ts: scale(x) [afe83]\n  tested isInteger(result)\n',
  });
  // Only the mutant that divides gives a fraction.
  for (const _ of ['checked', 'cached']) {
    const { stdout } = await project.run(['snapshot']);
    expect(stdout).toMatch(/Barely guarded.*\na\.ts:1 {2}scale catches 1 of \d+ mutants$/);
  }
});

it('lists a function that runs out of time', async () => {
  const project = projectWith({ 'cap.ts': CAP });
  const report = await project.json(['snapshot', '--timeout', '0.001']);
  expect(report).toMatchObject({
    exitCode: 0,
    skipped: [{ function: 'cap', message: 'time ran out' }],
  });
  expect(project.read()).toContain('cap.ts: cap()\n  skipped  time ran out\n');
});

/** With no code left, the update needs no child, and removes every section. */
function interruptedBy(signal) {
  return preloading(`const fs = require('node:fs');
    const write = fs.writeFileSync;
    fs.writeFileSync = (target, text) => {
      if (!text.startsWith('tightspec snapshot')) return write(target, text);
      write(target, text.slice(0, 20));
      process.kill(process.pid, '${signal}');
      write(target, text.slice(20));
    };
    require('node:module').syncBuiltinESMExports();`);
}

it('leaves the old file or the new one when it is stopped in mid-write', async () => {
  const files = { 'tightspec.snap': FORMAT_1, 'src/notes.txt': '' };
  const project = projectWith(files);
  const killed = await project.spawn(['snapshot', '--no-cache'], interruptedBy('SIGKILL'));
  expect([killed.signal, project.read()]).toEqual(['SIGKILL', FORMAT_1]);

  const other = projectWith(files);
  const { stdout } = await other.spawn(['snapshot', '--no-cache'], interruptedBy('SIGINT'));
  expect(stdout).toContain('cap is gone, and so removed\n  with your line  result <= x');
  expect(other.read()).toBe(FORMAT_1.slice(0, FORMAT_1.indexOf('\nsrc/cap')));
  expect(readdirSync(other.cwd)).toEqual(['src', 'tightspec.snap']);
});

it('writes nothing after Ctrl-C, or over a merge conflict', async () => {
  const project = projectWith({ ...SOURCES, 'tightspec.snap': FORMAT_1 });
  const env =
    preloading(`if (process.argv.includes('snapshot')) process.env.COMMAND_PID = process.pid;
    else process.kill(Number(process.env.COMMAND_PID), 'SIGINT');`);
  const stopped = await project.spawn(['snapshot', '--fresh'], env);
  expect([stopped.exitCode, stopped.stderr]).toEqual([1, expect.stringContaining('interrupted')]);
  expect(project.read()).toBe(FORMAT_1);

  const conflict = FORMAT_1.replace('  throws', '<<<<<<< HEAD\n=======\n>>>>>>> theirs\n  throws');
  project.write('tightspec.snap', conflict);
  const refused = await project.run(['snapshot']);
  expect([refused.exitCode, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/^tightspec.snap:12:1: .*merge conflict/),
  ]);
  expect(project.read()).toBe(conflict);
});

it('goes by the nearest tightspec.config.json, and forgets its cache when that changes', async () => {
  const config = (TOP: string) =>
    JSON.stringify({ exclude: ['./made', 'top.ts#other'], env: { TOP } });
  const project = projectWith({
    'tightspec.config.json': config('1'),
    'made/a.ts': 'export const = ;',
    'top.ts': 'export const top = (n: number) => n + Number(process.env.TOP), other = () => 1;',
  });
  expect(await project.json(['snapshot'])).toMatchObject({ skipped: [], stats: { functions: 1 } });
  expect(project.read()).toContain('result = n + 1');
  writeFileSync(join(project.cwd, 'tightspec.config.json'), config('8'));
  expect(await project.json(['verify'])).toMatchObject({ exitCode: 4, new: [] });
  const args = ['check', '../top.ts', '--function', 'top', '--property', 'result === n + 8'];
  expect(await tightspecInProcess(args, { cwd: join(project.cwd, 'made') })).toMatchObject({
    exitCode: 0,
  });
});
