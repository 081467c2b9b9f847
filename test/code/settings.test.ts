// @quick
import { expect, it } from 'vitest';
import { locate } from '../../code/frontend/program/files.js';
import { Project } from '../../code/frontend/program/project.js';

const source = "export { f } from 'p';";
const projectOf = (files) => new Project(locate({ source, file: 'main.ts', files }, false));

it.each([
  [
    { 'tsconfig.json': '{\n  "compilerOptions": { "strict" true }\n}' },
    'tsconfig.json:2:33',
    /':' expected/,
  ],
  [{ 'tsconfig.json': '{ "include": "src" }' }, 'tsconfig.json:1:14', /'include' requires .*Array/],
  [{ 'tsconfig.json': '[]' }, 'tsconfig.json:1:1', /must be an object/],
  [{ 'tsconfig.json': '{ "extends": "./tsconfig.json" }' }, 'tsconfig.json:1:3', /extends itself/],
  [
    { 'tsconfig.json': '{ "extends": "./base.json" }', 'base.json': '\n{' },
    'base.json:2:2',
    /'}' expected/,
  ],
  [{ 'package.json': '{ "type": "module", }' }, 'package.json:1:21', /not JSON: unexpected `}`/],
  [{ 'node_modules/p/package.json': '{ main' }, 'node_modules/p/package.json:1:3', /not JSON/],
])('names the place of malformed settings: %j', (files, where, message) => {
  const [file, line, column] = where.split(':');
  const place = expect.objectContaining({ file, line: Number(line), column: Number(column) });
  expect(() => projectOf(files)).toThrow(
    expect.objectContaining({ message: expect.stringMatching(message), place }),
  );
});

it('takes comments, and the options of other versions, in a tsconfig', () => {
  const text = '\uFEFF// Ours.\r\n{ "compilerOptions": { "newer": 1, "target": "es2099", }, }';
  expect(projectOf({ 'tsconfig.json': text }).sources.faults.size).toBe(0);
});
