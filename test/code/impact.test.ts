// @quick
import { realpathSync } from 'node:fs';
import { expect, it } from 'vitest';
import { impactOf } from '../../code/impact/impact.js';
import { pathIn } from '../../language/paths.js';
import { folderWith } from '../server/cli/command.js';

/** The exports that are reached when `edits` are made to `files`. An edit of `null` deletes. */
function reached(files, edits, more = {}) {
  const now = Object.entries({ ...files, ...edits }).filter(([, text]) => text !== null);
  const root = realpathSync(folderWith(Object.fromEntries(now)));
  const paths = Object.keys({ ...files, ...edits }).map((path) => pathIn(root, path));
  const overlay = Object.fromEntries(
    Object.keys(edits).map((path) => [pathIn(root, path), files[path] ?? null]),
  );
  const { exports, faults } = impactOf({ overlay, paths, selected: paths, named: [], ...more });
  const shown = (site) => (site ? `${site.path.slice(root.length + 1)}#${site.name}` : 'none');
  const lines = exports.map(({ kind, before, after }) => {
    const sites = [...new Set([shown(before), shown(after)])].join(' → ');
    return kind === 'function' ? sites : `${kind} ${sites}`;
  });
  return [
    ...lines.sort(),
    ...faults.map(({ place, isOld }) => `${isOld ? 'old' : 'new'}:${place.line}`),
  ];
}

const inOneFile = (before, after, name = 'a.ts') => reached({ [name]: before }, { [name]: after });

it.each([
  [
    'export function f(x) { return x }',
    '\uFEFF/** Hi */\r\nexport function f(\r\n  x,\r\n) {\r\n  return (x); // ok\r\n}',
  ],
  [
    "export const f = x => 'a' + 0x10",
    'export const f = <T,>(x?: T): string => ("a" as string) + 16;',
  ],
  [
    'export function f(x) { return x.a }',
    'interface f {}\nexport function f(x: 1): 1;\nexport function f(this: void, x: any) { return x!.a }\nexport type T = 1',
  ],
  [
    'export class A { x = 1; m() {} }',
    'export class A implements B { private readonly x: number = 1; declare y: 1; public m() {} }',
  ],
  [
    'const g = () => 1; export const f = () => g()',
    "import type { T } from './t'; export const f = () => g(); const g = () => 1",
  ],
  [
    'const unused = 1; export const N = [1], f = 2',
    'const unused = 2; export const N = [2], f = 2',
  ],
])('needs no search from `%s`', (before, after) => {
  expect(inOneFile(before, after)).toEqual([]);
});

it.each([
  ['return -x', 'return +x'],
  ['return x', 'return\nx'],
  ['return (x + 1) * 2', 'return x + 1 * 2'],
  ['return x?.a.b', 'return (x?.a).b'],
  ['for (; x; ) x--', 'for (x; ; ) x--'],
  ['const { a: b } = x', 'const { a = b } = x'],
  ['{ let y }', '{ var y }'],
  ['return [x,]', 'return [x,,]'],
  ['return String.raw`\\x41`', 'return String.raw`A`'],
  ["return 'a  b'", "return 'a b'"],
  ["'use strict'", "('use strict')"],
  ['class A { constructor(y) {} }', 'class A { constructor(private y) {} }'],
])('tells `%s` from `%s`', (before, after) => {
  const f = (body) => `export function f(x) { ${body} }\nexport const other = () => 1;`;
  expect(inOneFile(f(before), f(after))).toEqual(['a.ts#f']);
});

it.each([
  ['const g = () => K; const K = #;', 'g()'],
  ['enum E { A = # }', 'E.A'],
  ['const T = []; T.push(#);', 'T[0]'],
  ['const T = []; const add = (x) => T.push(x); const n = add(#);', 'T[0]'],
  ['function g() {} g.limit = #;', 'g.limit'],
  ['globalThis.limit = #;', 'limit'],
  ['let n; if (true) n = #;', 'n'],
])('follows a change in `%s`', (code, use) => {
  const text = `${code}\nexport const f = () => ${use};\nexport const other = () => 1;`;
  expect(inOneFile(text.replace('#', '1'), text.replace('#', '2'))).toEqual(['a.ts#f']);
});

it('reaches every export by a statement that may stop the loading', () => {
  const f = 'export const f = () => 1;';
  expect(inOneFile(f, `${f} if (!Intl) throw new Error();`)).toEqual(['a.ts#f']);
});

it('minds the order of statements that change state', () => {
  const [first, second] = ['n = 2;', 'const m = n;'];
  const text = (...lines) => `let n = 1; ${lines.join('')} export const f = () => m;`;
  expect(inOneFile(text(first, second), text(second, first))).toEqual(['a.ts#f']);
});

const PROJECT = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
  'package.json': '{ "version": "1.0.0" }',
  'lib/one.ts': 'export const one = () => 1;\nexport const two = () => 2;',
  'lib/index.ts': "export * from './one.js';",
  'data.json': '{ "n": 1 }',
  'a.ts': `import * as lib from './lib'; import data from './data.json';
    export const a = () => lib.one(); export const b = () => lib.two(); export const c = () => data.n;`,
  'd.ts': "import { one } from '@/one'; export default function d() { return one(); }",
};

it.each([
  [
    'an import',
    { 'lib/one.ts': PROJECT['lib/one.ts'].replace('1', '3') },
    ['a.ts#a', 'd.ts#d', 'lib/one.ts#one'],
  ],
  ['data', { 'data.json': '{"n":2}' }, ['a.ts#c']],
  ['the layout of data, and a version', { 'data.json': '{"n":1}\n', 'package.json': '{}' }, []],
  ['where an alias leads', { 'tsconfig.json': '{}' }, ['d.ts#d']],
  ['a move', { 'd.ts': null, 'src/e.ts': PROJECT['d.ts'] }, []],
  [
    'a move with an edit',
    { 'd.ts': null, 'e.ts': 'export default function d() {}' },
    ['d.ts#d → e.ts#d'],
  ],
  ['a new name', { 'd.ts': 'export function e() {}' }, ['d.ts#d → none', 'none → d.ts#e']],
  [
    'a default that becomes named',
    { 'd.ts': 'export function d() {}' },
    ['d.ts#d → none', 'none → d.ts#d'],
  ],
  [
    'a re-export that leads elsewhere',
    { 'lib/index.ts': "export { two as one, two } from './one.js';" },
    ['a.ts#a', 'a.ts#b', 'lib/one.ts#one → lib/one.ts#two'],
  ],
  [
    'a lost re-export',
    { 'lib/index.ts': '' },
    ['a.ts#a', 'a.ts#b', 'lib/one.ts#one → none', 'lib/one.ts#two → none'],
  ],
  ['a file that does not parse', { 'd.ts': '\nexport function d( {' }, ['new:2']],
])('follows %s', (_, edits, expected) => {
  expect(reached(PROJECT, edits)).toEqual(expected);
});

it('takes an export for what callers get under its name', () => {
  const code = 'const cap = () => 1, unused = 0;\nconst fast = () => 2;\n';
  expect(inOneFile(`${code}export { cap }`, `${code}export { fast as cap }`)).toEqual([
    'a.ts#cap → a.ts#fast',
  ]);
});

it('tells the exports of CommonJS apart', () => {
  const text = (n) => `function f() { return ${n} }\nfunction g() {}\nmodule.exports = { f, g };`;
  expect(inOneFile(text(1), text(2), 'a.js')).toEqual(['a.js#f']);
  const linked = (n) =>
    `exports.f = () => ${n}; exports.g = () => exports.f(); exports.h = () => 0;`;
  expect(inOneFile(linked(1), linked(2), 'a.js')).toEqual(['a.js#f', 'a.js#g']);
});

it('does not lose exports that it cannot name', () => {
  const text = (n) => `Object.assign(exports, { f: () => ${n} });`;
  expect(inOneFile(text(1), text(2), 'a.js')).toEqual(['unknown a.js#default']);
});

it('lists whatever has behaviour, and no data', () => {
  const text = (n) => `const f = () => ${n}; const wrap = <T,>(x: T) => x;
    export class A { m() { return f(); } }
    export const api = { f };
    export const wrapped = wrap(f);
    export namespace Space { export const g = () => f(); }
    export const table = new Map([[0, f]]);
    export const N = f();`;
  expect(inOneFile(text(1), text(2))).toEqual([
    'a.ts#wrapped',
    'class a.ts#A',
    'object a.ts#Space',
    'object a.ts#api',
    'object a.ts#table',
  ]);
});

it('takes one function by its name, even a private one', () => {
  const [before, after] = [1, 2].map((n) => ({
    'a.ts': `const g = () => ${n}; export const f = () => g();`,
  }));
  expect(reached(before, after, { function: 'g' })).toEqual(['a.ts#g']);
  expect(reached(before, {}, { function: 'f' })).toEqual([]);
  expect(() => reached(before, after, { function: 'h' })).toThrow(
    'neither version has a function `h`',
  );
});

it('follows a changed constant to the importers that name it or take everything', () => {
  const files = {
    'a.ts': 'export const N = 1; export const other = 0;',
    'named.ts': "import { N as n } from './a'; export const f = () => n;",
    'star.ts': "export * from './a';",
    'all.ts': "import * as all from './star'; export const g = (key) => all[key];",
    'apart.ts': "import { other } from './a'; export const h = () => other;",
  };
  const edits = { 'a.ts': files['a.ts'].replace('1', '2') };
  expect(reached(files, edits)).toEqual(['all.ts#g', 'named.ts#f']);
});
