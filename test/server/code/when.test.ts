import { describe, expect, it } from 'vitest';
import { closingLines } from '../../../server/summary.js';
import { check, entriesOf, load, solve } from '../../support/code.js';

const asked = (source, when) => ({ source: `export function f${source}`, file: 'f.ts', when });
const marks = (answer) => entriesOf(answer).map(({ text, soundness }) => `${text} [${soundness}]`);

const INDEX_OF = `(xs: number[], x: number): number {
  for (let i = 0; i < xs.length; i++) if (xs[i] === x) return i;
  return -1;
}`;
const HEAD = `(xs: number[]): number {
  if (xs.length === 0) throw new Error('empty');
  return xs[0];
}`;
const TRIANGLE = `(a: number, b: number, c: number): string | null {
  if (a <= 0 || b <= 0 || c <= 0) return null;
  if (a === b && b === c) return 'equilateral';
  return a === b || b === c || a === c ? 'isosceles' : 'scalene';
}`;

describe('the conditions under which a call ends in some way', () => {
  it.each([
    [INDEX_OF, 'result === -1', ['x ∉ xs [proved]']],
    [HEAD, 'throws', ['xs.length = 0 [proved]']],
    ['(a: number, b: number) { return a + b; }', 'result > 10', ['a + b > 10 [proved]']],
    ['(a: number, b: number) { return a + b; }', 'result = b + a', ['true [proved]']],
    ['(a: number, b: number) { return a + b; }', 'throws', []],
  ])('of %s, for %s', async (source, when, expected) => {
    const answer = await solve(asked(source, when));
    expect(answer).toMatchObject({ goal: 'implicants', status: 'best', exact: true });
    expect(marks(answer)).toEqual(expected);
    expect(answer.never).toBe(expected.length === 0 ? 'proved' : undefined);
  });

  it.each([
    ['(n: number) { return n < 0 ? -n : n; }', 'proved', 'for all inputs'],
    ['(n: number) { return JSON.stringify(n).length; }', 'tested', 'not proved'],
  ])('say of %s that it never happens, as %s', async (source, never, words) => {
    const answer = await solve(asked(source, 'result < 0'));
    expect(answer.never).toBe(never);
    expect(closingLines(answer, [])[0]).toMatch(new RegExp(`^It never happens.*${words}`));
  });

  it.each(['result === null', 'result === "isosceles"'])('are just those of %s', async (when) => {
    const input = asked(TRIANGLE, when);
    const { properties, exact } = await solve(input);
    const { f } = load(input.source);
    const any = properties.map(({ typescript }) => `(${typescript})`).join(' || ');
    const agrees = new Function('a', 'b', 'c', 'result', `return (${any}) === (${when});`);
    const sides = [-1, 0, 1, 2, 3];
    for (const args of sides.flatMap((a) => sides.flatMap((b) => sides.map((c) => [a, b, c]))))
      expect(agrees(...args, f(...args)), `${args}`).toBe(true);
    expect(exact).toBe(true);
  });

  it('include one that only a solver comes upon', async () => {
    const rare = '(a: number, b: number) { return a * 3 === 22023 && b - a === 17 ? null : a; }';
    const { properties, exact } = await solve(asked(rare, 'result === null'));
    const holds = new Function('a', 'b', `return ${properties[0].typescript};`);
    expect([holds(7341, 7358), holds(7341, 7357), exact]).toEqual([true, false, true]);
  });

  it('leave out a rare call that throws instead', async () => {
    const source = `(a: number) { if (a * 7 + 5 === 51392) throw new Error('no'); return a > 0; }`;
    const answer = await solve(asked(source, 'result'));
    const any = entriesOf(answer).map(({ typescript }) => `(${typescript})`);
    expect([1, 7341].map(new Function('a', `return ${any.join(' || ')};`))).toEqual([true, false]);
  });

  it('tell a throw from a value outside the type', async () => {
    const at = '(xs: number[], i: number): number { return xs[i]; }';
    expect(marks(await solve(asked(at, 'throws')))).toEqual([]);
    const answer = await solve(asked(at, 'result === undefined'));
    expect(marks(answer).sort()).toEqual(['i < 0 [tested]', 'xs.length ≤ i [tested]']);
  });

  it('show a call that none of them covers', async () => {
    const mixed =
      '(a: number) { let h = a; for (let i = 0; i < 5; i++) h = (h * h + 7) % 101; return h > 80; }';
    const { exact, warnings } = await solve(asked(mixed, 'result'));
    expect(exact).toBe(false);
    expect(warnings.join()).toMatch(/No short condition covers .*: f\(-?\d+\) returns true/);
  });

  it('can be checked one by one', async () => {
    const input = asked(INDEX_OF, 'result === -1');
    expect(await check(input, 'xs.length === 0')).toMatchObject({
      verdict: 'proved',
      goal: 'implicants',
    });
    expect(await check(input, 'x < 0')).toMatchObject({ verdict: 'false', call: 'f([-1], -1)' });
    await expect(check(input, 'result < 0')).rejects.toThrow('only of the arguments');
  });

  it('are refused where the question makes no sense', async () => {
    await expect(solve(asked(HEAD, 'reslt > 0'))).rejects.toMatchObject({
      place: { file: 'when', column: 1 },
    });
    await expect(solve({ ...asked(HEAD), goal: 'implicants' })).rejects.toThrow('`when` asks');
    await expect(solve({ source: '(declare-var x Int)', when: 'throws' })).rejects.toThrow(
      'for code',
    );
  });
});
