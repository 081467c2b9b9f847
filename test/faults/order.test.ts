// The file's first line gives its right answer.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, entriesOf, solve } from '../support/code.js';

const source = readFileSync(new URL('inputs/sort-by-key.ts', import.meta.url), 'utf8');

it("says that a list is in the order of the code's own key, which a reversed comparison breaks", async () => {
  const lines = entriesOf(await solve({ file: 'sort.js', source })).map(({ text }) => text);
  const order = 'sorted(result.map(e => sum(y∈[...String(abs(e))]. Number(y))))';
  expect(lines).toContain(order);
  const reversed = source.replace('weight(a) - weight(b)', 'weight(b) - weight(a)');
  expect((await check({ file: 'sort.js', source: reversed }, order)).verdict).toBe('false');
});
