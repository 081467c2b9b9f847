// Each row of the table says one thing four times: as a value, as text, as JavaScript and in logic.
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { Analysis } from '../../../code/analysis/analysis.js';
import { chooseFunction } from '../../../code/frontend/program/functions.js';
import { DATE } from '../../../code/frontend/signature/shape.js';
import { evaluate } from '../../../code/infer/vocabulary/evaluate.js';
import {
  apply,
  boundOver,
  constant,
  name,
  tryApply,
  Use,
} from '../../../code/infer/vocabulary/expression.js';
import { showJavaScript } from '../../../code/infer/vocabulary/print/javascript.js';
import { showText } from '../../../code/infer/vocabulary/print/text.js';
import { PropertyReader } from '../../../code/infer/vocabulary/read/reader.js';
import { W } from '../../../code/infer/vocabulary/table.js';
import { MISSING } from '../../../code/infer/vocabulary/word.js';
import { DATES } from '../../../code/infer/vocabulary/words/dates.js';
import { keyOf, same } from '../../../code/runtime/values/index.js';
import { spread } from '../../../search/lists.js';
import { randomFor, shuffled } from '../../../search/random.js';
import { projectOf } from '../calls-support.js';

const project = projectOf(`export function f(
  a: number, b: number, p: boolean, big: bigint, s: string, t: string, xs: number[], ys: number[],
  grid: number[][], words: string[], set: Set<number>, map: Map<number, number>,
  table: Record<string, number>, isNear: (x: number, y: number) => boolean, step: (sum: number, x: number) => number, 
): number { return a; }`);
const analysis = await Analysis.open(project, chooseFunction(project), { input: {}, seed: 1 });
afterAll(() => analysis.close());

const { scope, formal } = analysis;
const reader = new PropertyReader(scope);
const isSmall = (value) => typeof value !== 'number' || Math.abs(value) < 40;
const executions = spread(
  analysis.oracle.executions.filter(({ row }) => row.flat(2).every(isSmall)),
  60,
);
const TERMS = [
  ...['a + b', '-a', 'a - 1', 'a · b', 'a & b', '3', '2n', 'a < b', 'p ∨ a = b', 'p ⇒ a > 0'],
  ...['s[0]', '"a"', '" "', '/[a-c]/g', 'xs ++ ys', 'xs[1..]', 'grid[0]', 'String(a)'],
];
const operands = [
  ...scope.inputs,
  ...TERMS.map((text) => reader.term(text)),
  apply(W.characters, reader.term('s')),
];

/** A few applications of the word, to names and to terms that may need parentheses. */
function usesOf(word, key) {
  const random = randomFor(key, 1);
  const draw = () => {
    if (!word.binds) return tryApply(word, fitting(word.takes, random));
    const list = random.pick(operands.filter(({ shape }) => shape.kind === 'array'));
    const bound = boundOver(list.shape.element, scope.names.length);
    const body = random.pick([
      'e > a',
      'e % 2 = 0',
      'e · e',
      'e - i',
      'i < b',
      'e.length',
      'e = s',
    ]);
    const own = reader.term(body, { e: bound.element, i: bound.index }, bound.index.slot + 1);
    return own && tryApply(word, [list, own], bound);
  };
  return Array.from({ length: 100 }, draw)
    .filter((use) => use && executions.some(({ row }) => evaluate(use, row) !== MISSING))
    .slice(0, 5);
}

function fitting(types, random) {
  let binding = {};
  return types.flatMap((type) => {
    const one = shuffled(operands, random).find(({ shape }) => type.accepts(shape, { ...binding }));
    binding = { ...binding };
    return one && type.accepts(one.shape, binding) ? [one] : [];
  });
}

function inNode(expression, row) {
  const values = scope.inputs.map(({ slot, shape }) =>
    shape.kind === 'function' ? (...args) => row[slot].apply(args) : row[slot],
  );
  const names = scope.inputs.map(({ name }) => name);
  return new Function(...names, `return ${showJavaScript(expression)}`)(...values);
}

it('reads the terms that the manual explains', () => {
  const page = readFileSync(new URL('../../../docs/typescript.md', import.meta.url), 'utf8');
  const table = page.slice(page.indexOf('## Reading a property'), page.indexOf('## Writing a'));
  const terms = [...table.matchAll(/^\| (.*?) \|/gm)].flatMap(
    ([, cell]) => cell.match(/(?<=^`|, `)[^`]+/g) ?? [],
  );
  expect(terms.length).toBeGreaterThan(40);
  const unread = terms.filter((text) => !reader.term(text, { q: reader.term('p') }));
  // What `throws` speaks of is JavaScript, which is run.
  expect(unread).toEqual(['throws(new URL(s))']);
});

it('counts the items of an iterable without a `size`', () => {
  const bytes = name('bytes', { kind: 'iterable', element: { kind: 'number' } }, 0, Use.input);
  expect(showText(apply(W.setSize, bytes))).toBe('[...bytes].length');
});

it.each(Object.entries(DATES))('the word %s has its value in JavaScript', (_, word) => {
  const [when, row] = [name('when', DATE, 0, Use.input), [new Date(1e12)]];
  const use = apply(word, when);
  expect(new Function('when', `return ${showJavaScript(use)}`)(...row)).toBe(evaluate(use, row));
});

// A function of a date has no model.
describe.each(Object.entries(W).filter(([key]) => !(key in DATES)))('the word %s', (key, word) => {
  const cases = usesOf(word, key).map((use) => ({
    use,
    text: showText(use),
    defined: executions
      .map((execution) => ({ execution, value: evaluate(use, execution.row) }))
      .filter(({ value }) => value !== MISSING && !keyOf(value).includes('NaN')),
  }));

  it('has its value in JavaScript, and when its text is read back', () => {
    expect(cases).not.toEqual([]);
    for (const { use, text, defined } of cases) {
      const read = reader.term(text);
      expect(read && showText(read)).toBe(text);
      for (const { execution, value } of defined) {
        expect(keyOf(inNode(use, execution.row)), showJavaScript(use)).toBe(keyOf(value));
        // A string is written alike whether it stands for itself or for its characters.
        const back = evaluate(read, execution.row);
        const isSpelled = typeof back === 'string' && Array.isArray(value);
        expect(same(isSpelled ? back.split('') : back, value), text).toBe(true);
      }
    }
  });

  if (word.logic)
    it('has no other value in the logic', () => {
      const wrong = cases.flatMap(({ use, text, defined }) =>
        spread(defined, 12).flatMap(({ execution, value }) => {
          const term = formal.encoder.termOf(apply(W.unequal, use, constant(value, use.shape)));
          return term && formal.holds(term, execution) ? `${text} is ${keyOf(value)}` : [];
        }),
      );
      expect(wrong).toEqual([]);
    });
});
