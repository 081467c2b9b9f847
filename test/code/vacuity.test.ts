// @quick
import { expect, it } from 'vitest';
import { arrayOf, NUMBER } from '../../code/frontend/signature/shape.js';
import { isVacuous } from '../../code/infer/choice/vacuity.js';
import { name, Use } from '../../code/infer/vocabulary/expression.js';
import { PropertyReader } from '../../code/infer/vocabulary/read/reader.js';

const inputs = [name('n', NUMBER, 0, Use.input), name('xs', arrayOf(NUMBER), 1, Use.input)];
const outputs = [name('result', NUMBER, 2, Use.output)];
const scope = { inputs, outputs, names: [...inputs, ...outputs] };
const calls = [-2, -1, 0, 1, 2, 3].flatMap((n) => [[], [n, 1]].map((xs) => [n, xs, Math.abs(n)]));

it.each([
  ['n > 1 ∧ n ≤ 1 ⇒ result = n', true],
  ['n > 1 ⇒ n > 0', true],
  ['result = 0 ⇒ result ≥ 0', true],
  ['result < 0 ⇒ n = 7', true],
  ['xs.length = 0 ⇒ ∀e∈xs. e ≤ result', true],
  ['n > 0 ⇒ ∀e∈xs. e < 0 ⇒ result > e', true],
  ['n > 1 ⇒ result = n', false],
  ['result = 0 ⇒ n = 0', false],
  ['∀e∈xs. e > 1 ⇒ result ≥ e', false],
  ['result ≥ 0', false],
])('says whether %s is vacuous', (text, expected) => {
  const property = new PropertyReader(scope).property(text);
  expect(isVacuous(property, { scope, calls, negatives: [] })).toBe(expected);
});
