// Each answer must allow what the function does, and nothing that the contract in its comment forbids.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual as same } from 'node:util';
import { describe, expect, it } from 'vitest';
import { solve } from '../support/code.js';

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const tuples = (...choices) =>
  choices.reduce((all, items) => all.flatMap((done) => items.map((item) => [...done, item])), [[]]);
const listsOf = (items, longest) =>
  range(0, longest).flatMap((length) => tuples(...Array(length).fill(items)));
const ascending = (xs) => xs.toSorted((a, b) => a - b);

const NUMBERS = range(-4, 13);
const FEW = range(-2, 3);
const RESULTS = range(-20, 70);
const LISTS = listsOf([0, 1, 2], 3);
const PARTS = listsOf([0, 1], 2);
const parity = (x) => (x % 2 ? 'odd' : 'even');
const GROUPS = tuples(...Array(3).fill([undefined, ...listsOf([0, 1, 2], 2)])).map(
  (groups) =>
    new Map(
      ['even', 'odd', 'other'].map((key, i) => [key, groups[i]]).filter(([, group]) => group),
    ),
);

/** The file, the function, its arguments by name, outputs to try, and the contract. */
const CASES = [
  [
    'every-third',
    'fullCrates',
    { n: NUMBERS },
    RESULTS,
    (result, n) => result === (n > 0 ? Math.floor(n / 3) : 0),
  ],
  ['first-plus-one', 'firstPlusOne', { xs: LISTS }, RESULTS, (result, xs) => result === xs[0] + 1],
  [
    'power-of-two',
    'capacity',
    { need: NUMBERS },
    RESULTS,
    (result, need) => result === 2 ** Math.ceil(Math.log2(Math.max(need, 1))),
  ],
  [
    'squares',
    'squares',
    { n: FEW },
    listsOf([0, 1, 2, 4], 4),
    (result, n) =>
      same(
        result,
        range(1, n).map((k) => (k - 1) ** 2),
      ),
  ],
  [
    'step-count',
    'ticks',
    { extra: NUMBERS },
    RESULTS,
    (result, extra) => result === 50 + Math.max(extra, 0),
  ],
  [
    'everyday',
    'gcd',
    { a: range(1, 12), b: range(1, 12) },
    RESULTS,
    (result, a, b) => result === range(1, a).findLast((d) => a % d === 0 && b % d === 0),
  ],
  ['everyday', 'rest', { xs: LISTS }, LISTS, (result, xs) => same(result, xs.slice(1))],
  [
    'everyday',
    'step',
    { a: range(0, 2), b: range(0, 2) },
    listsOf(range(0, 4), 3),
    (result, a, b) => same(result, [a + b, a]),
  ],
  [
    'everyday',
    'clamp',
    { x: FEW, lo: FEW, hi: [undefined, ...FEW] },
    NUMBERS,
    (result, x, lo, hi) =>
      hi === undefined
        ? result === Math.min(x, lo)
        : lo > hi || (lo <= result && result <= hi && (x < lo || x > hi || result === x)),
  ],
  [
    'everyday',
    'chunk',
    { xs: listsOf([0, 1], 3), size: range(-1, 2) },
    listsOf(PARTS, 3),
    (result, xs, size) =>
      size > 0 &&
      same(result.flat(), xs) &&
      result.every(({ length }, i) => length === size || (length > 0 && i === result.length - 1)),
  ],
  [
    'everyday',
    'zeroPad',
    { s: ['', '0', 'a', 'a0'], width: FEW },
    listsOf([...'0a '], 4).map((cs) => cs.join('')),
    (result, s, width) => result === s.padStart(width, '0'),
  ],
  [
    'everyday',
    'groupBy',
    { xs: listsOf([0, 1, 2], 2), key: [parity] },
    GROUPS,
    (result, xs, key) =>
      same([...result.keys()].sort(), [...new Set(xs.map(key))].sort()) &&
      [...result].every(([k, group]) =>
        same(
          group,
          xs.filter((x) => key(x) === k),
        ),
      ),
  ],
  ['everyday', 'sortInPlace', { xs: LISTS }, LISTS, (after, xs) => same(after, ascending(xs))],
];
/** The calls that have no outcome. */
const THROWS = { firstPlusOne: (xs) => xs.length === 0, chunk: (_, size) => size <= 0 };

describe.each(CASES)('%s.ts: %s', (stem, name, inputs, outputs, isRight) => {
  it('gets the contract that its author would write', async () => {
    const file = `${stem}.ts`;
    const source = readFileSync(new URL(file, import.meta.url), 'utf8');
    const answer = await solve({ file, source, function: name });
    const entries = [...answer.properties, ...answer.tested];
    const names = Object.keys(inputs);
    const holds = (some) =>
      new Function(
        'result',
        'after',
        ...names,
        `try { return ${['true', ...some.map((one) => `(${one.typescript})`)].join(' && ')}; } catch { return false; }`,
      );
    const [allows, throws] = [holds(entries), answer.throws.map((one) => holds([one]))];
    const said = entries.map(({ text }) => text).join('; ');
    expect(entries.length, said).toBeLessThanOrEqual(6);
    for (const args of tuples(...Object.values(inputs))) {
      const call = `${name}(${JSON.stringify(args).slice(1, -1)}) with ${said}`;
      const allowed = outputs.filter((output) => allows(output, { xs: output }, ...args));
      const isThrown = THROWS[name]?.(...args) ?? false;
      expect(
        allowed.filter((output) => !isRight(output, ...args)),
        call,
      ).toEqual([]);
      expect([allowed.length === 0, throws.some((one) => one(null, null, ...args))], call).toEqual([
        isThrown,
        isThrown,
      ]);
    }
  });
});
