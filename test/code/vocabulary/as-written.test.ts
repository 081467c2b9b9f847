// A property that a person types means what JavaScript means by it, or what its printed signs say.
import { afterAll, describe, expect, it } from 'vitest';
import { Analysis } from '../../../code/analysis/analysis.js';
import { assumptionsOfProof } from '../../../code/analysis/claims/assumptions.js';
import { readClaim } from '../../../code/analysis/claims/claim.js';
import { ASSUMPTIONS } from '../../../code/frontend/model/unit.js';
import { chooseFunction } from '../../../code/frontend/program/functions.js';
import { showText } from '../../../code/infer/vocabulary/print/text.js';
import { PropertyReader } from '../../../code/infer/vocabulary/read/reader.js';
import { mayRound } from '../../../code/infer/vocabulary/rounding.js';
import { spread } from '../../../search/lists.js';
import { projectOf } from '../calls-support.js';

function analysisOf(source: string): Promise<Analysis> {
  const project = projectOf(source);
  return Analysis.open(project, chooseFunction(project), { input: {}, seed: 1 });
}

const analysis = await analysisOf(`export function max(
  a: number, b: number, p: boolean, big: bigint, s: string, xs: number[], ys: number[],
  grid: number[][], set: Set<number>, map: Map<number, number>, table: Record<string, number>,
  other: Record<string, string>, byId: Record<number, number>, loose: Record<string, number | undefined>,
  maybe: number | null | undefined, optional: number | undefined, mixed: number | string,
  lists: number[] | string[], byList: Map<number[], number>,
): number[] { return xs; }`);
const small = await analysisOf(`export function f(
  xs: number[], x: number, p: { x: number }, g: (x: number) => boolean,
): boolean { return g(p.x); }`);
const awaited = await analysisOf('export async function f(xs: number[]) { await 0; return xs; }');
afterAll(() => {
  for (const one of [analysis, small, awaited]) one.close();
});

const { scope, formal } = analysis;
const reader = new PropertyReader(scope, 'max');
const executions = spread(analysis.oracle.executions, 25);
const names = scope.inputs.map(({ name }) => name);

function inNode(text, { row }) {
  const args = structuredClone(row.slice(0, names.length));
  try {
    return Boolean(new Function(...names, 'result', `return ${text}`)(...args, args[5]));
  } catch {
    return false;
  }
}

function expectMeaning(text, script) {
  const claim = readClaim(text, analysis);
  expect(executions.map((execution) => !claim.isFalseOf(execution))).toEqual(
    executions.map((execution) => inNode(script, execution)),
  );
  return claim;
}

it.each([
  'result === xs',
  'result.slice(0) !== xs',
  'grid.includes(xs.slice(0)) || p',
  'grid.concat([xs]).indexOf(xs.slice(0)) < 0',
  '[...new Set([xs.slice(0), xs.slice(0)])].length === 2',
  'maybe == null',
  'mixed == String(a)',
  'big + 1 > big',
  'big - big === 0',
  '(xs + ys).length === xs.length + ys.length',
  '(a && p) === false',
  '(p ? a : s) === (p ? b : s)',
  'a in xs',
  'xs.has(a)',
  '"ab".split(/(a)|b/).includes("") === p',
  '"toString" in table',
  'set.length >= 0',
  'table.length >= 0',
  'map.every((k) => k === k)',
  'xs.reverse()[0] === xs[0]',
  '[...s, ...s] === s + s',
  'p && s === xs.length',
  'a - a + 010 === 8',
  '!Object.is(xs.length * -1, -0)',
  '(typeof a === "number") && JSON.stringify(result) === JSON.stringify(ys)',
  'max(a, b) === max(b, a) + 0',
])('runs %s, for which it has no words', (text) => {
  const { expression } = expectMeaning(text, text);
  expect(expression && showText(expression)).toBeUndefined();
});

it.each([
  'a === b || xs.includes(a)',
  'a == b',
  'maybe === null',
  'optional != undefined',
  'big > 1',
  'a && p',
  '!(a || s)',
  '(p ? true : a > b ? false : p) === p',
  '2 ** 3 ** 2 > a',
  'xs[a] !== b',
  's + "\\\n" === s',
  'set.has(a) || map.has(b) || "a" in table',
  'Math.max(...set) >= a',
  's.split("").reverse().join("") === s',
  'Object.keys(table).length === xs.length',
])('reads %s in words', (text) => {
  expect(expectMeaning(text, text).expression).toBeDefined();
});

it.each([
  ['table = other', 'Object.keys({ ...table, ...other }).length === 0'],
  ['p ⇒ result.slice(0) === xs', '!p'],
  ['JSON.parse(JSON.stringify(xs)) = result', 'true'],
  ['a ∈ Object.values(map) ∨ ¬p', '!p'],
  [
    '∀e∈grid. JSON.stringify(e) ≠ "[]" ∧ sum(e) ≥ 0',
    'grid.every((e) => e.length && e.reduce((x, y) => x + y) >= 0)',
  ],
  ['p ⇔ ∃i<xs.length. Object.is(xs[i], 0)', 'p === xs.includes(0)'],
  ['2 ≤ JSON.stringify(xs[..1]).length < 4', 'JSON.stringify(xs.slice(0, 1)).length < 4'],
  ['Array.from(xs).sort() is a permutation of result', 'true'],
  ['count(e∈xs. Number.isSafeInteger(e)) = ys.length', 'xs.length === ys.length'],
  ['xs.every((e) => { let n = 0; n += e; return n > 0; }) ⇒ p', '!xs.every((e) => e > 0) || p'],
  ['grid.concat([xs]).indexOf(xs.slice(0)) ≥ 0', 'true'],
  ['0 <= xs[0] <= 5', 'xs[0] >= 0 && xs[0] <= 5'],
])('takes %s to mean %s', expectMeaning);

it('prints a search by content so that it is not read as one by identity', () => {
  expect(showText(reader.property('grid.indexOf(xs) ≥ 0'))).toBe('indexOfEqual(grid, xs) ≥ 0');
});

it.each(['a = xs', 'sum(table) > 0', 'JSON.stringfy = reslt'])('refuses %s', (text) => {
  expect(() => readClaim(text, analysis)).toThrow();
});

it.each([
  ['a = (a + b) % 2', true],
  ['a + b > a · b', true],
  ['a = sum(xs)', true],
  ['∀e∈xs.map(e => e · 2). e - 1 < a', true],
  ['a = b · b', false],
  ['a ≤ abs(a - b)', false],
  ['ys = xs.map(e => e · a)', false],
  ['xs[a + b] = (a + 1) % 2', false],
  ['2 · xs.length + 1 > ys.length - 1', false],
  ['big · big + big > 0n', false],
])('says whether rounding can matter to %s', (text, expected) => {
  expect(mayRound(reader.property(text))).toBe(expected);
});

it.each([
  ['xs.length === 1', []],
  ['xs.every((e) => e === e)', ['dense']],
  ['result === g(p.x)', ['plain']],
  ['[1].every(g)', ['arity']],
  ['[1].every((e) => g(e + 1))', []],
])('assumes of the arguments what %s could tell', (text, names) => {
  const { expression } = readClaim(text, small);
  const assumed = assumptionsOfProof(expression, small.signature);
  expect(assumed).toEqual(names.map((name) => ASSUMPTIONS[name]));
});

it('lets the variable of a body be called `after`', () => {
  const { candidate } = readClaim('[p].every((after) => after.x === 1)', small);
  expect(candidate.isPrecondition).toBe(true);
});

it.each([
  ['result === xs', true],
  ['result !== xs', false],
  ['result.nothing.length > 0 && result === xs', false],
])('takes %s to be %s of an awaited result', (text, truth) => {
  const claim = readClaim(text, awaited);
  const truths = spread(awaited.oracle.executions, 5).map(
    (execution) => !claim.isFalseOf(execution),
  );
  expect([...new Set(truths)]).toEqual([truth]);
});

describe('the logic', () => {
  const termOf = (text) => formal.encoder.termOf(reader.property(text));

  it.each(['loose ≠ loose', 'lists ≠ lists', 'a ∈ keys(byId)', 'byList.get(xs) = a'])(
    'has no term for %s, which it would get wrong',
    (text) => expect(termOf(text)).toBeUndefined(),
  );

  it.each([
    ['floor(round(1 / 2)) = 0', 'false'],
    ['¬isInteger(trunc(1 / 2))', 'false'],
    ['grid[99][0] > 0 ∨ true', 'false'],
    ['¬(grid[99].length > 0 ∧ false)', 'false'],
    ['∃k∈[0..1]. [xs][k - 1].length ≥ 0', 'false'],
    ['∀k∈keys(byId). byId[k] = byId[k]', 'true'],
  ])('takes %s to be %s', (text, truth) => {
    const truths = executions.flatMap((execution) => formal.holds(termOf(text), execution) ?? []);
    expect([...new Set(truths)].join()).toBe(truth);
  });
});
