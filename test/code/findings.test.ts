// @quick
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { load } from '../support/code.js';
import { open } from './calls-support.js';

const fault = (name) => readFileSync(new URL(`../faults/${name}.ts`, import.meta.url), 'utf8');
const sorting = (comparator) =>
  `export const f = (xs: number[]) => [...xs].sort((a, b) => ${comparator});`;

it('a call that a global regular expression answers in two ways does so in Node too', async () => {
  const source = fault('inputs/global-regex');
  const [{ kind, text, call }] = (await open(source)).findings();
  expect(kind).toBe('stateful');
  expect(text).toBe(`${call} returns true, and the same call again returns false`);
  const twice = new Function('hasDigit', `return [${call}, ${call}]`);
  expect(twice(load(source).hasDigit)).toEqual([true, false]);
});

it.each([
  ['a comparator that is never negative', fault('runtime/sort-three'), ['inconsistent-order']],
  ['one without ties', fault('runtime/sort-ties'), ['inconsistent-order']],
  ['one with a tolerance', sorting('(Math.abs(a - b) < 2 ? 0 : a - b)'), ['inconsistent-order']],
  ['one that is wrong only of equal numbers', sorting('(a > b ? 1 : -1)'), []],
  [
    'the comparator of a caller',
    'export const f = (xs: number[], by: (a: number, b: number) => number) => [...xs].sort(by);',
    [],
  ],
  ['a counter', 'let n = 0; export const f = (name: string) => name + n++;', ['stateful']],
  ['chance', 'export const f = (n: number) => n * Math.random();', []],
])('the findings of %s', async (_, source, kinds) => {
  expect((await open(source)).findings().map(({ kind }) => kind)).toEqual(kinds);
});
