// A stored line goes only when a person can see that it goes.
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { digestOf } from '../../../server/project/format/snapshot.js';
import { serve } from '../cli/service.js';
import { CAP, FORMAT_1, preloading, projectWith, SOURCES, withClassOfError } from './sources.js';

const stored = (files = {}) => projectWith({ ...SOURCES, 'tightspec.snap': FORMAT_1, ...files });
const move = ({ cwd }, from, to) => renameSync(join(cwd, from), join(cwd, to));
const snapshotOf = (text) => ({ 'tightspec.snap': `tightspec snapshot 2\n${text}\n` });

const killingReaders = () =>
  preloading("if (/reader.main/.test(process.argv[1])) process.kill(process.pid, 'SIGKILL');");

it('follows a moved folder, with its path and its vocabulary, and checks the class of error', async () => {
  const text = FORMAT_1.replace('76db1]', '76db1]\n  vocabulary src/words.spec.ts');
  const project = stored({
    'tightspec.snap': text,
    'src/words.spec.ts': 'export const longer = (a: string, b: string) => a.length > b.length;',
  });
  move(project, 'src', 'lib');
  expect((await project.json(['verify'])).gone).toMatchObject([
    { movedTo: { file: 'lib/cap.ts' } },
    { movedTo: { file: 'lib/text.ts' } },
  ]);
  expect(await project.json(['snapshot'])).toMatchObject({ removed: [], stats: { added: 0 } });
  const [head, cap] = withClassOfError(text).replaceAll('src', 'lib').split('\n\n');
  expect(project.read()).toContain(`${head}\n\n${cap}\n\n`);
  expect(project.read()).toContain('  vocabulary lib/words.spec.ts\n');

  project.write('lib/cap.ts', CAP.replace('RangeError', 'TypeError'));
  const { exitCode, stdout } = await project.run(['verify']);
  expect(exitCode).toBe(4);
  expect(stdout).toContain(
    'cap no longer throws RangeError if top < 0\n  cap(0, -1) throws TypeError',
  );
});

it('follows a file out of the paths that were asked for', async () => {
  const project = stored();
  move(project, 'src/cap.ts', 'src/limit.ts');
  await project.run(['snapshot', 'src/cap.ts']);
  expect(project.read()).toBe(withClassOfError(FORMAT_1).replace('src/cap', 'src/limit'));
});

it('writes nothing if all the code is gone, and fails a check of nothing', async () => {
  const project = projectWith({ 'tightspec.snap': FORMAT_1, 'empty.snap': 'tightspec snapshot 1' });
  expect(await project.run(['snapshot'])).toMatchObject({ exitCode: 2 });
  expect(project.read()).toBe(FORMAT_1);
  const { exitCode, stderr } = await project.run(['verify', '--file', 'empty.snap']);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('nothing was checked')]);
});

it('keeps the lines of what has lost an import, or has moved and does not parse', async () => {
  const text = `${FORMAT_1.replace(
    '\nsrc/cap',
    `
src/a.ts: Stack.size(this)  [00000]
  tested   result ≥ 0

src/b.ts: twice(n)
  given    n > 0
  proved   result > n
$&`,
  )}`.replace('snapshot 1', 'snapshot 2');
  const project = stored({
    'tightspec.snap': text,
    'src/a.ts': "import { List } from './list'; export class Stack extends List {}",
    'src/b.ts': "import { memo } from './memo'; export const twice = memo((n: number) => 2 * n);",
    'src/limit.ts': `${CAP} }`,
  });
  for (const file of ['src/mark.ts', 'src/cap.ts']) rmSync(join(project.cwd, file));
  const { skipped, removed } = await project.json(['snapshot', '--fresh']);
  expect(project.read()).toBe(text);
  expect([removed, skipped.map(({ linesKept }) => linesKept)]).toEqual([[], [1, 1, 5, 2, 0]]);
});

it('stores nothing of a killed reader, here or on a service', async () => {
  const project = stored({ 'src/new.ts': 'export const one = () => 1;' });
  const { api } = await serve({}, killingReaders());
  expect((await api.post(CAP, '?language=typescript')).status).toBe(500);
  const args = ['snapshot', 'src/new.ts', 'src/cap.ts', '--fresh'];
  expect(await project.run([...args, '--server', api.url])).toMatchObject({ exitCode: 1 });
  expect(project.read()).toBe(FORMAT_1);
  // The cache has the files' exports, so it is the work on each function that fails.
  expect(await project.spawn(args, killingReaders())).toMatchObject({ exitCode: 1 });
  expect(project.read()).toBe(FORMAT_1);
});

it('checks what importers get, and takes no function of other types for a renamed one', async () => {
  const project = projectWith({
    ...snapshotOf(`a.ts: cap(x, top) [e]
  result <= top
a.ts: Box.get(this) [e]
  result === 1
b.ts: old(n) [e]
  result === n
c.ts: twice(n) [e]
  result === 2 * n
d.ts: local(n)
  result === n`),
    'a.ts': `${CAP.replace('export ', '')} export const fastCap = (x: number, top: number) => x;
      class Box { get() { return 1; } } class Fast { get() { return 2; } }
      export { fastCap as cap, cap as legacyCap, Fast as Box, Box as OldBox };`,
    'b.ts': 'const old = (n: number) => n; export { old as renamed };',
    'c.ts': 'export const shout = (s: string) => s.toUpperCase();',
    'd.ts': 'const local = (n: number) => n; export { local as shown };',
  });
  const { broken, gone, stats } = await project.json(['verify']);
  expect(broken).toMatchObject([{ call: 'cap(1, 0)' }, { function: 'Box.get' }]);
  expect(gone.map(({ movedTo }) => movedTo?.function)).toEqual(['renamed', undefined]);
  expect(stats.held).toBe(1);
});

it('counts what is skipped, and fails on that or on a lost proof with --strict', async () => {
  const project = stored({
    'src/cap.ts': CAP.replace('return x', 'return Number(JSON.stringify(x))'),
    'src/torn.ts': 'export const = ;',
  });
  const { exitCode, stdout } = await project.run(['verify']);
  expect(exitCode).toBe(0);
  expect(stdout).toContain('src/torn.ts:1:14  the file is skipped');
  expect(stdout).toMatch(/7 lines hold, 2 skipped, \d no longer provable/);
  for (const file of ['src/cap.ts', 'src/text.ts'])
    expect(await project.run(['verify', file, '--strict'])).toMatchObject({ exitCode: 3 });
});

it("proves a method's lines again, and fails an example whose call throws", async () => {
  const text = 'n = 7 ⇒ result = 8';
  const digest = digestOf({ kind: 'ensures', text }, { name: 'next', parameters: ['n'] });
  const project = projectWith({
    ...snapshotOf(`a.ts: Cell.set(this, n)\n  proved after.this.value = n
a.ts: next(n) [${digest}]\n  tested ${text}`),
    'a.ts': `export class Cell { value = 0; set(n: number): void { this.value = n; } }
      export function next(n: number) { if (n === 7) throw new Error(); return n + 1; }`,
  });
  expect(await project.json(['verify'])).toMatchObject({ broken: [{ text }], unproved: [] });
});
