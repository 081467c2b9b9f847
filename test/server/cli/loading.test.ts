import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ABOVE, CHAINS } from '../../code/sketch/support.js';
import { FORMAT_1 } from '../project/sources.js';
import { folderWith, MAX2, tightspec } from './command.js';

async function loadedBy(args, files) {
  const cwd = folderWith({ ...files, loaded: '' });
  const LOADED = join(cwd, 'loaded');
  const env = { LOADED, NODE_OPTIONS: `--import=${new URL('loaded.mjs', import.meta.url)}` };
  expect((await tightspec(args, { cwd, env })).exitCode).toBe(0);
  return readFileSync(LOADED, 'utf8');
}

it.each([
  ['f.tight', MAX2, []],
  ['no-grammar.tight', MAX2.replace(/\(grammar.*/s, ''), []],
  ['f.sp', ABOVE + CHAINS, []],
  ['f.ts', 'export const f = (a: boolean) => !a;', ['typescript', 'quickjs']],
])('a run of %s loads the compiler and the sandbox only for code', async (file, text, wanted) => {
  const loaded = await loadedBy(['run', file], { [file]: text });
  expect(loaded).toContain('z3-solver');
  expect(['typescript', 'quickjs'].filter((name) => loaded.includes(name))).toEqual(wanted);
});

it('a snapshot with no code left to read does not load the compiler', async () => {
  const files = { 'tightspec.snap': FORMAT_1, 'src/notes.txt': '' };
  expect(await loadedBy(['snapshot'], files)).not.toContain('typescript');
});
