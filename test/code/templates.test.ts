import { expect, it, onTestFinished, vi } from 'vitest';
import { arrayOf, BOOLEAN, NUMBER, STRING } from '../../code/frontend/signature/shape.js';
import { ContractSearch } from '../../code/infer/search/contract.js';
import { TEMPLATES } from '../../code/infer/templates/table.js';
import { combined, TWO } from '../../code/infer/templates/template.js';
import { evaluate } from '../../code/infer/vocabulary/evaluate.js';
import { name, Use } from '../../code/infer/vocabulary/expression.js';
import { showText } from '../../code/infer/vocabulary/print/text.js';
import { PropertyReader } from '../../code/infer/vocabulary/read/reader.js';
import { W } from '../../code/infer/vocabulary/table.js';

vi.mock('../../code/infer/vocabulary/words/dates.js', async (original) => {
  const { word } = await import('../../code/infer/vocabulary/word.js');
  const { bool, num } = await import('../../code/infer/vocabulary/types.js');
  const isSquare = word([num], bool, (n) => Number.isInteger(Math.sqrt(n)), {
    text: 'isSquare({0})',
    cost: 1,
  });
  const mirror = word([num], num, mirrored, { text: 'mirror({0})', cost: 1 });
  return { DATES: { ...(await original()).DATES, isSquare, mirror } };
});

function mirrored(n) {
  return Number([...`${n}`].reverse().join(''));
}

function scopeOf(input, output) {
  const names = [
    name('x', shapeOf(input), 0, Use.input),
    name('result', shapeOf(output), 1, Use.output),
  ];
  return { names, inputs: [names[0]], outputs: [names[1]] };
}

function shapeOf(value) {
  if (Array.isArray(value)) return arrayOf(shapeOf(value[0]));
  return { number: NUMBER, boolean: BOOLEAN, string: STRING }[typeof value];
}

async function contractOf(f) {
  const executions = Array.from({ length: 150 }, (_, x) => ({
    row: [x, f(x)],
    ending: 'returned',
  }));
  const oracle = {
    scope: scopeOf(1, f(1)),
    sourceHints: { texts: [], constants: [] },
    executions,
    fresh: [],
    around: () => [],
    mutants: () => [],
  };
  const policy = { most: 3, surcharge: () => 0, admits: () => true };
  return (await new ContractSearch(oracle, 0).postconditions(policy)).map((one) => showText(one));
}

it.each([
  ['result = mirror(x)', mirrored],
  ['result ⇔ isSquare(x)', (x) => Math.sqrt(x) % 1 === 0],
  ['isSquare(result)', (x) => (((x * 7919) % 101) + 2) ** 2],
])('a new word with a cost is proposed: %s', async (line, f) => {
  expect(await contractOf(f)).toContain(line);
});

it('a new template is proposed, and can name a word without a cost', async () => {
  const halfSine = (x) => Math.sin(x) / 2;
  expect(await contractOf(halfSine)).not.toContain('result = sin(x) / 2');
  TEMPLATES.term.halfSine = ({ numbers }) => combined([W.ratio], combined([W.sin], numbers), [TWO]);
  onTestFinished(() => void delete TEMPLATES.term.halfSine);
  expect(await contractOf(halfSine)).toContain('result = sin(x) / 2');
});

it.each([
  ['result ⇔ sum(divisors(x)) = 2 · x', 28, true, false],
  ['result ⇔ unique(primeFactors(x))', 12, false, true],
  ['result ⇔ digits(x) = reverse(digits(x))', 121, true, false],
  ['∀i<result.length. result[i] = choose(x - 1, i)', 4, [1, 3, 3, 1], [1, 3, 2, 1]],
  ['result = count(k∈[1..x]. gcd(k, x) = 1)', 9, 6, 5],
  ['result = sum(e∈differences(x). max(e, 0))', [1, 4, 2, 3], 4, 2],
  ['result = lcm(x) + gcd(x)', [4, 6], 14, 12],
  ['result = sampleVariance(x) - variance(x) + median(x)', [1, 3], 3, 2],
  ['result = parseInt(x, 2)', '101', 5, 6],
  ['result = [...x].fill(0, 1, 2)', [4, 5, 6], [4, 0, 6], [4, 0, 0]],
  ['result = sort(x)[1] + x.at(-2)', [9, 4, 5], 9, 8],
])(
  'a stored line is read and judged, whether or not it is proposed: %s',
  (line, x, right, wrong) => {
    const property = new PropertyReader(scopeOf(x, right)).property(line);
    expect(showText(property)).toBe(line);
    expect([right, wrong].map((result) => evaluate(property, [x, result]))).toEqual([true, false]);
  },
);
