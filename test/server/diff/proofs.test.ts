import { describe, expect, it } from 'vitest';
import { compare } from '../../../server/compare.js';
import { checker, reader } from '../../support/children.js';

function compared(head, before, after) {
  const [old, source] = [before, after].map((body) => `export function f${head} { ${body} }`);
  return compare({ source, file: 'f.ts', against: { source: old } }, { checker, reader });
}

describe('the solver in a comparison', () => {
  it('proves two versions the same, and says what it assumes', async () => {
    const same = await compared('(n: number): number', 'return n + n;', 'return 2 * n;');
    expect(same).toMatchObject({ verdict: 'same', soundness: 'proved' });
    expect(same.assumptions?.join()).toMatch(/integer/);
  });

  it('finds a rare difference, and says exactly when it shows', async () => {
    const test = 'return a * 7 - b > 123457;';
    expect(
      await compared('(a: number, b: number): boolean', test, test.replace('>', '>=')),
    ).toMatchObject({
      verdict: 'differs',
      when: [{ text: 'a · 7 - b = 123457', soundness: 'proved' }],
      exact: true,
    });
  });

  it('says that it does not compare what a call changes before it throws', async () => {
    const body = 'if (xs.length === 2) { xs.pop(); throw new Error(); } return 0;';
    const same = await compared('(xs: number[]): number', body, body.replace('xs.pop();', ''));
    expect(same.assumptions?.join()).toMatch(/a call that throws/);
  });

  it('draws no condition from a call with other type arguments than it tests', async () => {
    const head = '<T>(a: number, x: T, xs: T[]): T[]';
    const answer = await compared(head, 'return xs.concat(x);', 'return [...xs, x];');
    expect(answer).toMatchObject({ verdict: 'differs', when: [], exact: false });
  });

  it.each([
    ['(n: number): { a?: number }', 'return { a: n };', 'return { a: 0 + n };', /missing/],
    ['(g: () => boolean): boolean', 'return g();', 'return !!g();', /callback/],
    [
      '(n: number): number',
      'return n;',
      'let k = n * 3 - 37035; while (k === 0) k *= 2; return n;',
      /f\(12345\)/,
    ],
  ])('claims nothing of what a model does not show: %s', async (head, before, after, why) => {
    const answer = await compared(head, before, after);
    expect(answer).not.toMatchObject({ soundness: expect.stringMatching(/proved|bounded/) });
    expect(JSON.stringify(answer)).toMatch(why);
  });
});
