// Habits of everyday libraries that are easy to misjudge.
import { expect, it, onTestFinished, vi } from 'vitest';
import { check as checkAfresh } from '../../server/index.js';
import { check, entriesOf, load, rejecting, solve } from '../support/code.js';

/** What is at stake, the file, its function, and the arguments of a call that must be allowed. */
// biome-ignore format: a table
const CALLS = [
  ['a default of undefined', 'f.ts', '<T>(xs: T[], other: T | undefined = undefined) => (xs.length > 0 ? xs[0] : other)', { xs: [], other: undefined }],
  ['a default that may be missing', 'f.ts', '(xs: number[], x = xs[0]): number => (x === undefined ? -1 : 1)', { xs: [], x: undefined }],
  ['a default of NaN', 'f.ts', '(k = NaN): number => (k === k ? 1 : 0)', { k: undefined }],
  ['a default from a table', 'f.ts', '(t: Record<string, number>, n = t.size) => n !== undefined', { t: {}, n: undefined }],
  ['a default that is parsed', 'f.ts', '(s: string, n = parseInt(s)) => n === n', { s: 'a', n: undefined }],
  ['a default computed from what may be missing', 'f.ts', '(xs: number[], n = xs[0] + 1) => n === n', { xs: [], n: undefined }],
  ['a default that a helper gives', 'f.ts', '(xs: number[], n = first(xs)) => n !== undefined; const first = (xs: number[]) => xs[0]', { xs: [], n: undefined }],
  ['a default that is a remainder', 'f.ts', '(a: number, n = 1 % a) => n === n', { a: 0, n: undefined }],
  ['a default that holds what may be missing', 'f.ts', '(xs: number[], ys = [xs[0]]) => ys.every((y) => y !== undefined)', { xs: [], ys: undefined }],
  ['a default from a constant that is NaN', 'f.ts', '(n = NONE) => n === n; const NONE = Number("x")', { n: undefined }],
  ['a default that multiplies text', 'f.js', '(/** @type {string} */ s, n = s * 2) => n === n', { s: 'a', n: undefined }],
  ['a default that negates text', 'f.js', '(/** @type {string} */ s, n = -s) => n === n', { s: 'a', n: undefined }],
  ['a default that is the length of anything', 'f.js', '(o, n = o.length) => typeof o !== "number" || n + 1 > n', { o: 1, n: undefined }],
  ['a default of null without a type', 'f.js', '(a, b = null) => (b === null ? a : a + b)', { a: 1, b: 2 }],
  ['a default callback', 'f.ts', '(xs: number[], g = (x: number) => x + 1) => xs.map(g)', { xs: [1], g: undefined }],
  ['a key that the code passes over', 'f.ts', '(o: Record<string, number>) => Object.keys(o).filter((k) => k !== "__proto__").length', { o: { ['__proto__']: 0, a: 1 } }],
  ['a pattern among the results', 'f.ts', '(r: RegExp, n: number) => ({ r, n: n + 1 })', { r: /a/, n: 1 }],
  ['a callback that is given itself', 'f.ts', '(g: (x: unknown) => number, n: number) => ({ g, n: n + 0 * g(g) })', { g: () => 1, n: 1 }],
  ['a list that is filled later', 'f.js', '(o, g) => Object.entries(o).reduce((all, e) => { all.push(g(e[0], e[1])); return all; }, [])', { o: { a: 1 }, g: () => 2 }],
];

it.each(CALLS)('%s', async (_, file, code, args) => {
  const source = `export const f = ${code};`;
  const { f } = load(source);
  const answer = await solve({ file, source });
  expect(answer.obstacle?.kind).not.toBe('disagreement');
  expect(answer.warnings ?? []).toEqual([]);
  expect(entriesOf(answer)).not.toEqual([]);
  expect(rejecting(answer, { ...args, f, result: f(...Object.values(args)) })).toEqual([]);
});

it.each(['0', '-1', 'xs.length - 1', 'LIMIT * 2', 'SETTINGS.size', 'Level.High'])(
  'makes no case of leaving out the default %s',
  async (value) => {
    const source = `const LIMIT = 3;
      const SETTINGS = { size: 4 };
      enum Level { Low, High }
      export const f = (xs: number[], n: number = ${value}) => xs.length + n;`;
    const answer = await solve({ file: 'f.ts', source });
    expect(entriesOf(answer).map(({ text }) => text)).toEqual(['result = xs.length + n']);
  },
);

it('gives numerals to code that parses them', async () => {
  const source = 'export const f = (s: string) => parseFloat(s) || 0;';
  const verdict = await check({ file: 'f.ts', source }, 'result > -10');
  expect(verdict).toMatchObject({ verdict: 'false' });
});

it('proves each case of a tagged union', async () => {
  const source = `type Shape = { kind: 'square'; side: number } | { kind: 'box'; w: number; h: number };
    export const f = (s: Shape) => (s.kind === 'square' ? s.side * s.side : s.w * s.h);`;
  expect(await solve({ file: 'f.ts', source })).toMatchObject({ exact: true, tested: [] });
});

it('runs code in UTC, wherever the machine is', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  onTestFinished(() => void vi.unstubAllEnvs());
  const source = 'export const f = (d: Date) => d.getDay();';
  const answer = await checkAfresh(source, 'result = d.getUTCDay()', { file: 'f.ts' });
  expect(answer.verdict).toBe('tested');
  expect(answer.assumptions).toContain('Local time is UTC.');
});

it('takes Infinity to be near no number', async () => {
  const source = 'export const f = (n: number) => (n <= 0 ? Infinity : Math.log(n) / 3);';
  const texts = entriesOf(await solve({ file: 'f.ts', source })).map(({ text }) => text);
  expect(texts).toEqual(['n ≤ 0 ⇒ result = Infinity', 'n > 0 ⇒ result = log(n) / 3']);
});

it('states no recurrence in an argument that hardly matters', async () => {
  const source = 'export const f = (s: string, d: number) => (s === "" ? d : parseFloat(s) || d);';
  const texts = entriesOf(await solve({ file: 'f.ts', source })).map(({ text }) => text);
  expect(texts).not.toEqual([]);
  expect(texts.join()).not.toContain('f(s, d');
});

it('finds no fault in a call that no overload allows', async () => {
  const source = `export function f(xs: number[]): number;
    export function f<T extends { a: number }>(xs: T[], g: (x: T) => number): number;
    export function f(xs: any[], g?: (x: number) => number) {
      return xs.reduce((sum, x) => sum + (g ? g(x) : x), 0) as number;
    }`;
  expect((await solve({ file: 'f.ts', source })).findings).toEqual([]);
});
