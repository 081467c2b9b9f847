// @quick
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { locate } from '../../code/frontend/program/files.js';
import { Project } from '../../code/frontend/program/project.js';

const IDLE = Array.from({ length: 8 }, (_, i) => `idle${i}`);
const MAIN = "import { g } from './index'; export const f = (x: number) => g(x);";
const stars = (names) => names.map((name) => `export * from './${name}';\n`).join('');

function projectOf(modules, source = MAIN) {
  const texts = {
    index: stars(['main', 'a', 'b', ...IDLE, 'g']),
    ...Object.fromEntries(
      IDLE.map((name) => [name, `import { g } from './index'; export const ${name} = () => g(1);`]),
    ),
    a: 'export {};',
    b: 'export {};',
    g: 'export const g = (x: number) => x;',
    ...modules,
  };
  const files = Object.entries(texts).map(([name, text]) => [
    name.includes('.') ? name : `${name}.ts`,
    text,
  ]);
  return new Project(locate({ source, file: 'main.ts', files: Object.fromEntries(files) }, false));
}

/** Besides those that the function names. */
function filesOf(modules, source?) {
  const project = projectOf(modules, source);
  return project.program
    .getSourceFiles()
    .filter((file) => !project.isLibrary(file))
    .map(({ fileName }) => posix.basename(fileName, '.ts'))
    .filter((name) => !['main', 'index', 'g'].includes(name))
    .sort();
}

it.each([
  'export const k = 2 * 3, table = { k, list: [-1, null], get: () => k }, seen = new Map();',
  'export const o = Object.freeze({ s: new Set([1]), m: new Map([[1, 2]]) });',
  'export enum E { A = 1 } export class C extends Error { static n = 1; m = g(); }',
  'export type T = 1; export default function h() { Math.abs = () => 1; }',
])('leaves out a module that only defines: %s', (a) => {
  expect(filesOf({ a })).toEqual([]);
});

it.each([
  'Math.abs = () => 1; export {};',
  "import { g } from './index'; export const k = g(1);",
  "import { g } from './index'; export const k = g;",
  'export const o = { valueOf() { return 1; } }, k = o + 1;',
  'export const o = { get k() { return 1; } }, { k } = o;',
  'export const o = {}, p = { ...o };',
  'export const o = { get 0() { return 1; } }, m = new Map([o]);',
  'export class C { static { Math.abs = () => 1; } }',
  'export class C { static k = Math.random(); }',
  'export class C { [String(1)]() {} }',
  'export class Map {} export const m = new Map();',
  'declare global { interface Extra {} } export {};',
  "import 'polyfill'; export {};",
  "import { p } from 'package'; export const h = () => p;",
  'export const g = 1;',
  'exports.k = 1;',
])('keeps a module that may matter: %s', (a) => {
  expect(filesOf({ a })).toEqual(['a']);
});

it('keeps what a module with effects names, and the first module that loads it', () => {
  const loud = "import { idle3 } from './index'; idle3(); export const k = 1;";
  const user = "import { k } from './loud'; export const NAME = () => k;";
  const [a, b] = ['a', 'b'].map((name) => user.replace('NAME', name));
  expect(filesOf({ loud, a, b })).toEqual(['a', 'idle3', 'loud']);
  const typeOnly = "import { k } from './loud'; export type A = typeof k;";
  expect(filesOf({ loud, a: typeOnly, b })).toEqual(['b', 'idle3', 'loud']);
});

it('follows only the imports of the exports that are named', () => {
  const g = `import { idle1, idle2, idle3 } from './index';
    const inner = () => idle1();
    export const g = () => inner(), h = 1;
    export const other = () => idle2();`;
  expect(filesOf({ g })).toEqual(['idle1']);
  expect(filesOf({ g: `${g} other();` })).toEqual(['idle1', 'idle2', 'idle3']);
});

it('follows names through barrels, namespaces and ambient declarations', () => {
  const index = `${stars(['main', 'inner', 'g'])}export { a as c } from './a';\n${stars(IDLE)}`;
  const modules = { index, inner: stars([...IDLE, 'b']), a: 'export const a = 1;' };
  expect(filesOf(modules, "import * as all from './index'; export const f = () => all.c;")).toEqual(
    ['a'],
  );
  const b = 'export type B = 1;';
  const typed = "import type { B } from './index'; export const f = (x: B) => x;";
  expect(filesOf({ ...modules, b }, typed)).toEqual(['b', 'inner']);
  const ambient = "import type { B } from './index'; declare global { type Extra = B }";
  const global = { b, 'tsconfig.json': '{}', 'extra.d.ts': ambient };
  expect(filesOf(global, `${MAIN} let e: Extra;`)).toEqual(['b', 'extra.d']);
});

it.each([
  "import * as all from './index'; export const f = (key: 'g') => all[key];",
  "export const f = () => import('./index');",
  `${MAIN} require('./idle0');`,
])('keeps the whole barrel for %s', (source) => {
  expect(filesOf({}, source)).toEqual(['a', 'b', ...IDLE]);
});

it('still finds a fault of syntax in a module that nothing names', () => {
  expect(() => projectOf({ a: 'export function h() { ) }' })).toThrow(/expected/);
});
