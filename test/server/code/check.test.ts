import { expect, it } from 'vitest';
import { check, solve } from '../../support/code.js';

const source = `export const abs = (x: number) => (x < 0 ? -x : x);
export const rare = (x: number, y: number) => (3 * x + y === 70001 && x - y === 2003 ? -1 : 0);
export const half = (x: number) => x / 2;
export function put(xs: number[], x: number): void { xs.push(x); }
export const fib = (n: number): number => (n === 0 ? 0 : n <= 2 ? 1 : fib(n - 1) + fib(n - 2));
export function order(xs: number[]): number[] { return xs.sort((a, b) => a - b); }
export const take = (xs: { id: number }[]) => xs.pop() ?? null;
export const copy = (p: { x: number }) => ({ x: p.x });
export const sparse = (p: boolean): (number | undefined)[] => new Array(2);
export const orZero = (x?: number) => x ?? 0;`;
const input = (name, fields = {}) => ({ source, file: 'f.ts', function: name, ...fields });

it.each([
  ['abs', 'x < 0 ⇒ result = -x', { verdict: 'proved' }],
  ['abs', 'result >= 0 && (result === x || result === -x)', { verdict: 'proved' }],
  ['abs', '(>= result x)', { verdict: 'proved' }],
  ['abs', 'result > x', { verdict: 'false', call: 'abs(0)', counterexample: { result: '0' } }],
  ['abs', '[x].every((e) => { return e <= result; })', { verdict: 'tested' }],
  ['rare', 'result ≥ 0', { verdict: 'false', call: 'rare(18001, 15998)' }],
  ['half', 'result * 2 === x', { verdict: 'tested', obstacle: { file: 'f.ts', line: 3 } }],
  ['half', '(<= result x)', { verdict: 'false' }],
  ['fib', 'n > 0 ⇒ result = fib(n - 1) + fib(n - 2)', { verdict: 'proved' }],
  ['fib', 'n > 0 ⇒ result ≤ fib(n + 30)', { verdict: expect.not.stringMatching('false') }],
  ['abs', 'result = [1..abs(x)].length', { verdict: expect.not.stringMatching('false') }],
  ['put', 'after.xs.length === xs.length + 1', { verdict: 'proved' }],
  ['order', 'result === xs && result !== xs.slice(0)', { verdict: 'tested' }],
  ['take', 'result === null || xs.includes(result)', { verdict: 'tested' }],
  [
    'abs',
    'result % 2 === (x + x + result) % 2',
    { assumptions: expect.arrayContaining([expect.stringContaining('a property computes')]) },
  ],
  [
    'copy',
    'result = p',
    { assumptions: [expect.anything(), expect.stringContaining('declared properties')] },
  ],
  ['sparse', 'result.some((e) => e === undefined)', { verdict: 'false' }],
  ['orZero', '(=> (> result 0) (= result (get-value x)))', { verdict: 'proved' }],
])('judges of %s that %s is %o', async (name, property, verdict) => {
  expect(await check(input(name), property)).toMatchObject(verdict);
});

it.each([
  ['reslt >= 0', 'did you mean `result`'],
  ['result + 1', 'true or false'],
  ['(>= result', 'property'],
  ['', 'empty'],
])('refuses the property "%s", with its place', async (property, hint) => {
  const error = await check(input('abs'), property).catch((thrown) => thrown);
  expect(`${error.place.file}: ${error.message}`).toContain(hint);
  expect(error.place.file).toBe('property');
});

it('proves and refutes without running, and then tests nothing', async () => {
  const unrun = (property) => check(input('abs', { run: false }), property);
  expect(await unrun('result >= 0')).toMatchObject({
    verdict: 'proved',
    assumptions: expect.arrayContaining([expect.stringContaining('not run')]),
  });
  expect((await unrun('result > x')).verdict).toBe('false');
  await expect(unrun('[x].every((e) => { return e <= result; })')).rejects.toMatchObject({
    place: { file: 'property' },
  });
});

it('reads back each form of each property that it prints', async () => {
  const { properties } = await solve(input('put'));
  const verdictOf = async (form) => (await check(input('put'), properties[0][form])).verdict;
  for (const form of ['text', 'smtlib']) expect(await verdictOf(form)).toMatch(/proved|bounded/);
  expect(await verdictOf('typescript')).toMatch(/proved|bounded|tested/);
});
