// @quick
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Selection } from '../../../server/project/selection.js';
import { folderWith } from '../cli/command.js';

const OTHERS = [
  'src/a.test.ts',
  'src/a.spec.js',
  'src/a.d.ts',
  'src/__tests__/b.ts',
  'src/notes.md',
  'src/x.gen.ts',
  'src/deep/old.ts',
  'dist/a.js',
  'node_modules/p/index.js',
  '.next/a.js',
  'vite.config.ts',
];
const TAKEN = ['lib/c.cjs', 'src/[id].tsx', 'src/a.ts', 'src/deep/b.js', 'src/deep/kept.gen.ts'];

function tree() {
  const root = folderWith({
    ...Object.fromEntries([...OTHERS, ...TAKEN].map((path) => [path, ''])),
    '.git/HEAD': '',
    '.gitignore': 'dist/\r\n*.gen.ts\r\n',
    'src/deep/.gitignore': '/old.ts\n!kept.gen.ts\n',
  });
  symlinkSync(root, join(root, 'src/loop'));
  return root;
}

it.each([
  [['.'], TAKEN],
  [['src/', 'src/a.ts'], TAKEN.slice(1)],
  [['**/*.{js,cjs}'], ['lib/c.cjs', 'src/deep/b.js']],
  [['src/*.ts'], ['src/a.ts']],
  [['src/d*'], TAKEN.slice(3)],
  [['src/[id].tsx'], ['src/[id].tsx']],
  [['dist'], ['dist/a.js']],
])('%j selects %j', (paths, files) => {
  expect(new Selection(tree(), paths).files()).toEqual(files);
});

it('keeps paths from the snapshot, without those that others contain', () => {
  const root = tree();
  const selection = new Selection(
    join(root, 'lib'),
    ['src', 'src/a.ts', 'src/*.ts', 'lib/**/*.cjs'],
    root,
  );
  expect(selection.paths).toEqual(['../src', '**/*.cjs']);
  const files = ['../src/gone.ts', '../src2/a.ts', 'gone.cjs', '../other.cjs'];
  expect(files.filter((file) => selection.covers(file))).toEqual(['../src/gone.ts', 'gone.cjs']);
});

it('leaves out the tests that a shell has put in, and refuses what leads nowhere', () => {
  const root = tree();
  const typed = (...paths) =>
    Selection.typed(
      root,
      paths.map((path) => join(root, path)),
      ['old/a.ts'],
    );
  expect(typed('src/a.ts', 'src/a.test.ts', 'src/notes.md').files()).toEqual(['src/a.ts']);
  expect(typed('old').covers('old/a.ts')).toBe(true);
  expect(() => typed('scr')).toThrow(/cannot read .*scr: no such file/);
  expect(() => typed('src/*.jsx')).toThrow(/no TypeScript or JavaScript file matches/);
  expect(() => typed('src/notes.md')).toThrow(/notes.md is not a TypeScript or JavaScript/);
});
