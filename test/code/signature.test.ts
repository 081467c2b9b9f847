import { describe, expect, it } from 'vitest';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { showShape } from '../../code/frontend/signature/shape.js';
import { ShapeReader } from '../../code/frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../../code/frontend/signature/signature.js';
import { BUILTIN_NAMES } from '../../code/runtime/values/index.js';
import { open, projectOf } from './calls-support.js';

function show({ parameters, result }: Signature): string {
  const shown = parameters.map(({ shape, isRest }) => `${isRest ? '...' : ''}${showShape(shape)}`);
  return `${shown.join(', ')} → ${showShape(result)}`;
}

describe('declared types', () => {
  it.each([
    ['f(a: Intl.PluralRuleType): void', 'PluralRuleType → undefined'],
    [
      'f(a?: number, b = "", ...c: boolean[]): void',
      'number | undefined, string, ...boolean[] → undefined',
    ],
    [
      'f<T, K extends PropertyKey>(a: readonly T[], k: (x: T) => K): Record<K, T>',
      'number[], (number) => string → Record<string, number>',
    ],
    [
      'f(a: ReadonlyMap<string, Set<bigint>>): Promise<[Date, null]>',
      'Map<string, Set<bigint>> → [Date, null]',
    ],
    [
      'f(a: Pick<{ x: 1; y: 2 }, "x">, b: number & { brand: 1 }): Iterable<string>',
      'Pick, number → Iterable<string>',
    ],
    [
      'f(xs: number[], a: number | undefined = undefined, b = xs[0], c = NaN, d = xs.length): void',
      'number[], number | undefined, number | undefined, number | undefined, number → undefined',
    ],
    [
      'f<T, K extends keyof T>(xs: T[], key: K): T[K][]',
      '{ a: number; b: number }[], "b" | "a" → number[]',
    ],
    [
      // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a type
      'f<T extends object>(o: T, g: (key: `${Exclude<keyof T, symbol>}`) => T[keyof T]): void',
      'Record<string, number>, (string) => number → undefined',
    ],
    ['f<T>(o: T): Partial<T>', 'Record<string, number> → unknown'],
  ])('%s', (head, expected) => {
    const project = projectOf(`export function ${head} { throw 0 }`);
    const signature = signatureOf(
      chooseFunction(project),
      new ShapeReader(project, BUILTIN_NAMES),
      project.checker,
    );
    expect(show(signature)).toBe(expected);
  });
});

describe('types that the code does not state', () => {
  it.each([
    ['(a, b) => a * b', 'number, number → number'],
    ['(s) => s.trim().length > 0', 'string → boolean'],
    ['(xs) => xs.map((s) => s.toUpperCase())', 'string[] → string[]'],
    ['(xs, keep) => xs.filter((x) => keep(x))', 'number[], (number) => number → number[]'],
    ['(xs, keep) => xs.filter(keep)', 'number[], (number) => boolean → number[]'],
    ['(xs, step) => xs.reduce(step, 0)', 'number[], (number, number) => number → number'],
    [
      '(xs, g) => { const h = g ?? Math.abs; return xs.map(h) }',
      'number[], (number) => number → number[]',
    ],
    [
      '(o, g) => Object.keys(o).map((k) => g(k, o[k]))',
      'Record<string, number>, (string, number) => number → number[]',
    ],
    ['(g) => g.edges().first * 2', '{ edges: () => { first: number } } → number'],
    [
      '(a) => { for (let i = 0; i < a.length; i++) if (a[i] !== 77) throw 0; return 0 }',
      'number[] → number',
    ],
    ['(list) => Array.from(list)', 'number[] → number[]'],
    ['(t, k) => k in t', 'Record<string, number>, string → boolean'],
    ['(a, b = null) => a * (b ?? 2)', 'number, number | null → number'],
    [
      '(xs) => { const seen = {}; for (const x of xs) seen[x] = 2 * x; return seen }',
      'number[] → Record<string, number>',
    ],
    ['/** @param {Function} g */ (g) => g(1, 2) - 1', '(number, number) => number → number'],
    [
      'wrap(function (a, b) { return a * b });\n/** @return {Function} */ function wrap(g) { return g }',
      'number, number → number',
    ],
    ['(m) => m.map((row) => row.reduce((a, b) => a - b, 0))', 'number[][] → number[]'],
    [
      '(p) => ({ n: p.name.trim(), d: p.age * 2 })',
      '{ name: string; age: number } → { n: string; d: number }',
    ],
    ['(o) => Object.keys(o).length', 'Record<string, number> → number'],
    ['(x) => { if (typeof x !== "string") throw 0; return x + x }', 'string → string'],
    ['(x) => typeof x === "string"', 'string | boolean | number → boolean'],
    [
      '(x) => (Array.isArray(x) ? x.length : x == null ? 0 : -1)',
      'number[] | boolean | string | number | undefined | null → number',
    ],
    ['(t) => (t ? 1 + Math.max(f(t.left), f(t.right)) : 0)', 'Node | null → number'],
    ['(t) => t.size * 1 + t.children.map(f).length', 'Node → number'],
    ['(at) => { while (at && at.up) at = at.up; return at }', 'Node | null → Node | null'],
    ['(box) => box.right - box.left', '{ right: number; left: number } → number'],
    ['(xs) => xs.map(({ n, s }) => s.repeat(n % 3))', '{ n: number; s: string }[] → string[]'],
    [
      '(who, how = {}) => (how.loud ? "HI" : "hi") + who.trim()',
      'string, { loud: boolean | undefined } → string',
    ],
    ['(text) => text[0] === text[1]', 'string → boolean'],
    ['(n) => Uint8Array.of(n % 2)', 'number → Iterable<number>'],
    ['/** @param {*[]} xs @return {*} */ (xs) => xs[1]', 'number[] → number | undefined'],
    ['/** @param {number} n @return {string} */ (n) => [n]', 'number → number[]'],
    [
      '/** @param {number} a\n @param {string} b */ ({ a, b }) => b + a',
      '{ a: number; b: string } → string',
    ],
  ])('%s', async (code, expected) => {
    const runner = await open(`export const f = ${code};`, { file: 'main.js' });
    expect(show(runner.signature)).toBe(expected);
  });

  it('says how each was read', async () => {
    const runner = await open(
      'export const f = <T>(xs: T[], s: any, g: (x: T) => T) => s.trim() + xs.map(g);',
    );
    expect(runner.assumptions).toEqual([
      expect.stringContaining('integers'),
      'T stands for number.',
      'The type of s is taken to be string.',
      'The type of the result is taken to be string.',
      expect.stringContaining('Callbacks are pure'),
    ]);
  });

  it('reads `object` as one with any keys', async () => {
    const runner = await open('export const f = (o: object) => Object.keys(o).length;');
    expect(runner.assumptions).toContain('The type of o is taken to be Record<string, number>.');
  });

  it.each([
    ['(a: string | Uint8Array) => typeof a !== "string" && a.length > 1'],
    ['(a: [string, ...string[]]) => a.length > 5'],
    ['(a: { length: number }) => typeof a === "string"'],
    ['(p: { x: number }, out = p) => (out.x++, p === out)'],
    ['(n: number): { big?: boolean } => new (class { get big() { return n > 0 } })()'],
  ])('has calls of %s that end in both ways', async (code) => {
    const { calls } = await open(`export const f = ${code};`);
    const results = calls.map(({ outcome: { value } }) => value?.big ?? value);
    expect(new Set(results)).toEqual(new Set([true, false]));
  });

  it.each([
    ['(a: string | symbol) => typeof a', /^Values of type symbol are left out\.$/],
    ['(g: (n: number) => boolean) => g(1)', /^Callbacks are pure[^\n]*$/],
    ['(g: () => number) => g() > 0', /callbacks return, are integers/],
  ])('says what was left out of %s', async (code, expected) => {
    const { assumptions } = await open(`export const f = ${code};`);
    expect(assumptions.join('\n')).toMatch(expected);
  });

  it('asks for a type where none that is tried will do', async () => {
    await expect(open('export const f = (g: any) => new g.Edge().to;')).rejects.toThrow(
      /tried for `g`/,
    );
  });

  it('refuses a parameter of which no value can be made', async () => {
    await expect(open('export function f(\n  key: symbol) { return key }')).rejects.toMatchObject({
      message: expect.stringContaining('`key`, of type `symbol`'),
      place: { line: 2, column: 3 },
    });
  });
});
