// @quick
import { afterAll, expect, it } from 'vitest';
import { Analysis } from '../../code/analysis/analysis.js';
import { CodeProposer } from '../../code/analysis/proposer.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { mayOverfit } from '../../code/infer/choice/overfitting.js';
import { showText } from '../../code/infer/vocabulary/print/text.js';
import { PropertyReader } from '../../code/infer/vocabulary/read/reader.js';
import { projectOf } from './calls-support.js';

const operation = { input: {}, seed: 0 };
const analyses = [];
afterAll(() => {
  for (const analysis of analyses) analysis.close();
});

async function analysisOf(code) {
  const project = projectOf(`export function ${code}`);
  analyses.push(await Analysis.open(project, chooseFunction(project), operation));
  return analyses.at(-1);
}

const { scope } = await analysisOf(
  'f(xs: number[], ys: number[], a: number, b: number) { return a; }',
);
const isNatural = (condition) => showText(condition) === '∀e∈xs. e ≥ 0';

it.each([
  ['unique(xs) ∧ (∀e∈xs. e ∉ ys) ⇒ result ≥ 1', true],
  ['sorted(xs) ∧ a ≤ 1 ⇒ result = xs[0]', true],
  ['∀i<xs.length. i > a ∧ i ∉ ys ⇒ xs[i] = result', true],
  ['a > ys.length ⇒ result = f(xs, ys, a - 1, b) + 1', true],
  ['(∀e∈xs. e ∉ ys) ⇒ result = 0', false],
  ['a ∈ xs ∧ sorted(xs) ⇒ result ≥ 0', false],
  ['xs.length > 0 ∧ (∀e∈xs. e ≥ 0) ⇒ result = sum(xs)', false],
  ['a > 1 ∧ b > 1 ⇒ result = f(xs, ys, a - 1, b) + f(xs, ys, a, b - 1)', false],
])('that %s may be overfitted is %s', (text, expected) => {
  expect(mayOverfit(new PropertyReader(scope).property(text), isNatural)).toBe(expected);
});

it('a first proposal that only the slow falsification refutes falls to it, and the next one stands', async () => {
  const analysis = await analysisOf(`f(a: number, b: number) {
    if (b <= 0) return 0;
    return [...String(a)].reverse().join('') === '7654321' ? -1 : a + 2 * b;
  }`);
  const { oracle, runner } = analysis;
  Object.defineProperty(oracle, 'reserve', {
    value: oracle.executionsOf([runner.call([1234567, 1])]),
  });
  const proposer = new CodeProposer(analysis);
  const textsOf = ({ candidates }) => candidates.map(({ text }) => text);
  const almost = expect.stringMatching(/^b > 0 ⇒ result = [ab2+· ]*$/);
  expect(textsOf(await proposer.propose(true))).toContainEqual(almost);
  expect(proposer.falsify()).toBe(true);
  expect(textsOf(await proposer.propose())).not.toContainEqual(almost);
  expect(proposer.falsify()).toBe(false);
});
