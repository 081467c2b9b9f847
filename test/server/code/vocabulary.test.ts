import { expect, it } from 'vitest';
import { closingLines } from '../../../server/summary.js';
import { check, emit, entriesOf, load, rejecting, solve } from '../../support/code.js';

const ORDER = `export const le = (a: number, b: number) => a <= b;
export const eq = <T>(a: T, b: T) => a === b;`;
const MAX = 'export const max = (a: number, b: number) => (a > b ? a : b);';

const inputOf = (source, words, more = {}) => ({
  source,
  file: 'main.ts',
  files: { 'words.ts': words },
  vocabulary: 'words.ts',
  disjuncts: 2,
  ...more,
});
const textsOf = (answer) => entriesOf(answer).map(({ text }) => text);

it('is best under a precondition, says so, and imports the words into a test file', async () => {
  const input = inputOf(MAX, ORDER, { given: 'a <= b', disjuncts: 1 });
  const answer = await solve(input);
  expect(answer).toMatchObject({ status: 'best', exact: true, vocabulary: ['le', 'eq'] });
  expect(rejecting(answer, { ...load(ORDER), a: 1, b: 2, result: 1 })).not.toEqual([]);
  expect(closingLines(answer, []).join('\n')).toContain(
    'best (the vocabulary has nothing stronger)',
  );
  expect(await emit('fast-check', input, answer)).toContain('import { le, eq } from "./words.ts";');
});

it('lets a word throw, and speaks of an argument after the call', async () => {
  const words = `export function top(xs: number[]) { if (xs.length === 0) throw new Error(); return xs[xs.length - 1]; }
export const le = (a: number, b: number) => a <= b;`;
  const source = 'export function push(xs: number[], x: number): void { xs.push(x); }';
  const answer = await solve(inputOf(source, words, { disjuncts: 1 }));
  expect(answer.status).toBe('best');
  expect(textsOf(answer).sort()).toEqual(['le(top(after.xs), x)', 'le(x, top(after.xs))']);
});

it('knows that a remainder by zero equals nothing', async () => {
  const words = 'export const divides = (d: number, n: number) => n % d === 0;';
  const answer = await solve(
    inputOf('export const zero = (x: number) => 0;', words, { disjuncts: 1 }),
  );
  expect(answer.status).toBe('best');
  expect(textsOf(answer)).toEqual([expect.stringMatching(/^¬divides\(result, result\)$/)]);
});

it.each([
  {
    why: 'the model leaves out the odd numbers',
    source: 'export const half = (x: number) => x / 2;',
    words: 'export const isTwice = (a: number, b: number) => a === b + b;',
    texts: ['isTwice(x, result)'],
  },
  {
    why: 'a word computes fractions',
    source: 'export const twice = (x: number) => 2 * x;',
    words: 'export const isHalf = (a: number, b: number) => a === [b / 2][0];',
    texts: ['isHalf(x, result)'],
  },
  {
    why: 'a word does not translate, and sees the very objects of the call',
    source: 'export const pad = (xs: number[]) => (xs.length > 0 ? xs : [0]);',
    words: `export const same = (a: number[], b: number[]) => a === b;
export const isEmpty = (a: number[]) => a.length === 0;`,
    texts: ['¬isEmpty(result)'],
    right: ((xs) => ({ xs, result: xs }))([1]),
  },
  {
    why: 'the function does not translate',
    source: "export const plain = (s: string) => s.normalize('NFD').replace(/[^a-z]/g, '');",
    words: 'export const isLower = (s: string) => s === s.toLowerCase();',
    texts: ['isLower(result)'],
  },
])('claims nothing best where $why', async ({ source, words, texts, right }) => {
  const answer = await solve(inputOf(source, words, { disjuncts: 1, numbers: 'integer' }));
  expect(answer.status).not.toBe('best');
  expect(entriesOf(answer).filter(({ best }) => best)).toEqual([]);
  expect(textsOf(answer)).toEqual(texts);
  if (right) expect(rejecting(answer, { ...load(words), ...right })).toEqual([]);
});

it('checks a clause, and any JavaScript, in words that the vocabulary passes on', async () => {
  const files = { 'words.ts': "export * from './order';", 'order.ts': ORDER };
  const input = inputOf(MAX, '', { files });
  expect(await check(input, '!le(a,b) || eq(result, b)')).toMatchObject({
    verdict: 'proved',
    property: { text: 'le(a, b) ⇒ eq(result, b)' },
  });
  expect(await check(input, 'le(result, a + 1)')).toMatchObject({ call: 'max(0, 2)' });
});

it('refuses a vocabulary that it cannot use', async () => {
  const copy = 'export const copy = (xs: number[]) => [...xs];';
  const faults = [
    [inputOf(MAX, 'const le = 1;'), /exports no function/],
    [inputOf(MAX, ORDER, { vocabulary: 'other.ts' }), /`other.ts` is no TypeScript/],
    [inputOf(MAX, ORDER, { when: 'throws' }), /does not go with `when`/],
    [inputOf(MAX, 'export const ok = (s: string) => s === "";'), /a: number, b: number/],
    [inputOf(MAX, 'export const a = (n: number) => n > 0;'), /rename the word/],
    [inputOf(MAX, 'const p = (n: number) => n > 0; export { p as "a b" };'), /needs a name/],
    [inputOf(copy, 'export const ok = (xs: number[]) => xs.pop() === 0;'), /`ok\(xs\)` changes/],
  ];
  for (const [input, message] of faults) await expect(solve(input)).rejects.toThrow(message);
});
