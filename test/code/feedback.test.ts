import { describe, expect, it } from 'vitest';
import { check } from '../support/code.js';
import { open, resultOf, returns } from './calls-support.js';

const PRELUDE = `const hidden = (text: string) => [...text].reverse().join('');
  const TABLE = Object.fromEntries(['ahpla', 'ateb'].map((key, i) => [hidden(key), i]));
  const WORD = new RegExp('^' + hidden('rdo') + '-\\\\d{3}$');
  type Row = { id: string; ownerId: string; amount: number };`;

describe('the first calls', () => {
  it.each([
    ['s: string', 's.trim().toLowerCase() === hidden("terces")'],
    ['s: string', '{ switch (s.slice(2)) { case hidden("eulav"): return true } return false }'],
    ['s: string', 's.startsWith(hidden("nigeb")) && s.endsWith(hidden("hsinif"))'],
    ['s: string', 's.split("|")[2] === hidden("driht")'],
    ['s: string', 'TABLE[s] === 1'],
    ['s: string', 's.slice(1) in TABLE'],
    ['s: string', 'new Set(Object.keys(TABLE)).has(s)'],
    ['s: string', 's.charCodeAt(0) === 9 * 900 + 1 && s.charCodeAt(1) === 9 * 900 + 7'],
    ['s: string', 's.length === 3 * TABLE.beta * 111'],
    ['s: string', 'WORD.test(s)'],
    [
      's: string',
      '{ try { return JSON.parse(s).role === hidden("nimda") } catch { return false } }',
    ],
    ['s: string', 'new Date(s).getUTCMonth() === 1'],
    ['ip: string', 'ip.split(".").filter((part) => part !== "" && +part < 256).length === 4'],
    ['d: Record<string, string>', 'd[hidden("edom")] === hidden("tsaf")'],
    ['q: Record<string, string>', '+q.from > 0 && +q.to > +q.from'],
    ['d: Date', 'd.getTime() === Date.UTC(2031, 4, 5, 6)'],
    [
      'rows: Row[]',
      'rows.length > 2 && rows.reduce((sum, { amount }) => sum + amount, 0) === 77_777',
    ],
    [
      'rows: Row[]',
      'rows.length > 2 && new Set(rows.flatMap((one) => [one.id, one.ownerId])).size === rows.length',
    ],
  ])('make (%s) => %s true', async (parameters, body) => {
    const { calls } = await open(`${PRELUDE}\nexport const f = (${parameters}) => ${body};`);
    expect(returns(calls).some(({ value }) => value)).toBe(true);
  });
});

it('traces comparisons without changing what the code does', async () => {
  const runner = await open(`export function f(key: string) {
    const log: string[] = [];
    const seen = <T>(name: string, value: T) => (log.push(name), value);
    const makers = { a: class { kind = 'made' }, b() { return typeof this.a } } as any;
    const none = undefined as any;
    switch (seen('switch', key)) { case seen('x', 'x'): case seen('a', 'a'): log.push('in') }
    const other = 'b';
    return [new makers[key]().kind, makers[other](), none?.list.includes(seen('never', 1)), none?.a[key],
      seen('left', 1) < seen('right', 2), log.join()];
  }`);
  const wanted = ['made', 'function', undefined, undefined, true, 'switch,x,a,in,left,right'];
  expect(resultOf(runner, 'a')).toEqual(wanted);
});

it('holds a line that is only tested against the solver’s input for a branch that is left', async () => {
  const source = `export function f(x: number, y: number): number {
    return 37 * x + 11 * y === 987_654 && 13 * x - 29 * y === 49718 ? 1 : 0;
  }`;
  const { verdict } = await check({ file: 'f.ts', source }, 'JSON.stringify(result) === "0"');
  expect(verdict).toBe('false');
});
