// The words of business code. Each line must be true when it is read back, and as JavaScript in Node.
import { describe, expect, it, onTestFinished } from 'vitest';
import { Analysis } from '../../code/analysis/analysis.js';
import { readClaim } from '../../code/analysis/claims/claim.js';
import { CodeProposer } from '../../code/analysis/proposer.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { edgeCasesOf } from '../../code/infer/cases/edges.js';
import { caseTableOf } from '../../code/infer/cases/table.js';
import { returns } from '../../code/infer/oracle.js';
import { showJavaScript } from '../../code/infer/vocabulary/print/javascript.js';
import { showText } from '../../code/infer/vocabulary/print/text.js';
import { spread } from '../../search/lists.js';
import { projectOf } from './calls-support.js';

async function proposerOf(code) {
  const project = projectOf(code);
  const operation = { input: {}, seed: 0, isOnlyTested: true, isBrief: true };
  const analysis = await Analysis.open(project, chooseFunction(project), operation);
  onTestFinished(() => analysis.close());
  return new CodeProposer(analysis);
}

describe('the table of cases has', () => {
  it.each([
    [
      'every row of a constant table, and the denial of other keys',
      `const RIGHTS: Record<string, string[]> = { owner: ['read', 'write'], guest: ['read'], bot: ['read'] };
       export const f = (role: string, act: string) => RIGHTS[role]?.includes(act) ?? false;`,
      [
        'role = "owner" ⇒ (result ⇔ act ∈ ["read", "write"])',
        'role ∈ ["guest", "bot"] ⇒ (result ⇔ act = "read")',
        'role ∉ ["owner", "guest", "bot"] ∧ ¬(role in {}) ⇒ ¬result',
      ],
    ],
    [
      'no condition that constants decide',
      `const sign = (by: number | number[], n: number) => Array.isArray(by) ? 0 : n > by ? 1 : -1;
       export const f = (n: number) => sign(3, n);`,
      ['n > 3 ⇒ result = 1', 'n ≤ 3 ⇒ result = -1'],
    ],
    [
      'the cases of a switch that falls through',
      `export function f(tier: 'a' | 'b' | 'c', abroad: boolean): number {
         switch (tier) { case 'a': if (abroad) break; case 'b': return 0; } return 7; }`,
      [
        'tier = "a" ∧ abroad ⇒ result = 7',
        'tier = "a" ∧ ¬abroad ⇒ result = 0',
        'tier = "b" ⇒ result = 0',
        'tier ∉ ["a", "b"] ⇒ result = 7',
      ],
    ],
    [
      'a filtered sum, from a loop',
      `export function f(xs: { cost: number; free: boolean }[]) {
         let t = 0; for (const x of xs) { if (x.free) continue; t += x.cost; } return t; }`,
      ['result = sum(e∈xs.filter(e => ¬e.free). e.cost)'],
    ],
    [
      'JavaScript for a built-in that is no word, and for what it throws',
      'export function f(s: string) { try { return decodeURI(s); } catch { return s; } }',
      ['throws(decodeURI(s)) ⇒ result = s', '¬throws(decodeURI(s)) ⇒ result = decodeURI(s)'],
    ],
    [
      'an object that is built field by field',
      `export function f(n: number) { const o: { a: number; b?: number } = { a: 1 }; if (n > 3) o.b = n; return o; }`,
      ['n > 3 ⇒ result = { a: 1, b: n }', 'n ≤ 3 ⇒ result = { a: 1 }'],
    ],
    [
      'the key of a sort, and what is sorted',
      'export const f = (xs: { at: Date }[]) => [...xs].sort((a, b) => b.at.getTime() - a.at.getTime());',
      ['descending(result.map(e => e.at.getTime()))', 'result is a permutation of xs'],
    ],
    [
      'no line that aliasing makes false',
      'export function f(n: number) { const a = { n: 0 }; const b = a; b.n = n; return a.n; }',
      [],
    ],
  ])('%s', async (_, code, expected) => {
    const { analysis, search } = await proposerOf(code);
    const { lines, isComplete } = caseTableOf(analysis.oracle, search.falsifier);
    expect(lines.map((line) => showText(line))).toEqual(expected);
    expect(isComplete).toBe(expected.length > 0);
    const names = [...analysis.scope.inputs.map(({ name }) => name), 'result'];
    for (const line of lines) {
      const runs = spread(analysis.runs.filter(returns), 40);
      const inNode = new Function(...names, `return ${showJavaScript(line)}`);
      expect(runs.filter(({ row }) => !inNode(...row))).toEqual([]);
      expect(runs.filter(readClaim(showText(line), analysis).isFalseOf)).toEqual([]);
    }
  });
});

it('an empty argument has its edge case', async () => {
  const { analysis, search } = await proposerOf(
    'export const f = (a: string, b: string) => a.includes(b);',
  );
  const lines = edgeCasesOf(analysis.scope, search.falsifier);
  expect(lines.map((line) => showText(line))).toEqual(['b.length = 0 ⇒ result']);
});

describe('where the code cannot be followed, the search finds', () => {
  it.each([
    [
      'the sum of each group',
      `export function f(xs: { id: string; cost: number }[]) {
         const m = new Map<string, number>(); for (const x of xs) m.set(x.id, (m.get(x.id) ?? 0) + x.cost); return m; }`,
      '∀k∈keys(result). result.get(k) = sum(e∈xs.filter(e => e.id = k). e.cost)',
    ],
    [
      'the start of a day',
      'export function f(d: Date) { const c = new Date(d); do c.setUTCHours(0, 0, 0, 0); while (c.getUTCHours()); return c; }',
      'result.getTime() = floor(d.getTime() / 86400000) · 86400000',
    ],
    [
      'the format of a string',
      'export function f(d: Date) { let t = d.getTime(); while (t % 7) t++; return "from:" + t + "/" + t % 1000; }',
      String.raw`/^from:-?\d+\/-?\d+$/.test(result)`,
    ],
    [
      'a long line that gives the whole result',
      `export const f = (amount: number) => new Intl.NumberFormat('en-US', { minimumFractionDigits: 2,
         maximumFractionDigits: 2, minimumIntegerDigits: 3, useGrouping: false, style: 'currency', currency: 'EUR' }).format(amount);`,
      expect.stringMatching(/^result = new Intl.NumberFormat\(.*\).format\(amount\)$/),
    ],
    [
      'facts beside a list of functions',
      'export function f(n: number, hooks: (() => void)[]) { while (n > 5) n = 5; return n > 0 ? hooks.length : n; }',
      'n > 0 ⇒ result = hooks.length',
    ],
  ])('%s', async (_, code, line) => {
    const { candidates } = await (await proposerOf(code)).propose();
    expect(candidates.map(({ text }) => text)).toContainEqual(line);
  });
});
