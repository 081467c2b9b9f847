import { describe, expect, it } from 'vitest';
import { chooseFunction, functionsOf } from '../../code/frontend/program/functions.js';
import { open, projectOf, resultOf } from './calls-support.js';

describe('the functions of a file', () => {
  it.each([
    ['main.ts', 'export function f() {} function g() {} export const h = () => 1;', 'f:f g: h:h'],
    ['main.ts', 'const f = () => 1; export { f as g };', 'f:g'],
    ['main.ts', 'export default function f() {}', 'f:default'],
    ['main.ts', 'export default (x: number) => x;', 'default:default'],
    ['main.ts', 'export class C {} export const n = 1; export const f = () => n;', 'f:f'],
    ['main.cjs', 'function f() {} module.exports = { f };', 'f:f'],
    ['main.cjs', 'module.exports = function f() {};', 'f:default'],
    ['main.js', 'exports.f = (x) => x;', 'f:f'],
  ])('%s: %s', (file, source, expected) => {
    const found = functionsOf(projectOf(source, { file }));
    expect(found.map(({ name, exportedAs = '' }) => `${name}:${exportedAs}`).join(' ')).toBe(
      expected,
    );
  });

  it('asks for a choice among several, and suggests a near name', () => {
    const project = projectOf('export function first() {}\nexport function second() {}');
    expect(() => chooseFunction(project)).toThrow(/--function.*first.*second/);
    expect(() => chooseFunction(project, 'secnod')).toThrow(/`second`/);
  });

  it('places a fault of syntax in the file that has it, after a BOM and CRLF', () => {
    const files = { 'lib/a.ts': '\uFEFFexport const a = 1;\r\nexport const b = ;\r\n' };
    const place = { file: 'lib/a.ts', line: 2, column: 18, lineText: 'export const b = ;' };
    expect(() => projectOf('import { a } from "./lib/a";', { files })).toThrow(
      expect.objectContaining({ code: 'syntax', place }),
    );
  });
});

describe('running the forms that code comes in', () => {
  const doc = '/** @param {number} x */';
  it.each([
    ['main.ts', 'function f(x: number) { return x + 1 }'],
    ['main.ts', '\uFEFFexport default (x: number) =>\r\n  x + 1 // the end'],
    ['main.ts', '#!/usr/bin/env node\nenum E { A, B } export const f = (x: number) => x + E.B;'],
    ['main.mts', 'const enum E { B = 1 } export function f(x: number) { return x + E.B }'],
    ['main.ts', 'const twice = <F>(f: F) => f; export const f = twice((x: number) => x + 1);'],
    ['main.ts', 'export async function f(x: number) { await null; return x + 1 }'],
    ['main.cts', 'function f(x: number) { return x + 1 } export = f;'],
    ['main.mjs', `${doc} export default function (x) { return x + 1 }`],
    ['main.cjs', `${doc} module.exports = function (x) { 'use strict'\n return this ? 0 : x + 1 }`],
    ['main.js', `${doc} exports.f = (x) => { switch (x) { case 1: default: return-x*-1+1 } }`],
    [
      'main.js',
      `${doc} function f(x) { a: for (;;) if (x) break a; else break\n try { throw x } catch { return x + 1 } }`,
    ],
  ])('%s: %s', async (file, source) => {
    expect(resultOf(await open(source, { file }), 41)).toBe(42);
  });

  it('follows relative imports, tsconfig paths, packages, JSON and circles', async () => {
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } } // comment',
      'lib/one.ts':
        'import { ten } from "./ten.js"; export const one = 1; export default () => ten();',
      'lib/ten.ts': 'import { one } from "./one"; export const ten = () => 10 * one;',
      'data.json': '{ "n": 100 }',
      'node_modules/old/package.json': '{ "main": "old.js", "types": "old.d.ts" }',
      'node_modules/old/old.js': 'module.exports = function () { return 1000 }',
      'node_modules/old/old.d.ts': 'export default function old(): number;',
      'node_modules/new/package.json': '{ "type": "module", "exports": { "import": "./new.js" } }',
      'node_modules/new/new.js': 'export const big = 10000;',
    };
    const source = `import ten, { one } from '@lib/one'; import data from './data.json';
      import old from 'old'; import * as modern from 'new';
      export const f = (): number => one + ten() + data.n + old() + modern.big;`;
    expect(resultOf(await open(source, { files }))).toBe(11_111);
  });

  it('runs a function that the file only passes on', async () => {
    const files = { 'a.ts': 'export const g = (x: number, by = 2) => x * by;' };
    const runner = await open('export { g as f } from "./a";', { files });
    expect(resultOf(runner, 3, 5)).toBe(15);
    expect(runner.defaults).toEqual([undefined, '2']);
  });
});
