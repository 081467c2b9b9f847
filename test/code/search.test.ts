// Each kind of fact that the search knows, on a function whose contract needs it.
import { describe, expect, it, onTestFinished } from 'vitest';
import { Analysis } from '../../code/analysis/analysis.js';
import { CodeProposer } from '../../code/analysis/proposer.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { projectOf } from './calls-support.js';

async function contractOf(code) {
  const project = projectOf(`export function ${code}`);
  const operation = { input: {}, seed: 0, isOnlyTested: true };
  const analysis = await Analysis.open(project, chooseFunction(project), operation);
  onTestFinished(() => analysis.close());
  const { candidates } = await new CodeProposer(analysis).propose();
  return candidates.map(({ text }) => text);
}

describe('the search finds', () => {
  it.each([
    [
      'a recurrence, though most results overflow',
      'f(n: number) { if (n < 0) throw 0; let p = 1; for (let i = n; i > 0; i -= 2) p *= i; return p; }',
      'n > 1 ⇒ result = n · f(n - 2)',
    ],
    [
      'a callback on each value of a table',
      'f<T extends object>(o: T, g: (v: T[keyof T], k: keyof T) => number) { const r: any = {}; for (const k in o) r[k] = g(o[k], k); return r; }',
      '∀k∈keys(result). result[k] = g(o[k], k)',
    ],
    [
      'the keys that a callback keeps',
      'f(o: Record<string, number>, g: (k: string, v: number) => boolean) { return Object.fromEntries(Object.entries(o).filter((e) => g(e[0], e[1]))); }',
      'keys(result) = keys(o).filter(k => g(k, o[k]))',
    ],
    [
      'a field that an argument names',
      'f<T, K extends keyof T>(xs: T[], key: K) { const all: T[K][] = []; for (const x of xs) all.push(x[key]); return all; }',
      'result = xs.map(e => e[key])',
    ],
    [
      'keys that are numbers',
      'f(xs: number[]) { const n: Record<string, number> = {}; for (const x of xs) n[x] = (n[x] ?? 0) + 1; return n; }',
      /^∀k∈keys\(result\)\. result\[k\] = count\(.*xs/,
    ],
    ['a truth that never changes', 'f(xs: number[]) { return Array.isArray(xs); }', /^result$/],
    [
      'a text with a number in it',
      'f(n: number, w: string) { return n + " " + w + (n === 1 ? "" : "s"); }',
      /result = String\(n\) \+\+ " " \+\+ w/,
    ],
    [
      'the entries of a table as a text',
      'f(o: Record<string, string>) { return Object.entries(o).map(([k, v]) => k + "=" + v).join("&"); }',
      'result = keys(o).map(k => k ++ "=" ++ o[k]).join("&")',
    ],
    [
      'a field of the greatest element',
      'f(xs: { name: string; age: number }[]) { return xs.reduce((a, b) => (b.age > a.age ? b : a)).name; }',
      'result = maxBy(xs, e => e.age).name',
    ],
    [
      'a list without its gaps',
      'f(xs: (number | null)[]) { const all: number[] = []; for (const x of xs) if (x != null) all.push(x); return all; }',
      'result = xs.filter(e => e ≠ null)',
    ],
    [
      'divisors',
      'f(n: number) { const all: number[] = []; for (let d = 1; d <= n; d++) if (n % d === 0) all.push(d); return all; }',
      /result = divisors\(n\)$/,
    ],
    [
      'a fact about two elements',
      'f(xs: number[], t: number) { for (let i = 0; i < xs.length; i++) for (let j = i + 1; j < xs.length; j++) if (xs[i] + xs[j] === t) return true; return false; }',
      'result ⇔ ∃i<xs.length. ∃y∈xs[i + 1..]. xs[i] + y = t',
    ],
    [
      'a running sum',
      'f(xs: number[]) { let left = 0; for (const x of xs) { left += x; if (left < 0) return true; } return false; }',
      'result ⇔ ∃i<xs.length. sum(xs[..i + 1]) < 0',
    ],
    [
      'two strings side by side',
      'f(a: string, b: string) { if (a.length !== b.length) throw 0; let n = 0; for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) n++; return n; }',
      'result = count((c, i)∈a. c ≠ b[i])',
    ],
    [
      'what holds for the defaults',
      'f(xs: number[], from = 0, to = xs.length) { let s = 0; for (let i = from; i < to; i++) s += xs[i] ?? 7; return s; }',
      /⇒ result = sum\(xs/,
    ],
    [
      'that an argument is the result, and describes it once',
      'f(xs: number[]) { for (let i = 0, j = xs.length - 1; i < j; i++, j--) [xs[i], xs[j]] = [xs[j], xs[i]]; return xs; }',
      'after.xs = result',
    ],
    [
      'arithmetic on 32 bits',
      'f(a: number, b: number) { a |= 0; while (b !== 0) [a, b] = [a ^ b, (a & b) << 1]; return a; }',
      'result = ((a + b) | 0)',
    ],
    [
      'a single exception',
      'f(x: number) { let s = 0; for (let i = 0; i < 4; i++) s += x; return s === 4948; }',
      'result ⇔ x = 1237',
    ],
    [
      'a condition of the code that few inputs tell from a simpler one',
      'f(n: number) { return (n % 4 === 0 && n % 100 !== 0) || n % 400 === 0; }',
      'result ⇔ (n % 4 = 0 ∧ n % 100 ≠ 0) ∨ n % 400 = 0',
    ],
    [
      'that the direction does not matter',
      'f(xs: number[]) { let w = 0; for (let i = 1; i < xs.length; i++) w += (xs[i] - xs[i - 1]) ** 2 % 5; return w; }',
      'result = f(reverse(xs))',
    ],
    [
      'a case of a verdict that takes several conditions',
      'f(a: number, b: number, c: number): string | null { if (a <= 0 || b <= 0 || c <= 0) return null; return a === b || b === c || a === c ? "equal" : "odd"; }',
      /^a > 0 ∧ b > 0 ∧ c > 0 ∧ a ≠ b ∧ b ≠ c ∧ a ≠ c ⇒ result = "odd"$/,
    ],
    [
      'that chance can be 0',
      'f(n: number) { return Math.random() * (1 + n * n); }',
      /^(result ≥ 0|0 ≤ result)/,
    ],
    [
      'a sum that a helper forms with settings',
      `f(ds: number[]) { return read(ds, KINDS.septal); }
       const KINDS = { septal: { base: 7, skipped: 2 } };
       function read(ds: number[], kind) { const { base, skipped } = kind; return ds.slice(skipped - 1).reduce((n, d, i) => { const weight = base ** i; return n + d * weight; }, 0); }`,
      'result = sum((e, i)∈ds.slice(1). e · 7 ** i)',
    ],
    [
      'what sets leave of two lists',
      'f(xs: number[], ys: number[]) { const seen = new Set(xs); return [...new Set(ys)].filter((y) => !seen.has(y + 1)); }',
      'result = distinct(ys).filter(e => e + 1 ∉ xs)',
    ],
    [
      'a recurrence, beside a symmetry that rejects as many wrong results',
      'f(w: number, h: number) { if (w < 1 || h < 1) throw 0; const row = Array(w).fill(1); for (let y = 1; y < h; y++) for (let x = 1; x < w; x++) row[x] += row[x - 1]; return row[w - 1]; }',
      /result = f\(w(, h)? - 1.*\) \+ f\(/,
    ],
    [
      'the order of dates',
      'f(a: Date, b: Date) { return a < b; }',
      'result ⇔ a.getTime() < b.getTime()',
    ],
  ])('%s', async (_, code, wanted) => {
    const contract = await contractOf(code);
    expect(contract).toContainEqual(
      typeof wanted === 'string' ? wanted : expect.stringMatching(wanted),
    );
  });

  it('nothing about a division by zero', async () => {
    const contract = await contractOf('f(a: number, b: number) { return Math.floor(a / b); }');
    expect(contract.filter((text) => text.includes('result'))).toEqual([
      'b ≠ 0 ⇒ result = floor(a / b)',
    ]);
  });

  it('nothing that would have to wait for a callback', async () => {
    const code = `f(xs: number[], keep: (x: number) => Promise<boolean>) {
      return Promise.all(xs.map(keep)).then((kept) => xs.filter((_, i) => kept[i]));
    }`;
    expect(await contractOf(code)).toEqual(['result is a subsequence of xs']);
  });

  it('what it can, where outputs of different types look alike or an argument gets holes', async () => {
    const code = `f(rows: number[][], at: number): number[][] | undefined {
      if (at < 0 || at > 9) return undefined;
      if (rows.length > 0) rows[at] = [at];
      return rows.map(() => []).flatMap(() => [[1]]);
    }`;
    expect(await contractOf(code)).toContainEqual(expect.stringContaining('result = undefined'));
  });

  it('no `false` for a generator that has no end', async () => {
    expect(await contractOf('* f() { for (let i = 0; ; i++) yield i; }')).toEqual([]);
  });
});
