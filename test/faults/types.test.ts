// Functions whose arguments were once refused or misread. Each file's first line gives its right answer.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, load, rejecting, solve } from '../support/code.js';

function inputOf(name: string) {
  const file = `inputs/${name}.ts`;
  return { file, source: readFileSync(new URL(file, import.meta.url), 'utf8') };
}

const money = (cents: number) => ({ cents: () => cents, plus: (n: number) => money(cents + n) });
const account = { balance: 0 };

it.each([
  ['branded-tuple', 'width', { s: [2, 7] }, 4],
  ['class-param', 'dearer', { a: money(3), b: money(2) }, false],
  ['index-signature-intersection', 'leaves', { menu: { label: '', slots: { a: '' } } }, -1],
  ['same-object-twice', 'transferFee', { from: account, to: account, amount: 0 }, 1],
])('%s is answered for a real input', async (file, name, args, wrong) => {
  const input = inputOf(file);
  const own = load(input.source)[name];
  const call = { ...args, [name]: own, result: own(...Object.values(args)) };
  const answer = await solve(input);
  expect(answer.throws ?? []).toEqual([]);
  expect(rejecting(answer, call)).toEqual([]);
  expect(rejecting(answer, { ...call, result: wrong })).not.toEqual([]);
  // Of these, the logic has only the tuple.
  expect(answer.properties.length > 0).toBe(file === 'branded-tuple');
});

it('prints a call with one object twice so that it runs', async () => {
  const input = inputOf('same-object-twice');
  const { call } = await check(input, 'result > 0');
  const { transferFee } = load(input.source);
  expect(new Function('transferFee', `return ${call}`)(transferFee)).toBe(0);
});

it('varies a field of a large object that only the property names', async () => {
  const fields = Array.from({ length: 20 }, (_, i) => `f${i}: number`);
  const source = `export const f = (o: { ${fields} }) => o.f0 + 1;`;
  const { verdict } = await check({ file: 'f.ts', source }, 'result > o.f0 + o.f7');
  expect(verdict).toBe('false');
});
