// @quick
import { afterAll, expect, it } from 'vitest';
import { Analysis } from '../../code/analysis/analysis.js';
import { degeneracyOf } from '../../code/analysis/degeneracy.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { RelevanceJudge } from '../../code/infer/choice/relevance.js';
import { Hints } from '../../code/infer/hints.js';
import { returns } from '../../code/infer/oracle.js';
import { FactContext } from '../../code/infer/search/context.js';
import { PropertyReader } from '../../code/infer/vocabulary/read/reader.js';
import { solve } from '../support/code.js';
import { projectOf } from './calls-support.js';

const analyses = [];
afterAll(() => {
  for (const analysis of analyses) analysis.close();
});

async function analysisOf(code) {
  const project = projectOf(`export function ${code}`);
  const operation = { input: {}, seed: 0, isOnlyTested: true };
  analyses.push(await Analysis.open(project, chooseFunction(project), operation));
  return analyses.at(-1);
}

const { scope, oracle } = await analysisOf(`f(s: string, n: number, id: string) {
  return s.split('?')[0].slice(0, Math.max(0, n));
}`);
const hints = new Hints(scope, oracle.sourceHints);
const judgeAt = (reach) => new RelevanceJudge(scope.inputs, hints, [], { ...oracle.traits, reach });
const rows = oracle.executions.filter(returns).map(({ row }) => row);
const context = FactContext.ofCalls(rows, []);
const read = (text) => new PropertyReader(scope, 'f').property(text);

it.each([
  ['s.startsWith(result)', 'strong'],
  ['result.length ≤ s.length', 'weak'],
  ['"?" ∉ result', 'incidental'],
  ['"#" ∉ result', 'noise'],
  ['result.length < s.length + 2', 'noise'],
  ['result.length > 3', 'noise'],
  ['result = result.trim()', 'noise'],
  ['s.length ≤ 1 ⇒ result.length ≤ n', 'noise'],
  ['n % 2 = 0 ⇒ s.includes(result)', 'noise'],
  ['n > s.length ⇒ result = f(s, n - 1, id)', 'noise'],
  ['n > 5 ⇒ /^a+$/.test(result)', 'noise'],
  ['n > id.length ⇒ result.length ≤ n', 'incidental'],
  ['id.length = 1 ⇒ result.length = 0', 'noise'],
  ['n = 0 ⇒ result.length = s.length - n', 'noise'],
  ['s[0] = id[0] ⇒ result = s', 'noise'],
  ['n ≥ 0 ⇒ result.length = id[n..].length', 'noise'],
  ['result.length = 1 ⇔ s.length = 1', 'noise'],
])('by its form, %s is %s', (text, relevance) => {
  expect(judgeAt('full').of(read(text), context)).toBe(relevance);
});

it.each([
  ['result.length ≤ s.length', true],
  ['result.length ≤ s.length + id.length + s.length', false],
  ['n < 1 ⇒ result = ""', true],
  ['n < -1 ⇒ result = ""', false],
])('that the calls bear out %s is %s', (text, isSupported) => {
  expect(judgeAt('full').isSupported(read(text), context)).toBe(isSupported);
});

it.each([
  ['full', 'result.length ≤ 40', false],
  ['partial', 'result.length ≤ 40', true],
  ['partial', 's.startsWith(result)', false],
  ['sparse', 's.startsWith(result)', true],
])('with %s coverage, that %s needs a proof is %s', (reach, text, isAtRisk) => {
  expect(judgeAt(reach).isAtRisk(read(text))).toBe(isAtRisk);
});

const HASH = '[...s].reduce((h, c) => (h * 31 + c.charCodeAt(0)) % 99999989, 7)';
const RARE = `${HASH} * 3 % 99999971 === 77777777`;

it.each([
  [`f(s: string) { if (${RARE}) return 1; throw new Error(); }`, /^No call .* @example/],
  ['f(s: string): never { throw new Error(s); }', /^none$/],
  ['f(n: number) { if (n < 0) throw new Error(); return true; }', /^none$/],
])('the degeneracy of %s', async (code, degeneracy) => {
  expect(degeneracyOf(await analysisOf(code), []) ?? 'none').toMatch(degeneracy);
});

it('says where no call went, in place of a constant result', async () => {
  const source = `export function f(s: string) {\n  if (${RARE} && s.normalize())\n    return 1;\n  return 0;\n}`;
  const answer = await solve({ file: 'f.ts', source });
  expect(answer).toMatchObject({
    properties: [],
    tested: [],
    unreached: [2, 3],
    strength: { caught: 0 },
    warnings: [expect.stringMatching(/^Every call that returned gave 0\. .*a test/)],
  });
  expect(answer.strength.mutants).toBeGreaterThan(0);
  expect(answer.branches.reached).toBeLessThan(answer.branches.total);
});

it('prints a constant result that is proved, and it catches every mutant', async () => {
  const answer = await solve({ file: 'f.ts', source: 'export const f = (n: number) => n - n;' });
  expect(answer).toMatchObject({
    properties: [{ text: 'result = 0', soundness: 'proved' }],
    strength: { caught: 1, mutants: 1 },
    unreached: [],
    warnings: [],
  });
});
