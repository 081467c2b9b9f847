import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { compare } from '../../../server/compare.js';
import { checker, reader } from '../../support/children.js';
import { check, entriesOf, load, solve } from '../../support/code.js';

const compared = (input) => compare({ file: 'f.ts', ...input }, { checker, reader });
// The search alone, without the solvers' conditions.
const unproved = (input) =>
  reader.ask(undefined, 'compare', { input: { file: 'f.ts', ...input }, seed: 0 });
const versions = (before, after) => ({
  source: `export const f = ${after}`,
  against: { source: `export const f = ${before}` },
});

function inNode(source, call) {
  try {
    return { value: new Function('f', `return ${call}`)(load(source).f) };
  } catch (error) {
    return { thrown: error.name };
  }
}

describe('a difference', () => {
  test('is shrunk, and may be between two functions of one file', async () => {
    const source = readFileSync(new URL('../../faults/two-versions.ts', import.meta.url), 'utf8');
    const against = { source, function: 'lastOld' };
    expect(await compared({ source, function: 'lastNew', against })).toMatchObject({
      line: 3,
      verdict: 'differs',
      call: 'lastNew([0], 0)',
      before: 'returns []',
      after: 'returns [0]',
    });
  });

  test.each([
    ['a class of error', '() => { throw new Error(); }', '() => { throw new RangeError(); }'],
    ['a default', '(a = true) => a', '(a = false) => a'],
    ['a missing key', '(a?: true) => ({ a })', '(a?: true) => (a === undefined ? {} : { a })'],
    ['NaN', '(n: number) => n', '(n: number) => (Number.isNaN(n) ? 0 : n)'],
    [
      'a boxed value',
      '<T>(x: T) => typeof x === "number"',
      '<T>(x: T) => typeof x === "number" || x instanceof Number',
    ],
    [
      'an inherited key',
      '(k: string) => k in { a: 1 }',
      '(k: string) => Object.hasOwn({ a: 1 }, k)',
    ],
    [
      'a returned function',
      '() => (a: number, b: number) => a - b',
      '() => (a: number, b: number) => b - a',
    ],
    [
      'a null from a callback',
      '(g: () => any) => g() ?? 1',
      '(g: () => any) => { const x = g(); return x === undefined ? 1 : x; }',
    ],
  ])('in %s shows in Node too', async (_, before, after) => {
    const input = versions(before, after);
    const { verdict, call } = await unproved(input);
    expect(verdict).toBe('differs');
    const [old, own] = [input.against, input].map(({ source }) => inNode(source, call));
    expect(isDeepStrictEqual(old, own), call).toBe(false);
  });

  test.each([
    ['(xs: number[]) => [...xs].reverse()', '(xs: number[]) => xs.reverse()', /leaves xs as \[/],
    [
      '(p: (x: number) => void) => p(1)',
      '(p: (x: number) => void) => (p(2), p(1))',
      /calls p\(2\), p\(1\)$/,
    ],
    [
      '(n: number) => { while (n > 0) n--; }',
      '(n: number) => { while (n !== 0) n--; }',
      /^does not end/,
    ],
    [
      'async (n: 1 | 77) => n',
      'async (n: 1 | 77) => { if (n === 77) throw new Error("no"); return n; }',
      /^rejects with Error: no$/,
    ],
    [
      '(g: () => void) => { setTimeout(g, 50); }',
      '(g: () => void) => { setTimeout(g, 60); }',
      /calls g\(\) after 60 ms$/,
    ],
    ['() => Object(1)', '() => Object.create(Number.prototype)', /Object.create\(Number/],
    [
      '() => { const t = Date.now(); return () => Date.now() - t > 100; }',
      '() => () => false',
      /^resolves to .* after \d+ ms$/,
    ],
    ['() => Response.json([1])', '() => Response.json([2])', /status: 200.*"\[2\]"/],
  ])('is told in words: %s', async (before, after, words) => {
    expect((await unproved(versions(before, after))).after).toMatch(words);
  });
});

describe('no difference', () => {
  test('is a changed message, an order of keys, a further parameter, or chance', async () => {
    const answer = await unproved(
      versions(
        '(a: boolean) => { if (a) throw new Error("x"); return { a, b: Math.random() }; }',
        '(a: boolean, c = false) => { if (a) throw new Error("y"); return { b: Math.random() + +c, a }; }',
      ),
    );
    expect(answer).toMatchObject({ verdict: 'same', soundness: 'tested', unreached: [] });
    expect(answer.remarks).toMatchObject([
      { kind: 'message', call: 'f(true)', before: 'throws Error: x', after: 'throws Error: y' },
      { kind: 'form', call: 'f(false)' },
    ]);
  });

  test('is a call that `given` rules out, whatever the old parameters were called', async () => {
    const input = versions('(m: number) => m', '(n: number) => Math.abs(n)');
    expect(await compared({ ...input, given: 'n >= 0' })).toMatchObject({
      verdict: 'same',
      soundness: 'proved',
    });
  });

  test('is said with the changed lines that no call ran', async () => {
    const code = (value) =>
      `(a: boolean) => {\nif (a && !a) {\nconsole.log(a);\nreturn ${value};\n}\nreturn 1; }`;
    expect(await unproved(versions(code(0), code(1)))).toMatchObject({ unreached: [4] });
  });
});

test('a file is compared export by export, each version with its own imports', async () => {
  const common =
    'import { n } from "./n"; export const f = () => n; export const g = () => fetch("");';
  const { functions } = await solve({
    source: `${common} export const added = () => 1;`,
    files: { 'n.ts': 'export const n = 2;' },
    against: {
      source: `${common} export const removed = () => 1;`,
      files: { 'n.ts': 'export const n = 1;' },
    },
  });
  expect(functions).toMatchObject([
    { function: 'f', verdict: 'differs', call: 'f()', before: 'returns 1', after: 'returns 2' },
    { function: 'g', verdict: 'unchecked', reason: expect.stringContaining('fetch') },
    { function: 'added', verdict: 'new' },
    { function: 'removed', verdict: 'gone' },
  ]);
});

test('signatures without a common call are unchecked, and a fault names its version', async () => {
  expect(await compared(versions('(a: boolean) => 1', '(a: null) => 1'))).toMatchObject({
    verdict: 'unchecked',
  });
  await expect(compared(versions('(', '() => 1'))).rejects.toThrow(/^in the old version/);
});

describe('given', () => {
  const source = 'export const f = (a: number, b: number) => (a > b ? a - b : 0);';

  test('narrows what is proved', async () => {
    const verdictOf = async (given) => (await check({ source, given }, 'result > 0')).verdict;
    expect([await verdictOf('a > b ∧ b > 1000'), await verdictOf('a >= b')]).toEqual([
      'proved',
      'false',
    ]);
  });

  test('narrows a contract, which says so', async () => {
    const answer = await solve({ source, given: 'a <= b' });
    expect(entriesOf(answer).map(({ text }) => text)).toEqual([
      expect.stringMatching(/result = 0$/),
    ]);
    expect(answer.assumptions).toContain('The arguments meet `a <= b`.');
  });

  test.each([
    ['a > c', /no parameter/],
    ['result > 0', /parameters alone/],
    ['a >', /not a JavaScript expression|expected/],
    ['a < a', /no arguments were found/],
  ])('refuses %s', (given, message) => expect(solve({ source, given })).rejects.toThrow(message));
});
