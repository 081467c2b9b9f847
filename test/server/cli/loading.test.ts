import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ABOVE, CHAINS } from '../../code/sketch/support.js';
import { folderWith, MAX2, tightspec } from './command.js';

it.each([
  ['f.tight', MAX2, []],
  ['no-grammar.tight', MAX2.replace(/\(grammar.*/s, ''), []],
  ['f.sp', ABOVE + CHAINS, []],
  ['f.ts', 'export const f = (a: boolean) => !a;', ['typescript', 'quickjs']],
])('a run of %s loads the compiler and the sandbox only for code', async (file, text, wanted) => {
  const cwd = folderWith({ [file]: text, loaded: '' });
  const LOADED = join(cwd, 'loaded');
  const env = { LOADED, NODE_OPTIONS: `--import=${new URL('loaded.mjs', import.meta.url)}` };
  expect((await tightspec(['run', file], { cwd, env })).exitCode).toBe(0);
  const loaded = readFileSync(LOADED, 'utf8');
  expect(loaded).toContain('z3-solver');
  expect(['typescript', 'quickjs'].filter((name) => loaded.includes(name))).toEqual(wanted);
});
