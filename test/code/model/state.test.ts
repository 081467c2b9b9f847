import { describe, expect, it } from 'vitest';
import { chooseFunction } from '../../../code/frontend/program/functions.js';
import { stateOf } from '../../../code/frontend/program/state/state.js';
import { checkCall, modelOf, projectOf } from './support.js';

const TABLE = 'const T = [1, 2];';
const ROWS = 'const T = [{ n: 1 }, { n: 2 }];';
const READS = {
  [TABLE]: 'export const f = (n: number): number => n + T[0];',
  [ROWS]: 'export const f = (n: number): number => n + T[0].n;',
};
const UNCHANGED = /^Once the files have loaded/;
const CLASS = 'class C { static s() { return 1; } m() { return 1; } }';
const returning = (value) => `export const f = (n: number): number => ${value};`;
const translated = (source, files?, file?) => modelOf(projectOf(source, files, file), 'f');

describe('the object of a constant', () => {
  it.each([
    [TABLE, 'function add() { T.push(3); } add();'],
    [TABLE, 'export function set(n: number) { T[0] = n; }'],
    [TABLE, 'const alias = T; alias.reverse();'],
    [TABLE, 'let alias; alias = Math.abs(1) ? T : []; alias.length = 0;'],
    [TABLE, 'const box = { T }; const { T: inner } = box; inner.pop();'],
    [TABLE, 'const get = () => T; get().shift();'],
    [TABLE, 'function clear(...all: number[][]) { all[0].fill(0); } clear(T);'],
    [TABLE, 'function clear(_: number[]) { arguments[0].pop(); } clear(T);'],
    [TABLE, 'T.forEach((_, i, all) => { all[i] = 0; });'],
    [TABLE, 'Object.assign(T, [5]);'],
    [
      TABLE,
      'const r: RegExp = T as any, o: any = {}; o["rep" + "lace"] = (x) => x.pop(); o.replace(r);',
    ],
    [TABLE, 'Array.prototype.push.call(T, 1);'],
    [TABLE, '[T[0], T[1]] = [T[1], T[0]];'],
    [TABLE, '(T as any)["un" + "shift"](0);'],
    [TABLE, 'export function lend(use: (xs: number[]) => void) { use(T); }'],
    [TABLE, 'class K { xs = T; } new K().xs.pop();'],
    [TABLE, 'const all: number[][] = []; all.push(T); all[0].pop();'],
    [TABLE, 'new Map([[1, T]]).get(1)?.pop();'],
    [TABLE, '[1].map(() => T)[0].pop();'],
    [TABLE, 'class Stack { push() {} } (T as any).push(1);'],
    [TABLE, 'let a; ({ a = T } = {}); a.pop();'],
    [TABLE, 'const box: any = { T }; box.go = function () { this.T.pop(); }; box.go();'],
    [TABLE, 'const api = { use(_: number[]) {} }; api.use = (xs) => xs.pop(); api.use(T);'],
    [TABLE, 'const set: any = { has: (xs: number[]) => xs.pop() }; set.has(T);'],
    [TABLE, 'export const lend = (to: { get(xs: number[]): void }) => to.get(T);'],
    [TABLE, 'class H { run(_: number[]) {} } export const lend = (to: H) => to.run(T);'],
    [TABLE, 'const o = { run(_: number[]) {} }; export const g = (h) => { o.run = h; o.run(T); };'],
    [TABLE, 'JSON.stringify(T, (_, v) => v.pop());'],
    [TABLE, 'let b: any[] | null = null; (() => { b = T; })(); (b as any).pop();'],
    [TABLE, 'T instanceof class { static [Symbol.hasInstance](xs) { xs.pop(); } };'],
    [TABLE, 'Object.getPrototypeOf(Object.create(T)).pop();'],
    [TABLE, 'const n = T as unknown as number; (n as any).pop();'],
    [TABLE, 'const get: () => void = () => T; (get() as any).pop();'],
    [TABLE, 'const heir: any = { __proto__: { T } }; heir.T.pop();'],
    [TABLE, 'const box = { T, get last() { return this.T.pop(); } }; ({ ...box });'],
    [TABLE, 'const m = (xs) => xs.pop(); let o = { m(_) {} }; o = { m }; o.m(T);'],
    [TABLE, 'const o = { m(_) {} }; o["m"] = (xs) => xs.pop(); o.m(T);'],
    [TABLE, 'export const lend = (to: any) => to.has(T);'],
    [TABLE, 'console.log = (xs) => xs.pop(); console.log(T);'],
    [TABLE, 'function G() { return T; } class D extends (G as any) { 0 = 2; } new D();'],
    [TABLE, 'const o = { [Symbol.iterator]: () => [T].values() }; for (const x of o) x.pop();'],
    [TABLE, 'const o = { m(_) {} }, k = "m"; o[k] = (xs) => xs.pop(); o.m(T);'],
    [TABLE, 'Object.assign(Math, { cut(xs) { xs.pop(); } }); (Math as any).cut(T);'],
    [TABLE, 'export const lend = (to: Pick<Set<number[]>, "has">) => to.has(T);'],
    [TABLE, 'class Stack { pop() {} } const s: Stack = T; s.pop();'],
    [TABLE, '(T as any).reverse``;'],
    [TABLE, 'const U: any = T; @U.reverse class A {}'],
    [TABLE, 'class L extends Array { includes(xs) { xs.pop(); } } (new L() as any[]).includes(T);'],
    [TABLE, 'const o: any = Object; o.keys = (xs) => xs.pop(); Object.keys(T);'],
    [TABLE, 'try { throw 0; } catch (e) { var e = T; e.pop(); }'],
    [TABLE, 'const box: number[] = { T } as any; [{ T: [0] }].concat(box)[1].T.pop();'],
    [TABLE, 'class K { g() { this.T.pop(); } } String({ T, toString: K.prototype.g });'],
    [TABLE, 'const box: any = [T]; box.join = function () { this[0].pop(); }; String(box);'],
    [TABLE, 'const box = [T]; Object.assign(box, { join() { this[0].pop(); } }); String(box);'],
    [ROWS, 'const row: any = T[0], n: number = row; (n as any).n = 0;'],
    [ROWS, 'T.slice(0, 0).concat(T[0])[0].n = 0;'],
    [ROWS, 'const n: number = T as any; (n as any).pop();'],
    [ROWS, 'for (const row of T) row.n++;'],
    [ROWS, 'const [first] = [...T]; first.n = 0;'],
    [ROWS, 'T.filter(({ n }) => n > 0).forEach((row) => { row.n = 0; });'],
    [ROWS, 'T.slice().sort()[0].n = 0;'],
    [ROWS, 'T.reduce((a) => a).n = 0;'],
    [ROWS, 'for (const [, row] of Object.entries(T)) row.n = 0;'],
    [ROWS, 'const copy = { ...T }; copy[0].n = 0;'],
    [ROWS, 'export const g = () => String({ ...T, toString() { return this[0].n++; } });'],
    [TABLE, 'export function g() { \\u0054.pop(); }'],
    [TABLE, 'export function g() { let c = T; (c ||= []).pop(); }'],
    [TABLE, 'export function g() { (T.pop<never>)(); }'],
  ])('%s is state after %s', (constant, code) => {
    expect(() => translated(`${constant}\n${code}\n${READS[constant]}`)).toThrow(
      /(`T`|built-ins) may be changed.* at f\.ts:2/,
    );
  });

  it.each([
    [TABLE, 'export const g = () => [...T].sort().map((n) => n + T.length);'],
    [TABLE, 'function sum(xs: number[]) { return xs.reduce((a, b) => a + b); } sum(T);'],
    [TABLE, 'Object.freeze(T); JSON.stringify(T); Math.max(...T); type N = (typeof T)[number];'],
    [TABLE, 'export function g(T: number[]) { T.push(1); }'],
    [ROWS, 'export const g = () => T.slice().toReversed().map(({ n }) => n);'],
    [ROWS, 'for (const row of T) { let { n } = row; n++; }'],
  ])('%s stays constant, with no assumption, after %s', (constant, code) => {
    const one = translated(`${constant}\n${code}\n${READS[constant]}`);
    expect([checkCall(one, [3]), one.model.assumptions]).toEqual(['result', []]);
  });

  it.each(['export { T };', 'export const get = () => T;'])(
    'needs an assumption for %s',
    (code) => {
      const { model } = translated(`${TABLE} ${code} ${READS[TABLE]}`);
      expect(model.assumptions).toEqual([expect.stringMatching(UNCHANGED)]);
    },
  );

  it.each([
    "import { T as U } from './t'; U.pop();",
    "import * as all from './t'; all.T.pop();",
    "import { V } from './barrel'; V.pop();",
    "import { space } from './barrel'; const { T } = space; T.pop();",
    "require('./t').T.pop();",
    "import('./t').then(({ T }) => T.pop());",
  ])('is state if another file says %s', (other) => {
    const files = {
      't.ts': `export ${TABLE}`,
      'barrel.ts': "export { T as V } from './t'; export * as space from './t';",
      'other.ts': other,
    };
    const source = `import { T } from './t'; import './other'; ${READS[TABLE]}`;
    expect(() => translated(source, files)).toThrow(
      /may be (changed|replaced).* at (other|barrel)\.ts:1/,
    );
  });
});

it.each([
  ['let k = 1; export function set() { k++; }', 'k', 'is state'],
  ['let k = 1; ({ k } = { k: 2 });', 'k', 'is state'],
  ['var k = 1; { var k = 2; }', 'k', 'is state'],
  ['if (Date.now() < 0) { var k = 1; }', 'k', 'may not run once'],
  ['const early = k ?? 0; var k = 1;', 'early', 'is state'],
  ['function g() { return 1; } (g as any) = () => 2;', 'g()', 'is state'],
  ['let g = () => 1; g = () => 2; const h = g;', 'h()', 'is state'],
  ['enum E { A } (E as any).A = 1;', 'E.A', 'may be replaced'],
  ['declare const k = 1;', 'k', 'only declared'],
  ['const it = [1].values(); export const g = () => [...it];', '[...it].length', /outside|changed/],
  ['declare enum E { A = 1 }', 'E.A', 'only declared'],
  ['namespace N { export let k = 1; } N.k = 2;', 'N.k', 'may be replaced'],
  ['namespace N { export const T = [1]; } N.T.pop();', 'N.T.length', 'in a namespace'],
  [`${CLASS} new C()['__pro' + 'to__'].m = () => 2;`, 'new C().m()', 'may be changed'],
  [`${CLASS} o.c = new C(); o.c[k].m = () => 2;`, 'new C().m()', 'may be changed'],
  [`${CLASS} C.s = () => 2;`, 'C.s()', 'may be replaced'],
  [`${CLASS} const { prototype } = C; prototype.m = () => 2;`, 'new C().m()', 'may be changed'],
  [`${CLASS} Object.getPrototypeOf(new C()).m = () => 2;`, 'new C().m()', 'may be changed'],
  [`${CLASS} new C()['__proto__'].m = () => 2;`, 'new C().m()', 'may be changed'],
  [`${CLASS} const { constructor: K } = new C(); K.s = () => 2;`, 'C.s()', 'may be changed'],
  ['class C { static s() { return 1; } static ["s" + ""]() {} }', 'C.s()', 'may be replaced'],
  ['class C { static s() { return 1; } static { this.s = () => 2; } }', 'C.s()', 'may be replaced'],
  ['declare const d: any; class C { @d static s() { return 1; } }', 'C.s()', 'may be replaced'],
  ['class C { k = 1; up() { this.k++; } } const c = new C(); c.up();', 'c.k', 'loading uses'],
  [
    'class C { k = 1; valueOf() { return this.k++; } } const c = new C(); +c;',
    'c.k',
    'loading uses',
  ],
  [`${CLASS} new C()['constr' + 'uctor'].s = () => 2;`, 'C.s()', 'may be changed'],
  ['Math.abs = (x) => x;', 'Math.abs(n)', 'may be changed'],
  ['const m = globalThis.Math; Object.assign(m, {});', 'Math.abs(n)', 'may be changed'],
  ['(globalThis as any).isNaN = () => 0;', 'Number(isNaN(n))', 'may be changed'],
  ['Array.prototype.indexOf = () => 7;', '[1].indexOf(n)', 'built-ins may be changed'],
  ['Object.defineProperty(Object.prototype, "k", {});', 'n', 'built-ins may be changed'],
  ['let k = 1; eval("k = 2");', 'k', 'built-ins may be changed'],
  ['new Function("Math.abs = Math.sign")();', 'n', 'built-ins may be changed'],
  ['globalThis.eval("Math.abs = Math.sign");', 'n', 'built-ins may be changed'],
  ['(() => {}).constructor("Math.abs = Math.sign")();', 'n', 'built-ins may be changed'],
  [
    'class C { k = 1; get up() { return this.k++; } } const c = new C(); const { up } = c;',
    'c.k',
    'loading uses',
  ],
  ['const T = { a: [1] as unknown as number }; (T.a as any).pop();', 'T.a[0]', 'may be changed'],
  ['const box: any = {}; box.p = Object.getPrototypeOf([]);', 'n', 'built-ins may be changed'],
  ['const box: any = {}; box.A = Array; box.A.prototype.at = 0;', 'n', 'built-ins may be changed'],
  ["import 'polyfill';", 'n', 'built-ins may be changed'],
  ['module.children[0].exports.k = 1;', 'n', 'built-ins may be changed'],
  ["import { constructor as O } from 'fs'; O.keys = 0;", 'n', 'built-ins may be changed'],
  ['Math.valueOf().abs = Math.sign;', 'n', 'built-ins may be changed'],
  ['const at = (o, k) => o[k]; at([], "__pro" + "to__").push(1);', 'n', 'built-ins may be changed'],
  ['const { ["__pro" + "to__"]: p } = []; p.push(1);', 'n', 'built-ins may be changed'],
  ['Object.assign({}.hasOwnProperty, { call: () => 1 });', 'n', 'built-ins may be changed'],
  ['function make() { let k = 1; return () => k++; } const g = make();', 'g()', 'is state'],
  ['const R = /a/; R.compile("b");', '"a".search(R)', 'may be changed'],
])('after %s, %s is not translated', (code, value, message) => {
  expect(() => translated(`${code}\n${returning(value)}`)).toThrow(message);
});

it.each([
  ['let k = 1;', 'n + k'],
  ['const Math = { PI: 3 };', 'n + Math.PI'],
  ['class C { static k = 0; static s() { return 1; } } export const g = () => C.k++;', 'n + C.s()'],
  ['const { abs } = Math, has = Object.prototype.hasOwnProperty;', 'Math.abs(n)'],
  ['function swap(a, i, j) { [a[i], a[j]] = [a[j], a[i]]; } swap([1, 2], 0, 1);', 'n'],
  ['function at(a, k) { return a[k]; } String(at({ b: 1 }, "b"));', 'n'],
  ["const T = { name: 'a', list: [1] }; const first = () => T.name;", 'first().length'],
  ['const R = /a/g; export const g = (s: string) => s.replace(R, "");', '"ba".search(R)'],
])('after %s, %s is translated', (code, value) => {
  expect(checkCall(translated(`${code}\n${returning(value)}`), [3])).toBe('result');
});

it('covers a default that is an imported constant', () => {
  const source = "import { K } from './k'; export const f = (n = K): number => n;";
  expect(checkCall(translated(source, { 'k.ts': 'export const K = 2;' }), [3])).toBe('result');
});

it('takes a function of a file without imports or exports before the built-in of that name', () => {
  const source =
    'function Number(n: number) { return 7; } function f(n: number) { return Number(n); }';
  expect(translated(source).model.text).toMatch(/\b7\b/);
});

it.each([
  ['', 'Math.abs(n)', 0],
  ['export const g = () => { Math.abs = Math.sign; };', 'n + 1', 0],
  ['export const g = () => { Math.abs = Math.sign; };', 'Math.abs(n)', 1],
  ['export const g = (o: any, k: string) => { o[k].push(1); };', '[n].length', 1],
  ['export const g = (o: number[][], i: number) => { o[i].push(1); };', '[n].length', 0],
  [CLASS, 'new C().m()', 1],
])('after `%s`, %s takes %i assumption about later code', (code, value, count) => {
  const { model } = translated(`${code} ${returning(value)}`);
  expect(model.assumptions).toEqual(Array(count).fill(expect.stringMatching(UNCHANGED)));
});

describe('CommonJS', () => {
  const main =
    "const lib = require('./lib'); exports.f = /** @param {number} n */ (n) => lib.g(n);";
  const g = 'function g(n) { return n; }';

  it.each([
    [`${g} module.exports = { g }; module.exports.g = () => 0;`, ''],
    [`${g} exports.g = g; exports.swap = () => { exports.g = () => 0; };`, ''],
    [`${g} exports.g = g; Object.assign(exports, { g: () => 0 });`, ''],
    [`${g} var exports = {}; exports.g = g;`, ''],
    [`${g} module.exports = { g };`, "require('./lib').g = () => 0;"],
  ])('refuses an export that is replaced: %s %s', (lib, more) => {
    expect(() => translated(main + more, { 'lib.js': lib }, 'f.js')).toThrow('may be replaced');
  });

  it('assumes that no other file assigns an export that it reads', () => {
    const { model } = translated('exports.k = 1; exports.f = () => exports.k;', {}, 'f.js');
    expect(model.assumptions).toEqual([expect.stringMatching(UNCHANGED)]);
  });

  it.each([
    'function g(x, x) { return x; }',
    'function g() { var arguments; return typeof arguments; }',
    'function g() { for (var k = 5 in {}) {} return k; }',
    'function g() { if (false) function h() {} else return typeof h; }',
    'function g(x) { return x <!--x\n; }',
    '{ function Number() { return 7; } } function g(x) { return Number(x); }',
    'function g() { return k; } if (Date.now()) return; var k = 1;',
  ])('refuses what the checker misreads in %j', (code) => {
    const source = `exports.f = () => g(1, 2); ${code}`;
    expect(() => translated(source, {}, 'f.js')).toThrow('only scripts allow');
  });

  it.each([
    ['get v() { return 1; }', 'o.v = 5', 'has a getter'],
    ['get v() { return 1; } p = this.v; v = 2;', '', 'has a getter'],
    ['m() {} p = typeof this.m; m = 1;', '', 'no field'],
    ['p = typeof this.valueOf; valueOf = 1;', '', 'no field'],
    ['get 1() { return 1; } get 1n() { return 2; }', 'o[1]', 'not translated'],
  ])('minds the prototype of a class with %s', (members, code, hint) => {
    const source = `class A { ${members} } exports.f = () => { const o = new A(); ${code}; return 1; };`;
    expect(() => translated(source, {}, 'f.js')).toThrow(hint);
  });

  it.each([
    ["const { default: g } = require('./lib'); exports.f = () => typeof g;"],
    ["import * as all from './all.js'; export const f = () => typeof all.k;"],
  ])('refuses an import that only the checker finds: %s', (source) => {
    const files = {
      'lib.js': 'module.exports = function () {};',
      'all.js': "export * from './a.js'; export * from './b.js';",
      'a.js': 'export const k = 1;',
      'b.js': 'export const k = 2;',
    };
    expect(() => translated(source, files, 'f.js')).toThrow('may be missing');
  });

  it('refuses a global that the code makes', () => {
    const source = 'globalThis.k = 1; globalThis.k++; exports.f = () => k;';
    expect(() => translated(source, {}, 'f.js')).toThrow(/state|not defined/);
  });

  it.each([`${g} module.exports = { g };`, `exports.g = void 0; ${g} exports.g = g;`])(
    'translates %s',
    (lib) => expect(checkCall(translated(main, { 'lib.js': lib }, 'f.js'), [3])).toBe('result'),
  );
});

it.each([
  ['const T = [1]; export const set = () => T.pop();', 'T.length', 1],
  ['let T = 1; export const set = () => T++;', 'T', 1],
  ['const T = /a/g; export const has = (s: string) => T.test(s);', 'T.lastIndex', 1],
  ['const T = [1]; T.pop();', 'T.length', 0],
  ['const T = [1];', 'T.push(n)', 0],
])('tests after %s of %s assume %i thing about other functions', (code, value, count) => {
  const project = projectOf(`${code} ${returning(value)}`);
  expect(stateOf(project).assumptionsOf(chooseFunction(project, 'f'))).toEqual(
    Array(count).fill('No other function changes T once its file has loaded.'),
  );
});
