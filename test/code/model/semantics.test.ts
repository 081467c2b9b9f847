import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkCall, checkCalls, load, modelOf, projectOf } from './support.js';

const CLASSES = `
  class Stack {
    #items: number[] = [];
    refused = this.#items.length;
    last?: number;
    constructor(private readonly limit = 9) {}
    get size() { return this.#items.length; }
    push(x: number) { if (this.size < this.limit) this.#items.push(x); else this.refused++; return this; }
    pop() { return this.last ?? this.#items.pop(); }
    sumFrom(i: number): number { return i < this.size && i >= 0 ? this.#items[i] + this.sumFrom(i + 1) : 0; }
  }
  class Point {
    x: number; y = 0;
    constructor(x: number) { this.x = x; }
    static at(x: number) { return new Point(x); }
    moved(by: number) { return new Point(this.x + by); }
    shift() { [1, 2].forEach((by) => { this.y += by; }); }
  }
`;

/** One project for all, since the checker is slow to start. */
function modelsOf(codes) {
  const project = projectOf(
    CLASSES + codes.map((code, i) => `export const f${i} = ${code};`).join('\n'),
  );
  load(project);
  return (code) => modelOf(project, `f${codes.indexOf(code)}`);
}

describe('a model is right on inputs that sampled calls seldom meet', () => {
  const [root, half] = [2 ** 26 + 1, 2 ** 52];
  const squares = [-1, 0, 1, 2].flatMap((by) => [[root ** 2 + by], [half + by]]);
  const edges = [0, 1, -1, 31, 32, 33, 2 ** 31, -(2 ** 31) - 1, 2 ** 32 + 5, 2 ** 53 - 1];
  const pairs = edges.flatMap((a) => edges.map((b) => [a, b]));
  const powers = [1, 2, 9, 10, 11, 64, 999, 1000, 10 ** 12 - 1, 10 ** 15 - 1, 2 ** 50 - 1].map(
    (n) => [n],
  );
  const CASES = [
    ['(n: number) => [Math.floor(Math.sqrt(n)), Math.ceil(Math.sqrt(n))]', squares],
    ['(n: number) => Number.isInteger(Math.sqrt(n))', squares],
    [
      `(n: number) => [${root} <= Math.sqrt(n), ${root} < Math.sqrt(n), ${root} === n ** 0.5]`,
      squares,
    ],
    ['(n: number) => Math.round(Math.sqrt(n))', [[6], [7], [2 ** 52 + 2 ** 26]]],
    ['(n: number) => Math.round(n / 3)', [[-5], [2 ** 53 - 1], [2 ** 53 - 4]]],
    [
      '(a: number, b: number) => Math.floor(a + b / 2)',
      [
        [1, -3],
        [half + 1, 1],
      ],
    ],
    ['(n: number) => Math.floor(n * 0.75)', [[-3], [2 ** 53 - 3], [2 ** 53 - 7]]],
    ['(n: number) => [Math.floor(1 + Math.log10(n)), Math.ceil(Math.log2(n))]', powers],
    [
      '(n: number) => [Number.isInteger(Math.log2(n)), Math.log10(n) < 3, 3 <= Math.log10(n)]',
      powers,
    ],
    ['(n: number) => Math.round(Math.log10(n)) + Math.floor(4 * Math.log2(n))', powers],
    [
      '(a: number, b: number) => [a & b, a | b, a ^ b, ~a, a << b, a >> b, a >>> b, Math.imul(a, b)]',
      pairs,
    ],
    ['(a: number, b: number) => [a % b, -a % b, Math.trunc(-a / b), Math.ceil(a / -b)]', pairs],
    ['(n: number) => String(-n) + n * -1', [[0]]],
    [
      '(xs: number[], i: number | null | boolean) => xs[i as number] ?? -1',
      [0, null, true].map((i) => [[5, 6], i]),
    ],
    ['(n: number | null) => Number.isNaN(parseInt(n as never))', [[1], [null]]],
    ['(n: number) => { if (n > 3) throw new Error(); return false; }', [[3], [4]]],
    ['(xs: number[]) => [...xs].sort()', [[[10, 9, -1, -10, 1]]]],
    ['(xs: string[]) => [...xs].sort()', [[['😀', '\uffff', 'B', 'a', '']]]],
    ['(s: string) => [s.split("").reverse().join(""), [...s].reverse().join("")]', [['a😀\ude00']]],
  ];
  const modelFor = modelsOf(CASES.map(([code]) => code));
  it.each(CASES)('%s', (code, calls) => {
    const translated = modelFor(code);
    expect(calls.map((args) => checkCall(translated, args))).toContain('result');
  });
});

describe('a model leaves out no input', () => {
  const CODES = [
    '(xs: number[], ys: number[]) => { const x = xs[3]; let n = 0; for (const y of ys) if (y === x) n++; return n; }',
    '(m: Map<number, number>, ys: number[]) => { const x = m.get(1); const z = x; return ys.filter((y) => y > (z ?? 0)); }',
    '(s: string, t: string) => { const c = s[2]; return t.split("").some((d) => d === c); }',
    '(xs: number[], ys: number[]) => { const x = xs[3]; return [...ys].sort((a, b) => a * (x ?? -1) - b * (x ?? -1)); }',
    '(xs: number[]) => [...xs].sort((a, b) => (a % 3 > b % 3 ? -1 : a % 3 < b % 3 ? 1 : 0))',
    '(xs: string[]) => [...xs].sort((a, b) => { if (a === b) return 0; if (a < b) return -2; return 1; })',
    '(xs: number[]) => { const t = Object.create(null); for (const x of xs) t[x] = 1; return Object.prototype.hasOwnProperty.call(t, 1); }',
    '(xs: number[]): number[] => { const [s, t] = [new Stack(2), new Stack()]; const u = s; for (const x of xs) u.push(x).push(-x); t.push(s.pop() ?? 0); return [s.size, t.size, s.refused, s.sumFrom(0)]; }',
    '(n: number): { x: number; y: number }[] => { const p = Point.at(n); const all = [p.moved(1), Point.at(2)]; all[0].shift(); p.shift(); return [...all, p].map(({ x, y }) => ({ x, y })); }',
    '(xs: number[], x: number, i?: number) => [xs.indexOf(x % 2, i), xs.lastIndexOf(x % 2, i), +xs.includes(x % 2, i)]',
    '(s: string, i: number, n?: number) => s.substr(i, n) + s.substr(i) + (s.codePointAt(i) ?? -1)',
    '(xs: number[]) => Array(xs.length).fill().map((_, i) => Math.min(Number.MAX_VALUE, xs[i]))',
    '(g: ((x: number) => number) | ((x: number) => boolean), n: number) => (g(n) ? 1 : 0)',
  ];
  const modelFor = modelsOf(CODES);
  it.each(CODES)('of %s', (code) => {
    expect(checkCalls(modelFor(code), 40)).toEqual({ result: 40, none: 0, gap: 0 });
  });
});

describe('a regular expression finds what it does in Node', () => {
  const PATTERNS = [
    '/a/',
    '/[^a-z\\s]/i',
    '/./',
    '/a+?b|ab*/',
    '/(?:a|ab)(?:1|b1)?B{1,2}/',
    '/^\\s+|\\s+$/',
    '/^.|a$/m',
    '/\\b\\w\\B/',
    '/a(?=b)|\\d(?!a)/',
    '/\\p{Lu}?\\p{Ll}+|[0-9]+|\\p{Lu}+(?!\\p{Ll})/u',
    '/[^a]/u',
  ];
  const usesOf = (one) => `(s: string) => [
    String(${one}.test(s)), String(s.search(${one})), s.match(${one})?.[0] ?? '?',
    s.replace(${one}, '-'), s.replace(${one}, (m) => m + m), s.replace(${one}g, ''),
    s.replaceAll(${one}g, '<$&>'), ...s.split(${one}), ...(s.match(${one}g) ?? [])]`;
  const modelFor = modelsOf(PATTERNS.map(usesOf));
  const unit = fc.constantFrom(...'aaabbB1 \n_é😀');
  const texts = fc.sample(fc.string({ unit, maxLength: 6 }), { seed: 1, numRuns: 80 });
  it.each(PATTERNS)('%s', (one) => {
    const translated = modelFor(usesOf(one));
    const results = [...texts, 'ab1BB'].filter((s) => checkCall(translated, [s]) === 'result');
    expect(results.length).toBeGreaterThan(30);
  });
});
