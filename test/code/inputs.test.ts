import { describe, expect, it } from 'vitest';
import { RegexSampler } from '../../code/runtime/fuzzer/regex-sampler.js';
import { fits, showValue } from '../../code/runtime/values/index.js';
import { times } from '../../search/lists.js';
import { Random } from '../../search/random.js';
import { open, returns } from './calls-support.js';

describe('rare inputs', () => {
  it.each([
    ['x: number', 'x * 10 === 12370'],
    ['x: number', 'x > 0 && (x | 0) < 0'],
    ['x: number', 'x > 30 && [...String(x)].reduce((sum, d) => sum + (+d) ** 3, 0) === x'],
    ['x: bigint', 'BigInt(Number(x % 2n ** 54n)) !== x'],
    ['s: string', 's.toUpperCase().length !== s.length'],
    ['s: string', '[...s].length < s.length'],
    ['s: string', '/^[A-F]{2}-\\d{4}(x|yz)$/.test(s)'],
    ['s: string, t: string', 't.length > 3 && s !== t && s.includes(t)'],
    [
      'xs: number[], x: number',
      'xs.length > 6 && x > 99 && xs.includes(x) && xs.every((y, i) => !i || xs[i - 1] < y)',
    ],
    ['m: number[][]', 'm.length > 3 && m.every((row) => row.length === m.length)'],
    [
      'a: number, b: number, c: number',
      '{ if (a === 71) if (b === -503) if (c > 9000) return true; return false }',
    ],
  ])('are found for (%s) => %s', async (parameters, body) => {
    const runner = await open(`export const f = (${parameters}) => ${body};`);
    const isFound = (calls) => returns(calls).some(({ value }) => value);
    expect(isFound(runner.calls) || isFound(runner.fresh(3000, 1))).toBe(true);
  });
});

describe('arguments', () => {
  it('have their types, and their text gives them back', async () => {
    const runner = await open(`enum Colour { Red = 'r', Blue = 'b' }
      type Tree = { left?: Tree; right: Tree | null; tag: Colour };
      export const f = (t: Tree, m: Map<string, Set<bigint>>, d: Record<string, [Date, boolean?]>, ...r: string[]) => 0;`);
    const shapes = runner.signature.parameters.map(({ shape }) => shape);
    expect(runner.calls.length).toBeGreaterThan(400);
    for (const { args } of runner.calls) {
      expect(args.every((arg, i) => fits(arg, shapes[i]))).toBe(true);
      expect(new Function(`return ${showValue(args)}`)()).toEqual(args);
    }
  });

  it('follow one of the overloads', async () => {
    const runner = await open(`export function f(a: string): boolean;
      export function f(a: number, b: number): boolean;
      export function f(a: any, b?: any) { return (typeof a === 'string') === (arguments.length === 1) }`);
    const all = returns([...runner.calls, ...runner.fresh(300, 1)]);
    expect(new Set(all.map(({ args }) => typeof args[0]))).toEqual(new Set(['string', 'number']));
    expect(all.every(({ value }) => value)).toBe(true);
  });

  it('hold the defaults that are in effect, and often', async () => {
    const runner = await open(`const STEP = 37;
      export const f = (xs: number[], end = xs.length, step = STEP, by = (x) => x * 3) => by(end + step);`);
    const shown = runner.calls.map(({ args }) => runner.show(args));
    expect(runner.defaults).toEqual([undefined, undefined, '37', '(x) => x * 3']);
    expect(runner.calls.flatMap(({ args }) => args)).not.toContain(undefined);
    expect(shown.filter((call) => call.endsWith('])')).length).toBeGreaterThan(50);
  });

  it('include instances, with what their methods make of them', async () => {
    const runner = await open(`class Stack {
        #items: number[] = [];
        constructor(readonly limit: number) {}
        push(x: number): void { this.#items.push(x) }
        get size() { return this.#items.length }
      }
      export const f = (stack: Stack) => stack.size;`);
    const all = returns(runner.calls);
    expect(all.length).toBe(runner.calls.length);
    const full = all.find(({ value }) => value === 2);
    expect(runner.show(full?.args ?? [])).toMatch(/push.*push.*new Stack\(/);
  });

  it('include callbacks, whose text does what they did', async () => {
    const source =
      '(xs: number[], g: (x: number, i: number) => string) => xs.map((x, i) => g(x, i))';
    const runner = await open(`export const f = ${source};`);
    const real = (xs, g) => xs.map((x, i) => g(x, i));
    for (const { args, value } of returns(runner.calls)) {
      expect(new Function('f', `return ${runner.show(args)}`)(real)).toEqual(value);
    }
  });
});

describe('numbers', () => {
  it.each([
    ['x - Math.floor(x)', false],
    ['x < 0.5', false],
    ['(x * Math.PI) / 180', false],
    ['[x].map((y) => Math.round(y * 100))', false],
    ['Math.floor(x / 2) + Math.floor(x * 0.75) + x ** 0.5', true],
    ['{ if (x !== Math.floor(x)) throw 0; return x }', true],
  ])('in %s are integers: %s', async (body, isInteger) => {
    const runner = await open(`export const f = (x: number) => ${body};`);
    expect(runner.isInteger).toBe(isInteger);
    expect(runner.assumptions.join().includes('integer')).toBe(isInteger);
    expect(runner.calls.every(({ args }) => Number.isInteger(args[0]))).toBe(isInteger);
  });

  it('meet at the corners of several parameters', async () => {
    const runner = await open(
      'export const f = (xs: number[], a: number, b: number, c: number) => xs.length * a * b * c;',
    );
    const isCorner = ([xs, a, b, c]: readonly unknown[]) =>
      (xs as number[]).length === 1 && a === 0 && b === 1 && c === -1;
    expect([...runner.fresh(2500, 1)].some(({ args }) => isCorner(args))).toBe(true);
  });

  it('are fractions on request', async () => {
    const runner = await open('export const f = (x: number) => x;', { numbers: 'real' });
    expect(runner.calls.some(({ args }) => !Number.isInteger(args[0]))).toBe(true);
  });
});

it.each([/^\d{3}-[a-f]+$/, /^(?:ab|c(d|e)?)*\.\s[^\w]$/, /^\p{Lu}\u00e9(?<n>x){2,}$/u])(
  'samples %s',
  (expression) => {
    const [pattern, random] = [RegexSampler.read(`${expression}`), new Random(1)];
    for (const text of times(30, () => pattern?.sample(random))) expect(text).toMatch(expression);
  },
);
