// @quick
import { appendFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Selection } from '../../../server/project/selection.js';
import { git } from '../../support/git.js';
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

function listedByGit(root) {
  const listed = git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  return `${listed}`
    .split('\0')
    .filter((path) => path.endsWith('.ts'))
    .sort();
}

it('reads nested ignore files as git does, in a repository and outside one', () => {
  const folders = ['', 'a/', 'a/gen/', 'a/gen/b/', 'a/[x]/', 'gen/'];
  const sources = folders.flatMap((folder) => ['k.ts', 'm.ts'].map((name) => [folder + name, '']));
  const patterns = [
    'gen',
    'gen/',
    '/gen',
    'gen/*',
    'gen/**',
    '**/b',
    'a/gen/',
    '*',
    '*/',
    '*.ts',
    'k.ts',
    '\\[x]/',
  ];
  const rules = fc
    .array(fc.tuple(fc.constantFrom('', '!'), fc.constantFrom(...patterns)), { maxLength: 3 })
    .map((lines) => lines.map((line) => line.join('')).join('\n'));
  const agrees = (top, middle, inner) => {
    const ignores = { '.gitignore': top, 'a/.gitignore': middle, 'a/gen/.gitignore': inner };
    const root = folderWith({ ...Object.fromEntries(sources), ...ignores });
    git(root, 'init', '--template=');
    const listed = listedByGit(root);
    expect(new Selection(root, ['.']).files()).toEqual(listed);
    rmSync(join(root, '.git'), { recursive: true });
    expect(new Selection(root, ['.']).files()).toEqual(listed);
  };
  const examples = [
    ['gen/', '!gen/', ''],
    ['\\[x]/\nk.ts', '!*/', ''],
  ];
  fc.assert(fc.property(rules, rules, rules, agrees), { seed: 1, numRuns: 30, examples });
});

it('takes a tracked file that a rule names, and goes by the rules of the clone', () => {
  const files = ['gen/tracked.ts', 'gen/other.ts', 'mine.ts', 'é b.ts', 'inner/gen/a.ts'];
  const root = folderWith({
    ...Object.fromEntries(files.map((one) => [one, ''])),
    '.gitignore': 'gen',
  });
  git(root, 'init');
  git(root, 'add', '--force', 'gen/tracked.ts');
  appendFileSync(join(root, '.git/info/exclude'), 'mine.ts\n');
  expect(new Selection(root, ['.']).files()).toEqual(listedByGit(root));
  git(join(root, 'inner'), 'init');
  expect(new Selection(root, ['.']).files()).toEqual([
    'gen/tracked.ts',
    'inner/gen/a.ts',
    'é b.ts',
  ]);
});
