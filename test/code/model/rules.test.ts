import { describe, expect, it } from 'vitest';
import { checkCall, modelOf, projectOf } from './support.js';

/** One project for all, since the checker is slow to start. */
function modelsOf(codes) {
  const project = projectOf(`const ONCE = [1].values(), ROW = [0], GRID = [ROW, ROW];
    ${codes.map((code, i) => `export const f${i} = ${code};`).join('\n')}`);
  return (code, hasEndings?) => modelOf(project, `f${codes.indexOf(code)}`, [], hasEndings);
}

describe('a model ends as Node does', () => {
  const CASES = [
    [
      '(o?: Record<string, number>) => { for (const k in o) return 1; return -1; }',
      [undefined],
      'result',
    ],
    [
      '(o?: Record<string, number>) => { for (const k in o) return 1; return -1; }',
      [{ a: 0 }],
      'result',
    ],
    [
      '(n: number) => { const o: Record<string, number> | undefined = n ? undefined : { k: 1 }; return delete o?.k; }',
      [1],
      'result',
    ],
    ['(o: { t: Record<string, number> } | null) => delete o?.t.k', [null], 'result'],
    ['(xs: number[]) => Array.from(xs, undefined as never)', [[1]], 'result'],
    ['(xs: number[], f?: (x: number) => number) => Array.from(xs, f!)', [[1], undefined], 'gap'],
    ['(xs: bigint[]) => Number.isNaN(+(xs[0] as never))', [[]], 'result'],
    ['(xs: bigint[]) => Number.isNaN(+(xs[0] as never))', [[1n]], 'none'],
    [
      '(n: number) => { const a: boolean[] = []; a[n] = true; return a.length; }',
      [2 ** 32 - 1],
      'gap',
    ],
    ['(n: number) => { const a: boolean[] = []; a[n] = true; return a.length; }', [7], 'result'],
    ['(n: number) => Infinity - Math.sqrt(n) > 0', [-1], 'gap'],
    ['(n: number) => Infinity - Math.sqrt(n) > 0', [2], 'result'],
    ['(n: number) => Math.max(Infinity, Math.sqrt(n)) > 0', [-1], 'gap'],
    ['(n: number) => Number.isSafeInteger(n + 1)', [2 ** 53 - 1], 'result'],
    ['(n: number) => Number.isSafeInteger(n / 2)', [2 ** 53 - 2], 'result'],
    ['(n: number) => n > 0 && Number.MAX_SAFE_INTEGER + 2 > 2 ** 53', [1], 'gap'],
    ['(n: number) => n + String(2 ** 60)', [1], 'result'],
    [
      '(xs: (number | undefined)[]) => xs.toSorted((a, b) => (a ?? 0) - (b ?? 0))',
      [[5, undefined]],
      'gap',
    ],
    [
      '(xs: (number | undefined)[]) => xs.toSorted((a, b) => (a ?? 0) - (b ?? 0))',
      [[5, 3]],
      'result',
    ],
    ['(next: number) => { const s = { next }; return { ...s, id: s.next++ }; }', [0], 'result'],
    [
      '(a: number) => { const o = { a: undefined, b: a }; const { a: x = o.b++, b } = o; return [x, b]; }',
      [0],
      'result',
    ],
    ['(i: number) => { const a = [5, 5]; [a[i++] = i] = [undefined]; return a; }', [0], 'result'],
    ['(n: number) => { const c = n; if (n) (c as number) = 2; return c; }', [1], 'none'],
    [
      '(xs: string[]) => new Map(xs as never as [string, string][]).size + xs.length',
      [[]],
      'result',
    ],
    [
      '(xs: string[]) => new Map(xs as never as [string, string][]).size + xs.length',
      [['ab']],
      'none',
    ],
    ['(xs: number[], f?: (x: number) => boolean) => xs.some(f!)', [[], undefined], 'none'],
    [
      '(n: number) => { const a = Array(n); a[a.length] = 1; return a.length; }',
      [2 ** 32 - 1],
      'gap',
    ],
    ['(n: number) => n > 0 && n + 2 ** 60 > 2 ** 60', [1], 'gap'],
    ['(n: bigint) => parseInt(n as never)', [2n ** 53n + 1n], 'gap'],
    ['(n: number): number => ({ 1n: n })[1]', [1], 'result'],
    [
      '(n: number) => { const r: { n: number; error: undefined } | { n: number; error: number } = { n, error: n }; return r.error ?? -1; }',
      [1],
      'result',
    ],
    ['(s: string) => s.length > 0 ? s.codePointAt(0) : 0', ['\uffff'], 'result'],
    [
      '(a: number) => { let b = 0; const o = { a: 1, b: a, c: undefined }; ({ a, b: o.a, c: b = o.a } = o); return [a, b]; }',
      [5],
      'result',
    ],
    ['(n: number | null) => BigInt(n!)', [null], 'none'],
    ['(n: number) => 1 / 8388608 + (n & 0x7fffffff) > n', [2 ** 31 - 1], 'gap'],
    ['(n: number) => Math.floor(Math.log2(n) + 1)', [9], 'result'],
    [`(n: number) => Math.ceil(Math.log2(n)${' + 9'.repeat(20)})`, [9], 'gap'],
    [
      '(p: boolean, q: boolean) => Number(p && q ? Infinity : -Infinity) > 0',
      [true, true],
      'result',
    ],
    [
      '(p: boolean, q: boolean) => Number(p && q ? Infinity : -Infinity) > 0',
      [true, false],
      'result',
    ],
    ['(n: bigint) => !n || (n as never) + Infinity > 0', [1n], 'none'],
    ['(n: bigint) => !n || Math.imul(n as never, 2) > 0', [1n], 'none'],
    ['(n?: bigint) => n === 0n || Math.pow(n as never, n as never) > 0', [1n], 'none'],
    ['(n: bigint) => !n || isNaN(n as never)', [1n], 'none'],
    ['(n: bigint) => { if (n) [1].length = n as never; return 0; }', [1n], 'none'],
    ['(xs: number[]) => xs[0] ?? Array.from(xs, null as never).length', [[]], 'none'],
    ['(xs: number[]) => xs.length > 0 || xs.some(/a/ as never)', [[]], 'none'],
    // No rule tells -0 from 0, since each way to do so is a gap or is refused.
    ['(n: number) => 1 / (n * -1) > 0', [0], 'gap'],
    ['(n: number) => n > 0 || (n * -1) ** -1 > 0', [0], 'gap'],
    ['(n: number) => [String(-n), [-n].join(), Object.keys({ [-n]: 1 })[0]]', [0], 'result'],
    ['(n: number) => [new Set([n, -n]).size, [n].indexOf(-n), [5][-n]]', [0], 'result'],
  ];
  const modelFor = modelsOf(CASES.map(([code]) => code));
  it.each(CASES)('%s on %o is a %s', (code, args, kind) => {
    expect(checkCall(modelFor(code), args)).toBe(kind);
  });
});

describe('what the model cannot follow is refused', () => {
  const CASES = [
    ['(s: Set<number>) => Array.from(s, (x) => +s.delete(x + 1))', 'while it goes through'],
    ['(xs: number[]) => { [xs[1], xs[0]] = xs; }', 'while it takes it apart'],
    ['(s: Set<number>) => { const [a = s.add(1).size, b] = s; return b ?? a; }', 'takes it apart'],
    ['(s: string | string[]) => { const [a] = s; return a; }', 'going through'],
    ['(xs: number[]) => { const p = { it: xs.values() }; return [...p.it, ...p.it]; }', 'already'],
    [
      '(xs: number[]) => { const [a, b] = [xs.values(), xs.values()]; return [...(xs[0] ? a : b), ...a]; }',
      'already',
    ],
    ['(n: number) => [n, ...ONCE]', 'outside the function'],
    [
      '(n: number) => { for (let i = 0, get = () => i; i < 2; i++) n = get(); return n; }',
      'earlier turn',
    ],
    [
      '(n: number) => { let get = () => 0; for (let i = 0; i < 2; i++, n = get()) get = () => i; return n; }',
      'earlier turn',
    ],
    ['(n: number, s: string) => (n ? { [s]: 1 } : { [n]: 2 })[1] ?? 0', 'numbers and strings'],
    ['(xs: number[]) => xs.map((v) => ({ v })).sort((a, b) => a.v++ - b.v++)', 'has been changed'],
    [
      '(n: number) => { const first = typeof g; var g = 1; function g() {} return first + n; }',
      'two ways',
    ],
    ['(n: number) => ((a, get = () => a) => { var a = 2; return get(); })(n)', 'two ways'],
    ['(n: number): number => Object.create(null, { a: { value: n } }).a ?? 0', 'Object.create'],
    [
      '(n: number) => { const c = structuredClone([GRID]); c[0][0].push(n); return c[0][1]; }',
      /changed/,
    ],
    ['(xs: Iterable<number>[]) => xs.flat().length', 'may or may not be an array'],
    [
      '(f: (x: number) => number, g: (x: number) => number) => { const o = { f }; return o.f(((o.f = g), 1)); }',
      'may replace',
    ],
    ["(x: 'a' | string[], s: string) => x == [s]", 'converts between types'],
    ['(xs: number[]) => structuredClone([xs.values()]).length', 'cannot be cloned'],
    ['(f: (x: number) => number) => structuredClone({ f }).f(1)', 'cannot be cloned'],
    ['(xs: number[], n: bigint) => xs.indexOf(null as never, n as never)', 'bigint as a number'],
    [
      '(n: number) => { const m = new Map<number | bigint, number[]>(); m.set(1, [0]); const l = m.get(1)!; m.set(1n, l); l[0] = n; return m.get(1)![0]; }',
      'has been changed',
    ],
    ['(n: number) => Object.is(n * -1, 0)', 'Object.is'],
    ['(n: number) => Math.atan2(n * -1, -1) > 0', 'Math.atan2'],
  ];
  const modelFor = modelsOf(CASES.map(([code]) => code));
  it.each(CASES)('%s', (code, message) => {
    expect(() => modelFor(code)).toThrow(message);
  });
});

it('a result against its type is assumed away, where there can be one', () => {
  const codes = ['(n: number): number => [5, 6][n]', '(n: number): number => [5, 6][n] ?? 0'];
  const modelFor = modelsOf(codes);
  const isSaid = (code) =>
    /against its declared type/.test(modelFor(code).model.assumptions.join());
  expect(codes.map(isSaid)).toEqual([true, false]);
});

it('a clone of an argument is taken to share no objects', () => {
  const code = '(g: number[][]) => { const c = structuredClone(g); c[0].push(1); return c; }';
  expect(modelsOf([code])(code).model.assumptions.join()).toContain('occurs twice');
});

it('a function in a block is not followed out of it in sloppy mode', () => {
  const source = `function g() { return 1; }
    /** @param {number} n */
    module.exports = function f(n) { { function g() { return 2; } } return g(); };`;
  expect(() => modelOf(projectOf(source, {}, 'f.js'))).toThrow('only scripts allow');
});

it('`hasOwnProperty` is the inherited method only where the object has that', () => {
  const codes = [
    '(k: string): boolean => Object.create(null).hasOwnProperty(k)',
    "(t: Record<string, (k: string) => boolean>) => t.hasOwnProperty('a')",
  ];
  const modelFor = modelsOf(codes);
  expect(() => modelFor(codes[0], true)).toThrow('Object.create(null)');
  expect(modelFor(codes[1]).model.gap).toBeDefined();
});

describe("the engine's limits", () => {
  const CASES = [
    ["(n: number) => ' '.repeat(n)", [2 ** 30], 'gap'],
    ['(n: number) => "".padEnd(n)', [2 ** 30], 'gap'],
    ['(n: number) => Array(n).length', [2 ** 32], 'none'],
    ['(n: number) => Array.from({ length: n }).length', [2 ** 32], 'none'],
    ["(t: Record<string, number>) => t.hasOwnProperty('a')", [{ hasOwnProperty: 1 }], 'gap'],
    ['(n: bigint) => 2n ** n', [2n ** 40n], 'gap'],
  ];
  const UNBOUNDED = [
    '(n: bigint) => n * n',
    '(s: string) => s + s',
    '(n: number) => Array(n).push(1)',
    '(n: number) => Array.from({ length: n }).length',
    '(n: number) => { const xs: number[] = []; xs[n] = 1; return xs.length; }',
    '(s: string) => new Set(s).size',
    '(s: string) => s.split("").length',
    '(s: string) => [s, s].join()',
    '(n: number) => { const of = (i: number): string => (i > 0 ? of(i - 1) + of(i - 1) : "a"); return of(n); }',
    '(n: number) => { let s = "a"; while (n-- > 0) s += s; return s; }',
  ];
  const STEPS = ['(n: number) => n + 2 > n + 1', '(s: string) => s.length + 2'];
  const modelFor = modelsOf([...CASES.map(([code]) => code), ...UNBOUNDED, ...STEPS]);

  it.each(CASES)('keep %s from returning on %o', (code, args, kind) => {
    expect(checkCall(modelFor(code, true), args)).toBe(kind);
  });

  it.each(UNBOUNDED)('are assumed for %s only where a call is claimed to return', (code) => {
    expect(modelFor(code, true).model.assumptions.join()).toContain('outgrow');
    expect(modelFor(code).model.assumptions).toEqual([]);
  });

  it('are in reach of a small step from an argument, but not from a length', () => {
    expect(STEPS.map((code) => modelFor(code).model.mayOverflow)).toEqual([true, false]);
  });
});
