import { afterAll, expect, it } from 'vitest';
import { Drafter } from '../../code/analysis/drafter.js';
import { Study } from '../../code/analysis/study.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { mayOverfit } from '../../code/infer/choice/overfitting.js';
import { showText } from '../../code/infer/vocabulary/print/text.js';
import { PropertyReader } from '../../code/infer/vocabulary/read/reader.js';
import { projectOf } from './calls-support.js';

const assignment = { input: {}, seed: 0 };
const studies = [];
afterAll(() => {
  for (const study of studies) study.close();
});

async function studyOf(code) {
  const project = projectOf(`export function ${code}`);
  studies.push(await Study.open(project, chooseFunction(project), assignment));
  return studies.at(-1);
}

const { scope } = await studyOf(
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

it('a hasty draft that only the long attacks refute falls to them, and the next one stands', async () => {
  const study = await studyOf(`f(a: number, b: number) {
    if (b <= 0) return 0;
    return [...String(a)].reverse().join('') === '7654321' ? -1 : a + 2 * b;
  }`);
  const { specimen, runner } = study;
  Object.defineProperty(specimen, 'reserve', {
    value: specimen.trialsOf([runner.call([1234567, 1])]),
  });
  const drafter = new Drafter(study, assignment);
  const textsOf = ({ entries }) => entries.map(({ text }) => text);
  const almost = expect.stringMatching(/^b > 0 ⇒ result = [ab2+· ]*$/);
  expect(textsOf(await drafter.propose(true))).toContainEqual(almost);
  expect(drafter.besiege()).toBe(true);
  expect(textsOf(await drafter.propose())).not.toContainEqual(almost);
  expect(drafter.besiege()).toBe(false);
});
