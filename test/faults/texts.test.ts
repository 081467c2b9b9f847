// Functions that only well-formed texts get anywhere in. Each file's first line gives its right answer.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, entriesOf, load, rejecting, solve } from '../support/code.js';

function inputOf(name: string) {
  const file = `inputs/${name}.ts`;
  return { file, source: readFileSync(new URL(file, import.meta.url), 'utf8') };
}

it.each([
  ['header-pairs', 'pairs', { header: 'a=x%20y' }],
  ['percent-decode', 'unescapeOrKeep', { s: '%20%20' }],
  ['query-lookup', 'lookup', { url: 'https://?a=1', name: 'a' }],
  ['split-then-compare', 'isDebug', { settings: 'log:trace;port:81' }],
])('%s has an answer that is true of a real input', async (file, name, args) => {
  const input = inputOf(file);
  const own = load(input.source)[name];
  const answer = await solve(input);
  expect(rejecting(answer, { ...args, [name]: own, result: own(...Object.values(args)) })).toEqual(
    [],
  );
  expect(entriesOf(answer).map(({ text }) => text)).not.toContain('¬result');
});

it('finds the settings that `split-then-compare` waits for', async () => {
  const { verdict } = await check(inputOf('split-then-compare'), '!result');
  expect(verdict).toBe('false');
});
