// @quick
import { readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { readWorkingTree } from '../../../server/diff/git.js';
import { commitAll, git } from '../../support/git.js';
import { folderWith } from '../cli/command.js';

it('reads the old texts from a subfolder, and leaves the index as it is', async () => {
  const odd = 'src/é "a" b.ts';
  const files = { [odd]: '“1”', 'gone.js': '2', 'touched.ts': '3', 'same.ts': '4', 'a.md': '5' };
  const cwd = commitAll(folderWith({ ...files, '.gitignore': 'built.js' }));
  for (const name of [odd, 'a.md', 'staged.ts', 'untracked.ts', 'built.js'])
    writeFileSync(join(cwd, name), 'new');
  rmSync(join(cwd, 'gone.js'));
  git(cwd, 'add', 'staged.ts');
  utimesSync(join(cwd, 'touched.ts'), 0, 0);
  const index = readFileSync(join(cwd, '.git/index'));

  const { root, overlay, paths } = await readWorkingTree('HEAD', join(cwd, 'src'));
  const old = Object.entries(overlay).map(([path, text]) => [relative(root, path), text]);
  expect(Object.fromEntries(old)).toEqual({
    [odd]: '“1”',
    'gone.js': '2',
    'touched.ts': '3',
    'staged.ts': null,
    'untracked.ts': null,
  });
  expect(paths).toHaveLength(6);
  expect(readFileSync(join(cwd, '.git/index'))).toEqual(index);
});

it('names a symbolic link only if it leads elsewhere', async () => {
  const cwd = folderWith({ 'a.ts': '1', 'b.ts': '2' });
  const links = { 'kept.ts': 'a.ts', 'moved.ts': 'b.ts' };
  for (const name of Object.keys(links)) symlinkSync('a.ts', join(cwd, name));
  commitAll(cwd);
  for (const [name, target] of Object.entries(links)) {
    rmSync(join(cwd, name));
    symlinkSync(target, join(cwd, name));
  }
  const tree = await readWorkingTree('HEAD', cwd);
  expect(tree.links).toEqual([join(tree.root, 'moved.ts')]);
});

it('says why it cannot read a revision', async () => {
  const cwd = folderWith({ 'a.ts': '1' });
  const refusal = (revision, folder = cwd) => expect(readWorkingTree(revision, folder)).rejects;
  await refusal('HEAD').toThrow('in no git repository');
  git(cwd, 'init');
  await refusal('HEAD').toThrow('there is no commit yet');
  commitAll(cwd);
  await refusal('mian').toThrow(/^git knows no revision `mian`$/);
  await refusal('a.ts').toThrow('paths come after --');
  await refusal('HEAD...HEAD').toThrow('is a range');

  writeFileSync(join(cwd, 'a.ts'), '2');
  git(commitAll(cwd), 'clone', '--depth=1', pathToFileURL(cwd).href, 'clone');
  await refusal('HEAD^1', join(cwd, 'clone')).toThrow('this clone is shallow');
});
