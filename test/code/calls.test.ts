import { describe, expect, it } from 'vitest';
import { keyOf } from '../../code/runtime/values/index.js';
import { open, resultOf, returns } from './calls-support.js';

const SUM = `export function sum(xs: number[], from: number): number {
  if (from < 0) throw new RangeError('negative');
  let total = 0;
  for (let i = from; i < xs.length; i++) total += xs[i];
  return total;
}`;

describe('calls', () => {
  it('are distinct, small at first, and the same for the same seed', async () => {
    const [runner, again] = [await open(SUM), await open(SUM)];
    const all = [...runner.calls, ...runner.fresh(500, 1)];
    expect(runner.show(all[0].args)).toBe('sum([], 0)');
    expect(returns(runner.calls).length).toBeGreaterThan(400);
    expect(new Set(all.map(({ args }) => keyOf(args))).size).toBe(all.length);
    expect([...again.calls, ...again.fresh(500, 1)]).toEqual(all);
    expect(resultOf(runner, [], -1)).toEqual({
      kind: 'threw',
      message: 'RangeError: negative',
      errorClass: 'RangeError',
    });
  });

  it('in brief are the first of the same', async () => {
    const [full, brief] = [await open(SUM), await open(SUM, { isBrief: true })];
    const [all, some] = [[...full.fresh(1000, 1)], [...brief.fresh(1000, 1)]];
    expect(some.length).toBeLessThan(all.length);
    expect(some).toEqual(all.slice(0, some.length));
  });

  it('vary and shrink', async () => {
    const runner = await open(SUM);
    const call = runner.call([[500, 20, -7, 912, 33], 1]);
    const near = [...runner.around(call, 50)];
    expect(near.filter(({ args }) => (args[0] as number[]).includes(912)).length).toBeGreaterThan(
      35,
    );
    const small = runner.shrink(
      call,
      (other) =>
        !runner.holds('result < 100 || !result', other) && other.outcome.kind === 'returned',
    );
    expect(runner.show(small.args)).toMatch(/^sum\(\[(100\], 0|0, 100\], 1)\)$/);
  });

  it('show what they change', async () => {
    const runner = await open(
      'export function f(a: number[], b: { n: number }[]) { a.push(b.length) }',
    );
    const args = [[1], [{ n: 1 }]];
    const [{ after }] = returns([runner.call(args)]);
    expect(runner.changed).toEqual([true, false]);
    expect([args[0], after[0]]).toEqual([[1], [1, 1]]);
    expect(after[1]).toBe(args[1]);
    expect(runner.holds('after.a.length === a.length + 1', runner.call(args))).toBe(true);
  });

  it('are excluded once an integer has lost its precision, unless that is the habit', async () => {
    const product = await open('export const f = (a: number, b: number) => (a * b) % 7;');
    expect(resultOf(product, 2 ** 30 + 1, 2 ** 30 + 1)).toEqual({ kind: 'excluded' });
    const hash = await open('export const f = (a: number) => ((a + 2166136261) * 16777619) >>> 0;');
    expect(returns(hash.calls).length).toBeGreaterThan(400);
  });
});

it('evaluates a property inside the sandbox', async () => {
  const runner = await open(SUM);
  const call = runner.call([[3, 1, 2], 1]);
  const cases = {
    'result === xs[from] + sum(xs, from + 1)': true,
    'xs.sort()[0] === 1': true,
    'xs[0] === 3 // as before the last one': true,
    'result === 4': false,
    'xs.a.b': false,
    'process.pid > 0': false,
  };
  for (const [text, expected] of Object.entries(cases))
    expect(runner.holds(text, call)).toBe(expected);
  expect(runner.verdicts(['(() => { for (;;); })()'], call)).toEqual(['unknown']);
  expect(() => runner.holds('result ===', call)).toThrow(/not a JavaScript expression/);
});

it('makes mutants that differ, and leaves the function as it was', async () => {
  const runner = await open(`const unused = (x: number) => x + 1;\n${SUM}`);
  const calls = returns(runner.calls).slice(0, 200);
  const mutants = runner.mutants(50);
  const differing = mutants.filter((mutant) =>
    calls.some(({ args, value }) => {
      const outcome = mutant.call(args);
      return outcome.kind !== 'returned' || outcome.value !== value;
    }),
  );
  expect(mutants.length).toBeGreaterThan(10);
  expect(differing.length).toBeGreaterThan(0.8 * mutants.length);
  expect(mutants.map(({ description }) => description)).not.toContain('`(2)` for `1`');
  expect(runner.mutants(3)).toHaveLength(3);
  expect(resultOf(runner, [1, 2], 0)).toBe(3);
});

describe('findings', () => {
  it.each([
    ['(n: number): number => [5, 6][n]', [['wrong-type', 'f(-1)']]],
    ['(xs: number[]): number[] => [xs.length / xs.length]', [['wrong-type', 'f([])']]],
    ['(n: number) => 1 / n', []],
    ['(n: number) => { while (n !== 0) n >>= 1; return n }', [['no-end', 'f(-1)']]],
    ['(n: number): number => (n === 0 ? 1 : f(n - 1))', [['no-end', 'f(-1)']]],
    ['(n: number): number => (n <= 0 ? 1 : f(n - 1))', []],
    ['(n: number): number => (n <= 0 ? 1 : f(n - 1) + f(n - 1) + f(n - 1))', []],
    ['(n: number) => { let sum = 0; for (let i = 0; i < n * 50; i++) sum++; return sum }', []],
  ])('of %s', async (code, expected) => {
    const runner = await open(`export const f = ${code};`);
    expect(runner.findings().map(({ kind, call }) => [kind, call])).toEqual(expected);
  });
});
