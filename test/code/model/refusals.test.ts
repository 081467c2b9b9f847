import { expect, it } from 'vitest';
import { errorOf } from '../../language/support.js';
import { modelOf, projectOf } from './support.js';

const inBody = (body) =>
  `export function f(xs: number[], n: number): number {\n  ${body}\n  return 0;\n}`;
const COUNTER = 'class K { #n = 0; valueOf() { return this.#n++; } }\n';
const SPOILED = 'may share an array or an object that has been changed through another name';

// The caret stands before the place that the error must name.
it.each([
  [inBody('return ‸0.1;'), '0.1 is not an integer'],
  [inBody('return ‸Math.log(n);'), '`Math.log` is not translated'],
  [inBody('return ‸Math.random();'), 'another result each time'],
  [inBody('xs.‸copyWithin(0, 1);'), '`copyWithin` of number[] is not translated'],
  [inBody('‸try { n++; } finally {}'), '`try` is not translated'],
  [inBody('/(a)\\1/.‸test("a");'), 'a regular expression with'],
  [inBody('/a/g.‸test("a");'), 'keeps state'],
  [
    'const T = [1];\nT[0] = 2;\nexport const f = (n: number) => n === 7341 ? ‸T[0] : 0;',
    'while its file is loaded',
  ],
  [inBody('const d = ‸new Date();'), '`new Date` is not translated'],
  [inBody('return ‸missing;'), '`missing` is not defined'],
  [inBody('let a: number; if (n) a = 1; return ‸a;'), '`a` may have no value yet'],
  [inBody('for (const n of xs.slice(‸n)) {}'), '`n` may have no value yet'],
  [inBody('‸return xs;'), 'returns number[], but its type says number'],
  [inBody('return ‸n + 1n;'), 'mixes a number and a bigint'],
  [inBody('return ‸n * "2";'), 'as a number'],
  [inBody('if (‸n == "1") n++;'), '`==` converts between types'],
  [inBody('xs.‸sort((a, b) => (a < b ? 1 : 0));'), 'orders by one key'],
  [inBody('[].‸sort(null);'), 'what may be no function'],
  [inBody('const a = n ? xs : []; if (‸a === xs) n++;'), 'by identity'],
  [inBody('[xs].‸includes(xs);'), 'by identity'],
  [inBody('const a = [1]; const b = n ? a : xs; a.pop(); return ‸b.length;'), SPOILED],
  [inBody('const a = [1]; const b = xs.map(() => a); a.pop(); return ‸b.length;'), SPOILED],
  [
    inBody(
      'const a = [...xs]; const b = a.reduce((_, x, i, all) => all, xs); a.push(1); return ‸b.length;',
    ),
    SPOILED,
  ],
  [inBody('const m = Array(2).fill([]); m[0].push(1); return ‸m[1].length;'), SPOILED],
  [inBody('const a = [1]; ‸for (const x of a) a.push(x);'), 'while it goes through it'],
  [inBody('const s = new Set(xs); ‸for (const x of s) s.add(x + 1);'), 'while it goes through it'],
  [
    inBody('const s = new Set(xs); ‸for (const x of s.values()) s.add(x + 1);'),
    'while it goes through it',
  ],
  [
    inBody('const it = xs.values(); n = [...it].length; return [...‸it].length;'),
    'gone through already',
  ],
  [
    inBody('const r = (k: number, g = () => k): number => (k > 0 ? r(k - 1, g) : g()); ‸r(n);'),
    'another call of a recursive function',
  ],
  [
    inBody(
      'let g = () => 0; const r = (k: number): void => { if (k > 0) { r(k - 1); n = ‸g(); } else g = () => k; }; r(n);',
    ),
    'another call of a recursive function',
  ],
  [
    inBody(
      'const r = (k: number, m: number[][]): number[][] => (k > 0 ? r(k - 1, m) : structuredClone(m)); const c = r(n, [xs, xs]); c[0].push(1); n = ‸c[1].length;',
    ),
    SPOILED,
  ],
  [
    inBody(
      'let a = [1]; const g = () => { if (n) a = []; return a; }; ‸switch (a) { case g(): n++; }',
    ),
    'by identity',
  ],
  [
    inBody(
      'const g = (a: number[]) => (n ? { p: a, q: a } : null); const o = { p: [1], q: [1], ...g([]) }; o.p.push(1); n = ‸o.q.length;',
    ),
    SPOILED,
  ],
  [
    inBody(
      'const o = { p: [0], q: [0] }, d = [0]; const l = n ? o.p : d; o.q = d; l.pop(); n = ‸o.q.length;',
    ),
    SPOILED,
  ],
  [
    inBody(
      'const d = [0], o = { p: [0] }, g = { o: { p: [0] }, d }; g.o = o; const l = n ? o.p : d; l.pop(); n = ‸g.d.length;',
    ),
    SPOILED,
  ],
  ...['[...m.keys()][0]', '[...m][0][0]'].map((key) => [
    `export function f(m: Map<number[], number>) { ${key}.pop(); return ‸m.size; }`,
    SPOILED,
  ]),
  [
    'export const f = (m: Map<number[], number>) => ‸[...m.keys()][0] === [...m.keys()][0];',
    'by identity',
  ],
  [
    inBody('const g = () => 1; function k(x = g()) { function ‸g() { return 2; } return x; } k();'),
    'declared or hoisted in two ways',
  ],
  ['export const f = (d: Record<number, number>) => ‸Array.isArray(d);', 'may be an array'],
  ['export const f = (xs: Iterable<number>) => ‸typeof xs;', 'a string or a function'],
  ['export const f = (p: { name: string }) => ‸p === Math.abs;', 'by identity'],
  [inBody('const a: unknown[] = []; a.‸push(a);'), 'inside itself'],
  [inBody('const g = ‸n ? Math.abs : Math.sign; g(1);'), 'one of several functions'],
  [
    'let calls = 0;\nexport const f = (n: number) => n + ‸calls++;',
    'is state outside the function',
  ],
  [
    'const seen: number[] = [];\nexport const f = (n: number) => ‸seen.push(n);',
    '`seen` may be changed at f.ts:2',
  ],
  [
    "import { g } from './g';\nexport const f = (n: number): number => ‸g(n);",
    'the code of `g` cannot be found',
  ],
  [
    'class A extends Array {}\nexport const f = (n: number) => (‸new A() ? n : 0);',
    'extends another',
  ],
  [`${COUNTER}${inBody('‸console.log("%d", new K());')}`, 'may run its code'],
  [`${COUNTER}${inBody('if (‸new K() < undefined) n++;')}`, 'as a number'],
  [`${COUNTER}${inBody('[1].‸indexOf("a", new K());')}`, 'as a number'],
  [`${COUNTER}${inBody('‸new K()["#n"] = 1;')}`, 'spelled like a private member'],
  [`enum E { NaN = 1, B = 0 / 0 }\n${inBody('return ‸E.NaN;')}`, 'no code or value'],
  ['enum E { __proto__ }\nexport const f = (‸n: number = E.__proto__) => n;', 'the default of'],
  ['export const f = (‸d: Date) => 1;', '`d` has the type Date'],
  ['export const f = ‸async (n: number) => n;', 'async functions'],
  ['‸export function f(n: number): void {}', 'returns nothing and changes no argument'],
  ['‸export function f(n: number): number { throw new Error(); }', 'no call of this returns'],
])('%s is refused', (marked, hint) => {
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  const error = errorOf(() => modelOf(projectOf(marked.replace('‸', '')), 'f'));
  expect(error.message).toContain(hint);
  expect(error.place).toMatchObject({
    file: 'f.ts',
    line: lines.length,
    column: lines.at(-1).length + 1,
  });
});
