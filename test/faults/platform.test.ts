// Each file in runtime/ starts with a comment that gives its right answer.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open, returns } from '../code/calls-support.js';
import { loaded } from '../code/platform/support.js';
import { rejecting, solve } from '../support/code.js';

const sourceOf = (file: string) =>
  readFileSync(new URL(`runtime/${file}.ts`, import.meta.url), 'utf8');

/** A file, a function, a call's arguments, its result in Node, and what has to be assumed. */
const CALLS: [string, string, unknown[], unknown, string?][] = [
  ['bigint-locale', 'pretty', [1000n], '1,000'],
  ['bigint-locale', 'upper', ['i'], 'İ'],
  ['capture-stack-trace', 'orZero', [-1], 0],
  ['clone-typed-array', 'first', [7], 7],
  ['feature-test', 'byteLength', ['é'], 2],
  ['intl-top', 'cents', [3], 300],
  ['intl-top', 'show', [1000], '1,000'],
  ['local-time', 'minuteOf', [0], new Date(0).getMinutes(), 'Local time is UTC.'],
  ['locale-default', 'grouped', [1000], '1,000', 'The default locale is en-US.'],
  ['missing-builtins', 'all', [[1]], [1]],
  ['missing-builtins', 'scoped', [1], 2],
  ['node-assert', 'natural', [-1], 'threw'],
  ['node-assert', 'under', ['../b'], 'b', 'Paths are POSIX paths.'],
  ['regexp-statics', 'firstNumber', ['a1'], '1'],
  ['sort-three', 'least', [2, 1, 3], 2],
  ['sort-ties', 'winner', [0, 0], 'second'],
  ['web-globals', 'pageQuery', [2], 'page=2'],
  ['web-globals', 'byteCount', [new ArrayBuffer(3)], 3],
  ['web', 'enc', ['a'], 'YQ=='],
  ['web', 'query', ['a b'], 'q=a+b'],
  ['web', 'isUrl', ['a:b'], true],
  ['web', 'bytes', ['é'], 2],
];

it.each(CALLS)('runs %s: %s as Node does', async (file, name, args, result, assumption) => {
  const call = (await loaded(sourceOf(file), { name }))(...args);
  expect(call.result).toEqual(result);
  if (!assumption) expect(call.flags).toBe(0);
  else expect((await open(sourceOf(file), { name })).assumptions).toContain(assumption);
});

it('refuses a function that needs a missing global on some calls', async () => {
  await expect(open(sourceOf('rare-global'))).rejects.toThrow('`performance.mark`');
});

it('tries paths that climb out of their folder', async () => {
  const runner = await open(sourceOf('node-assert'), { name: 'under' });
  expect(returns(runner.calls).some(({ value }) => !`${value}`.startsWith('a'))).toBe(true);
});

it('states the order that V8 gives ties', async () => {
  const answer = await solve({ file: 'sort-ties.ts', source: sourceOf('sort-ties') });
  const isAllowed = (result: string) => rejecting(answer, { a: 0, b: 0, result }).length === 0;
  expect(['first', 'second'].map(isAllowed)).toEqual([false, true]);
});
