import { describe, expect, it } from 'vitest';
import { checkCall, checkCalls, modelOf, projectOf } from './support.js';

const translated = (code) =>
  modelOf(projectOf(code.includes('export') ? code : `export const f = ${code};`));

describe('a gap', () => {
  it.each([
    ['(a: number, b: number) => a % b === 0', '(= b 0)'],
    ['(a: number) => a / 2', '(distinct (remainder a 2) 0)'],
    ['(xs: number[]) => xs[0] + 1', '(<= (length xs) 0)'],
    ['(x: bigint) => BigInt(Number(x))', '(> (abs x) 9007199254740991)'],
    ['(a: number, n: number) => a ** n', '(< n 0)'],
    ['(a: bigint, b: bigint) => a / b', undefined],
    ['(a: number, b: number) => (b === 0 ? 0 : a % b)', undefined],
    ['(xs: number[]) => xs[0] < xs[1]', undefined],
    ['(n: number): number => [5, 6][n]', undefined],
  ])('of %s is %s', (code, gap) => {
    expect(translated(code).model.gap).toBe(gap);
  });

  it.each([
    '(xs: number[], n: number) => xs.map((x) => n % x)',
    '(xs: number[]) => { let s = 0; for (let i = 0; i <= xs.length; i += 2) s += xs[i]; return s; }',
    '(xs: number[], n: number) => { if (n > 5) throw new Error(); const a = [...xs]; a[n] = 1; return a.length; }',
    '(xs: number[]) => Math.max(...xs)',
    '(xs: number[]) => { const g = (x: number) => { if (x > 8) throw new Error(); return 6 / x; }; return xs.some((x) => g(x) + 1 === 2); }',
    '(s: string) => Number(s)',
    'export function f(n: number): number { if (n > 9) throw new Error(); return n < 2 ? n : f(n / 2); }',
  ])('of %s is defined on every input, and the model is right outside it', (code) => {
    const { result, gap } = checkCalls(translated(code), 200);
    expect(Math.min(result, gap)).toBeGreaterThan(2);
  });

  it.each([
    ['(k: string | number) => k in Array(3)', ['length'], 'gap'],
    ['(s: string) => s.toUpperCase()', ['ß'], 'gap'],
    ['(s: string) => [...s].length', ['a😀\ud800'], 'result'],
    ['(s: string) => s.trim()', ['\u00a0\ufeffa\u2028'], 'result'],
    ['(s: string) => s.replace("a", s)', ['a$&'], 'gap'],
    ['(t: Record<string, number>, k: string) => k in t', [{}, 'toString'], 'gap'],
    ['(i: number) => ![{ constructor: i ? undefined : 1 }, {}][1].constructor', [1], 'gap'],
    ['(t: Record<string, number>, k: string) => Object.hasOwn(t, k)', [{}, 'toString'], 'result'],
    ['(t: Record<string, number>, k: string) => { t[k] = 1; }', [{}, '__proto__'], 'gap'],
    [
      '(t: Record<string, number>, k: string) => { t[k] = 1; }',
      [{ 1: 0, 30: 0, b: 0 }, '4'],
      'result',
    ],
    ['(n: number): number => [5, 6][n]', [2], 'none'],
    ['(x: bigint) => BigInt(Number(x))', [2n ** 53n + 1n], 'gap'],
    ['(n: number) => n >> 1', [2 ** 31], 'result'],
    [
      '(n: number) => { const a = Array(2).fill(null); const x = n ? a[n] : null; let y = x; if (n > 9) y = null; return y === null; }',
      [5],
      'gap',
    ],
  ])('%s on %o is a %s', (code, args, kind) => {
    expect(checkCall(translated(code), args)).toBe(kind);
  });
});

it.each([
  '(xs: (number | undefined)[]) => xs.map((x = 0) => x)',
  '(flags: boolean[], keep: boolean): boolean[] => { const out = keep ? flags : []; return out; }',
  '(xs: number[], x: number) => { if (xs.length === 0) return undefined; return xs.find((e) => e > x); }',
  '(xs: number[], n?: number) => xs.slice(0, n)',
  '(xs: number[], n?: number) => [...xs].splice(1, n)',
  '(n: number | null) => Number(n)',
  '(xs: number[], k: bigint) => xs.includes(Number(k))',
  '(xs: number[], k: bigint) => xs.includes(k as never)',
  '(p?: { x: number }) => ({ x: 1, ...p })',
  `type Point = { x: number; y: number };
   function xOf(p: { x: number } | null): number { return p === null ? 0 : p.x; }
   export function f(p: Point | null): number { return xOf(p); }`,
  `type U = { t: 'a' | 'b'; x: number; note?: number } | { t: 'c'; x: number };
   export function f(p: U): number { return p.x; }`,
  'export function f(x: number): boolean { let s = 0; for (let i = 0; i < 10; i++) s += x; return s === 120; }',
])('no input of %s is left out', (code) => {
  expect(checkCalls(translated(code), 60)).toEqual({ result: 60, none: 0, gap: 0 });
});
