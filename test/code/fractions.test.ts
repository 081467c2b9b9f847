import { describe, expect, it } from 'vitest';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { NumberUses } from '../../code/runtime/numbers/number-uses.js';
import { contains } from '../../code/runtime/values/index.js';
import { open, projectOf } from './calls-support.js';

const HELPERS = `
const RANGE = { low: 100, high: 101 };
const ZERO = 0;
const clamp = (x: number, lo: number, hi: number) => Math.min(Math.max(x, lo), hi);
const step = (n: number, a: number, b: number): number => (n <= 0 ? a : step(n - 1, b, a + b));
function ease(u: number, from: number, to: number) { if (u <= from) return from; if (u >= to) return to; return u * u; }`;

const sourceOf = (code: string) => `${HELPERS}\nexport const f = ${code};`;

describe('the text', () => {
  it.each([
    ['(x: number) => Math.floor(x)', [0]],
    ['(xs: number[]) => xs.map((x) => Math.round(x))', [0]],
    ['(x: number) => Math.round(x) + "%"', [0]],
    ['(x: number) => x * 1.2', [0]],
    ['(x: number, digits: number) => x.toFixed(digits)', [0]],
    ['(x: number) => x % 1 === 0', [0]],
    ['(x: number) => { if (x % 1 !== 0) return x + 1; return x; }', [0]],
    ['(a: number, t: number) => a * Math.max(0, Math.min(1, t))', [1]],
    ['(a: number, t: number) => a * clamp(t, 0, 1)', [1]],
    ['(t: number) => { if (t < 0) t = 0; if (t > 1) t = 1; return t; }', [0]],
    ['(t: number) => (t < ZERO ? 0 : t > 1 ? 1 : t)', [0]],
    ['(p: number, n: number) => { if (p < 0 || p > 1) throw 0; return Math.floor(p * n); }', [0]],
    ['(x: number, n: number) => x > n && x < n + 1', [0, 1]],
    ['(x: number, i: number, s: string) => (x > i && x < i + 1 ? s[i] : "")', [0]],
    ['(a: number, b: number, t: number) => (t <= 0 ? a : t >= 1 ? b : a + (b - a) * t)', [0, 1, 2]],
    ['(p: { t: number }) => { if (p.t <= 2) return 0; if (p.t >= 3) return 1; return 2; }', [0]],
    ['(xs: number[], i: number, by: number) => (xs[i] > 0.5 ? xs[i] + by + i : 0)', [0, 2]],
    ['(a: number, b: number) => Math.floor(a / b)', []],
    ['(n: number) => Math.floor(n ** 0.5)', []],
    ['(n: number) => { if (n !== Math.floor(n)) throw new Error(); return n; }', []],
    ['(n: number) => { if (n % 1 !== 0) return false; return n > 1; }', []],
    ['(n: number) => { if (!Number.isInteger(n)) throw new Error(); return n * 0.5; }', []],
    ['<T,>(xs: T[], at: number): T => xs[Math.trunc(at)]', []],
    ['(s: string, times: number) => s.repeat(Math.floor(times))', []],
    ['(n: number) => n === 0 || n === 1', []],
    ['(a: number, b: number) => a < 0 || b > 1', []],
    ['(xs: number[]) => xs.length > 0 && xs.length <= 1', []],
    ['(n: number) => step(n, 0, 1)', []],
    ['(n: number) => (n >= 90 ? "A" : n >= 80 && n <= 89 ? "B" : "C")', []],
    ['(n: number) => { if (n <= 0) return 0; n--; if (n < 1) return 1; return n; }', []],
    ['(n: number) => { if (n >= 18) return "a"; if (n <= 17) return "b"; throw 0; }', []],
  ])('of %s has fractions at %j', (code, positions) => {
    const project = projectOf(sourceOf(code));
    expect(new NumberUses(project, chooseFunction(project)).fractional()).toEqual(positions);
  });
});

describe('coverage', () => {
  it.each([
    ['(t: number) => ease(t, RANGE.low, RANGE.high)', [0]],
    ['(x: number) => x * x < x', [0]],
    ['(n: number, x: number) => "ab".repeat(n).concat(2 * x === 2001 ? "!" : "")', [1]],
    ['(xs: number[], i: number) => (xs.some((x) => x * x < x) ? xs[i] : 0)', [0]],
    ['(p: { n: number; t: number }) => (p.t > RANGE.low && p.t < RANGE.high ? p.n : 0)', [0]],
    ['(x: number) => (Number.isInteger(x) ? x : 2 * x)', [0]],
    ['(n: number) => { if (!Number.isInteger(n)) throw new Error(); return n; }', []],
    ['(n: number) => (Number.isInteger(n) ? n * n : 0)', []],
    [
      '(n: number) => { switch (Math.abs(n) % 2) { case 0: return 1; case 1: return 2; } return 7; }',
      [],
    ],
    ['(xs: number[], i: number) => (i >= 0 && i < xs.length ? (xs[i] ?? 9) : 0)', []],
  ])('of %s has fractions at %j', async (code, positions) => {
    const runner = await open(sourceOf(code));
    const calls = [...runner.calls, ...runner.fresh(200, 0)];
    const isFraction = (part: unknown) => typeof part === 'number' && !Number.isInteger(part);
    const met = [...calls[0].args.keys()].filter((i) =>
      calls.some(({ args }) => contains(args[i], isFraction)),
    );
    expect([runner.fractional, met]).toEqual([positions, positions]);
  });
});

it.each([
  [undefined, 'Number arguments are finite, and digits is an integer in the safe range.'],
  ['real', 'Number arguments are finite.'],
] as const)('the assumption names the integers, with `numbers` %s', async (numbers, sentence) => {
  const source = 'export const f = (x: number, digits: number) => x.toFixed(digits);';
  expect((await open(source, { numbers })).assumptions).toEqual([sentence]);
});
