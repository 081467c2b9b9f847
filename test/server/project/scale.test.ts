import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commitAll } from '../../support/git.js';
import { tightspecInProcess } from '../cli/in-process.js';
import { CAP, FORMAT_1, preloading, projectWith, SOURCES } from './sources.js';

const IDLE = Array.from({ length: 8 }, (_, i) => `idle${i}`);
const BARREL = {
  'src/index.ts': [...IDLE, 'state', 'one', 'two']
    .map((name) => `export * from './${name}';`)
    .join('\n'),
  ...Object.fromEntries(IDLE.map((name) => [`src/${name}.ts`, `export const ${name} = 0;`])),
  'src/state.ts': 'export const state = { on: true };',
  'src/one.ts': "import { state } from './index'; export const one = () => state.on;",
  'src/two.ts': "import { idle1 } from './index'; export const two = () => idle1 > 0;",
};

/** The command dies as soon as its cache has the first function. */
const killedAfterOne = () =>
  preloading(`const fs = require('node:fs');
    const append = fs.appendFileSync;
    fs.appendFileSync = (path, text) => {
      append(path, text);
      if (!text.includes('"memos"')) return;
      append(path, text.slice(0, 40));
      process.kill(process.pid, 'SIGKILL');
    };
    require('node:module').syncBuiltinESMExports();`);

it('goes on after a kill, and skips only what a change in a barrel cannot reach', async () => {
  const project = projectWith(BARREL);
  expect((await project.spawn(['snapshot', 'src'], killedAfterOne())).signal).toBe('SIGKILL');
  // The next function that this run has to search for is the last.
  await project.spawn(['snapshot', 'src'], killedAfterOne());
  const noChild = preloading("if (!process.argv.includes('snapshot')) process.exit(1);");
  expect((await project.spawn(['snapshot', 'src'], noChild)).exitCode).toBe(0);
  expect(project.read().match(/proved.*/g)).toEqual(['proved   result', 'proved   ¬result']);

  project.write('src/idle1.ts', '// A comment.\nexport const idle1 = 0;');
  expect(await project.json(['verify'])).toMatchObject({ exitCode: 0, stats: { unchanged: 1 } });
  project.write('src/idle2.ts', "import { state } from './state'; state.on = false; export {};");
  expect(await project.json(['verify'])).toMatchObject({ broken: [{ function: 'one' }] });
});

it('finds the snapshot from a subfolder, and starts no second one by accident', async () => {
  const files = Object.entries({ ...SOURCES, 'tightspec.snap': FORMAT_1 });
  const { cwd, write, read } = projectWith(
    Object.fromEntries(files.map(([path, text]) => [`lib/${path}`, text])),
  );
  const from = (folder, ...args) => tightspecInProcess(args, { cwd: join(cwd, folder) });
  write('lib/src/cap.ts', CAP.replace('? top', '? x'));
  const broken = await from('lib/src', 'verify', 'cap.ts');
  expect([broken.exitCode, broken.stdout]).toEqual([4, expect.stringMatching(/^cap.ts:1 /)]);

  rmSync(join(cwd, 'lib/src/cap.ts'));
  expect((await from('lib/src', 'snapshot', 'cap.ts')).stdout).toContain('Wrote ../tightspec.snap');
  expect(read('lib/tightspec.snap')).toMatch(/^path src\n\nsrc\/text.ts/m);
  const above = await from('.', 'snapshot', 'lib/src');
  expect([above.exitCode, above.stderr]).toEqual([
    2,
    expect.stringContaining('--file lib/tightspec.snap'),
  ]);
  expect(['.', 'lib/src'].filter((one) => existsSync(join(cwd, one, 'tightspec.snap')))).toEqual(
    [],
  );
});

it('stops at a malformed tsconfig, and leaves the snapshot', async () => {
  const project = projectWith({ ...SOURCES, 'tightspec.snap': FORMAT_1, 'tsconfig.json': '{}' });
  commitAll(project.cwd);
  project.write('tsconfig.json', '{ "compilerOptions": {');
  for (const command of ['snapshot', 'diff']) {
    const { exitCode, stderr } = await project.spawn([command]);
    expect([exitCode, stderr]).toEqual([
      2,
      expect.stringMatching(/^tsconfig.json:1:23: .*'}' expected/),
    ]);
  }
  expect(project.read()).toBe(FORMAT_1);
});
