import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { passes } from '../../code/emit/support.js';
import { check, load, solve, toJavaScript } from '../../support/code.js';

const fault = (file) => ({
  file,
  source: readFileSync(new URL(`../../faults/${file}`, import.meta.url), 'utf8'),
});
const marked = ({ laws }) => laws.map(({ text, soundness }) => `${soundness} ${text}`);

it('proves a round trip, and writes a test of it that a fault fails', async () => {
  const input = fault('round-trip.ts');
  const answer = await solve({ ...input, laws: true }, { emit: 'fast-check' });
  expect(marked(answer)).toEqual(['proved unpackFlags(packFlags(xs)) = xs']);
  expect(answer.laws[0].variables).toEqual({ xs: 'boolean[]' });
  const code = toJavaScript(input.source);
  expect(await passes(answer.emitted, code)).toBe(true);
  expect(await passes(answer.emitted, code.replace("=== 'y'", "!== 'y'"))).toBe(false);
});

it('leaves out what follows from other laws, and names the functions that it cannot use', async () => {
  const source = `
    export const add = (a: number, b: number) => a + b;
    export function plus(a: number, b: number) { return b + a; }
    export const grow = (xs: number[]) => { xs.push(0); return xs; };
    export const roll = (n: number) => Math.floor(Math.random() * n);`;
  const answer = await solve({ source, laws: true });
  expect(marked(answer)).toEqual([
    'proved add(a, b) = plus(a, b)',
    'proved add(a, b) = add(b, a)',
    'proved add(add(a, b), c) = add(a, add(b, c))',
    'proved add(a, 0) = a',
  ]);
  expect(answer.warnings.join()).toMatch(/changes its arguments: grow.*chance or the clock: roll/);
});

it('gives the call on which a round trip fails, however rare', async () => {
  const source = `
    export const escape = (s: string) => s.replace(/&/g, '&amp;').replace(/</g, '&lt;');
    export const restore = (s: string) => s.replace(/&amp;/g, '&').replace(/&lt;/g, '<');
    export const wrap = (n: number) => ({ n });
    export function unwrap({ n }: { n: number }) { if (n * 3 === 21963) throw new Error('no'); return n; }`;
  const { laws, findings } = await solve({ source, laws: true });
  expect(findings.map(({ kind, call }) => `${kind} ${call}`)).toEqual([
    'round-trip restore(escape("&lt;"))',
    'round-trip unwrap(wrap(7321))',
  ]);
  // This speaks only of the values for which `unwrap` returns, so it is true of 7321 too.
  const { typescript } = laws.find(({ text }) => text.startsWith('wrap(unwrap('));
  const [name] = Object.keys(laws.find((law) => law.typescript === typescript).variables);
  const { wrap, unwrap } = load(source);
  expect(
    new Function('wrap', 'unwrap', name, `return ${typescript}`)(wrap, unwrap, { n: 7321 }),
  ).toBe(true);
});

it('checks a law that is written out, and says what is wrong with one that is none', async () => {
  const input = { ...fault('two-versions.ts'), laws: true };
  expect(await check(input, 'lastOld(xs, n) = lastNew(xs, n)')).toMatchObject({
    verdict: 'false',
    call: 'lastOld([0], 0)',
    outcome: 'returns [], but lastNew([0], 0) returns [0]',
  });
  await expect(check(input, 'lastOld(xs, n) = ys')).rejects.toThrow('`ys` is neither');
  await expect(check(input, 'lastOld(xs, n) ≠ xs')).rejects.toThrow('one `=`');
  await expect(check(input, 'lastOld(xs, n) =')).rejects.toThrow('GUARD ⇒ LEFT = RIGHT');
  await expect(solve({ ...input, given: 'n > 0' })).rejects.toThrow('does not go with `given`');
});

it.each([
  ['round-trip.ts', 'packFlags', 'unpackFlags(result) = xs', { verdict: 'proved' }],
  ['two-versions.ts', 'lastNew', 'result = lastOld(xs, n)', { call: 'lastNew([0], 0)' }],
])('lets a property of %s call another export', async (file, name, property, expected) => {
  expect(await check({ ...fault(file), function: name }, property)).toMatchObject(expected);
});

it('lets a property and a precondition name a constant, and an export hide a word', async () => {
  const source = `
    export const TOP = 9;
    export const sum = (xs: number[]) => (xs.length === 7 ? -1 : xs.reduce((a, b) => a + b, 0));
    export const total = (xs: number[]) => xs.reduce((a, b) => a + b, 0);
    export const next = (n: number) => n + 1;`;
  const verdictOf = async (options, text) => (await check({ source, ...options }, text)).verdict;
  expect(await verdictOf({ function: 'next', given: 'n < TOP' }, 'result <= TOP')).toBe('tested');
  expect(await verdictOf({ function: 'total' }, 'result === sum(xs)')).toBe('false');
});

it('finds the contract of a static method', async () => {
  const input = { ...fault('static-method.ts'), function: 'Clock.fromMinutes' };
  const { properties, tested } = await solve(input);
  const holds = (total, hours, minutes) =>
    [...properties, ...tested].every(({ typescript }) =>
      new Function('total', 'result', `return ${typescript}`)(
        total,
        new (load(input.source).Clock)(hours, minutes),
      ),
    );
  expect([holds(61, 1, 1), holds(61, 0, 61), holds(61, 1, 2)]).toEqual([true, false, false]);
});
