// Code that meets a limit of the compiler, the sandbox or the stack.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open, resultOf } from '../code/calls-support.js';
import { scriptedApp } from '../server/http/scripted-app.js';

const read = (name) => readFileSync(new URL(`${name}.ts`, import.meta.url), 'utf8');
const f = (body) => `export function f(x: number): number { ${body} }`;
const times = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('');

it('refuses types that explode, and meanwhile answers for other code', async () => {
  const api = await scriptedApp();
  const ended = [];
  const post = async (name, source) => {
    const { status, body } = await api.post(source);
    ended.push(name);
    return [status, body.error?.code, body.error?.message];
  };
  // Whichever is read first keeps the other waiting, and so a second thread starts.
  expect(
    await Promise.all(['type-bomb', 'type-bomb2'].map((name) => post(name, read(name)))),
  ).toEqual([
    [400, 'limit', expect.stringContaining('`f`, which uses `Q<D>`')],
    [400, 'limit', expect.stringContaining('`f`, which uses `Fn`')],
  ]);
  await Promise.all([post('slow', read('type-bomb2')), post('plain', f('return x'))]);
  expect(ended.slice(2)).toEqual(['plain', 'slow']);
});

it.each([
  ['asyncloop', read('asyncloop'), 'does not end within the limits of the sandbox'],
  ['nativeloop', read('nativeloop'), 'does not end within the limits of the sandbox'],
  ['deep recursion', f('return x > 3000 ? 0 : 1 + f(x + 1)'), 'the stack of the sandbox'],
])('finds the limit that %s meets, and names it as its own', async (_, source, text) => {
  const runner = await open(source);
  expect(runner.findings()).toEqual([
    { kind: 'no-end', call: 'f(0)', text: expect.stringContaining(text) },
  ]);
});

it.each([
  ['a sum', `return x${times(1000, (i) => ` ${'+-'[i % 2]} (x * ${i})`)}`],
  ['a conditional', `return ${times(1000, (i) => `x === ${i} ? ${2 * i} : `)}-1`],
  ['an `else if`', `${times(1000, (i) => `if (x === ${i}) return ${2 * i}; else `)}return -1`],
])('runs %s of 1,000 parts', async (_, body) => {
  const inputs = [0, 1, 999, 1000];
  const runner = await open(f(body).replace('number', inputs.join('|')), { isBrief: true });
  expect(inputs.map((x) => resultOf(runner, x))).toEqual(inputs.map(new Function('x', body)));
  expect(runner.findings()).toEqual([]);
});

it('blames its own stack for code that nests too deeply to load', async () => {
  await expect(open(f(`return ${'x + ('.repeat(400)}x${')'.repeat(400)}`))).rejects.toThrow(
    /too deeply for the stack of the sandbox/,
  );
});
