// Draws small functions and vocabularies, runs them in Node, and tries every clause on every example.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { load, solve } from '../support/code.js';

// For a longer search: TIGHTSPEC_ORACLE_RUNS=200 TIGHTSPEC_ORACLE_SEED=7 npx vitest run test/oracle/voc
const numRuns = Number(process.env.TIGHTSPEC_ORACLE_RUNS ?? 3);
const seed = Number(process.env.TIGHTSPEC_ORACLE_SEED ?? 2023);

const range = (most) => Array.from({ length: 2 * most + 1 }, (_, i) => i - most);
const tuples = (lists) =>
  lists.reduce((all, list) => all.flatMap((tuple) => list.map((one) => [...tuple, one])), [[]]);
const arrays = (most, items) =>
  Array.from({ length: most + 1 }, (_, length) => tuples(Array(length).fill(items))).flat();

/** Soundness is tried on the large values, which refute whatever such small code can refute. */
const VALUES = {
  number: { large: range(9), small: range(3) },
  'number[]': { large: arrays(4, [-2, -1, 0, 1, 2, 3]), small: arrays(2, range(1)) },
};

/** Each is its parameters' types, its result's, and its body over `a` and `b`. */
const NUMBER_WORDS = {
  le: [['number', 'number'], 'boolean', 'a <= b'],
  eq: [['number', 'number'], 'boolean', 'a === b'],
  follows: [['number', 'number'], 'boolean', 'a === b + 1'],
  positive: [['number'], 'boolean', 'a > 0'],
  even: [['number'], 'boolean', 'a % 2 === 0'],
  minus: [['number'], 'number', '-a'],
  abs: [['number'], 'number', 'Math.abs(a)'],
  zero: [[], 'number', '0'],
};
const WORDS = {
  ...NUMBER_WORDS,
  has: [['number[]', 'number'], 'boolean', 'a.includes(b)'],
  empty: [['number[]'], 'boolean', 'a.length === 0'],
  sorted: [['number[]'], 'boolean', 'a.every((one, i) => i === 0 || a[i - 1] <= one)'],
  head: [['number[]'], 'number', 'a[0]'],
};

const value = fc.constantFrom('x', 'y', '0', '1', '-x', 'x + 1', 'x - y', 'Math.max(x, y)');
const test = fc.constantFrom('x < y', 'x === y', 'x >= 0', 'y % 2 === 0');
const ending = fc.oneof(
  { arbitrary: value.map((one) => `return ${one};`), weight: 4 },
  { arbitrary: fc.constant('throw new Error();'), weight: 1 },
);
const ON_NUMBERS = fc.record({
  types: fc.constant(['number', 'number', 'number']),
  body: fc.tuple(test, ending, value).map(([c, a, b]) => `if (${c}) ${a} return ${b};`),
  words: fc.subarray(Object.keys(NUMBER_WORDS), { minLength: 2, maxLength: 3 }),
  disjuncts: fc.integer({ min: 1, max: 3 }),
});
const ON_ARRAYS = fc.record({
  types: fc.constant(['number[]', 'number', 'number[]']),
  body: fc
    .constantFrom('[y, ...x]', '[...x, y]', 'x.slice(1)', 'x.filter((one) => one !== y)')
    .map((one) => `return ${one};`),
  words: fc.subarray(['has', 'empty', 'sorted', 'head', 'le'], { minLength: 2, maxLength: 3 }),
  disjuncts: fc.integer({ min: 1, max: 2 }),
});

function atomsOf(words, types) {
  const applied = (word, terms) =>
    tuples(WORDS[word][0].map((type) => terms.filter((one) => one.type === type))).map((args) => ({
      text: `${word}(${args.map(({ text }) => text).join(', ')})`,
      type: WORDS[word][1],
    }));
  const names = ['x', 'y', 'result'].map((text, i) => ({ text, type: types[i] }));
  const terms = [...names, ...words.flatMap((word) => applied(word, names))];
  const atoms = words.flatMap((word) => applied(word, terms));
  return atoms.filter(({ type }) => type === 'boolean').map(({ text }) => text);
}

function* clausesOf(literals, most) {
  for (const [i, first] of most > 0 ? literals.entries() : []) {
    yield [first];
    for (const rest of clausesOf(literals.slice(i + 1), most - 1)) yield [first, ...rest];
  }
}

async function confirm({ types, body, words, disjuncts }) {
  const atoms = atomsOf(words, types);
  fc.pre(atoms.length > 0 && atoms.length ** disjuncts < 30_000);
  const source = `export function f(x: ${types[0]}, y: ${types[1]}): ${types[2]} { ${body} }`;
  const lines = words.map((word) => {
    const [takes, gives, code] = WORDS[word];
    const parameters = takes.map((type, i) => `${'ab'[i]}: ${type}`);
    return `export const ${word} = (${parameters}): ${gives} => ${code};`;
  });
  const files = { 'words.ts': lines.join('\n') };
  const answer = await solve({ source, files, vocabulary: 'words.ts', disjuncts });
  expect(answer).toMatchObject({ status: 'best', tested: [] });

  const [{ f }, exported] = [load(source), load(files['words.ts'])];
  const compile = (code) =>
    new Function(...words, `return (x, y, result) => ${code}`)(...words.map((w) => exported[w]));
  const positives = tuples([VALUES[types[0]].large, VALUES[types[1]].large]).flatMap(([x, y]) => {
    try {
      return [[x, y, f(x, y)]];
    } catch {
      return [];
    }
  });
  const examples = tuples(types.map((type) => VALUES[type].small));
  // A set of examples is a number, with a bit for each that is unlike the others to some atom.
  const valuation = compile(`[${atoms}].join()`);
  const [sound, all] = [positives, examples].map((rows) => [
    ...new Map(rows.map((row) => [valuation(...row), row])).values(),
  ]);
  const rejectedBy = (code) => {
    const holds = compile(code);
    const bits = (rows) => BigInt(`0b0${rows.map((row) => Number(!holds(...row))).join('')}`);
    return { code, positives: bits(sound), examples: bits(all) };
  };
  const literals = atoms.flatMap((atom) => [atom, `!${atom}`]).map(rejectedBy);

  const stated = answer.properties.map((one) => ({ ...rejectedBy(one.typescript), ...one }));
  for (const { code, positives: refuting } of stated) {
    const parts = code.split(' || ');
    expect(parts.length).toBeLessThanOrEqual(disjuncts);
    expect(literals.map((one) => one.code)).toEqual(expect.arrayContaining(parts));
    expect(refuting, `${code} is false`).toBe(0n);
  }
  const rejected = stated.reduce((union, one) => union | one.examples, 0n);
  for (const clause of clausesOf(literals, disjuncts)) {
    const common = (side) => clause.reduce((both, one) => both & one[side], -1n);
    if (common('positives') !== 0n) continue;
    const [own, text] = [common('examples'), clause.map(({ code }) => code).join(' || ')];
    if (own & ~rejected) expect.fail(`${text} is missing`);
    const weaker = stated.find(({ best, examples: its }) => best && its !== own && !(its & ~own));
    if (weaker && types[0] === 'number') expect.fail(`${text} is stronger than ${weaker.code}`);
  }
}

it.each([
  ['numbers', ON_NUMBERS, 1],
  ['arrays', ON_ARRAYS, 0.2],
])(
  'no sound clause about %s rejects more than a best answer',
  (_, problems, share) =>
    fc.assert(fc.asyncProperty(problems, confirm), {
      numRuns: Math.ceil(share * numRuns),
      seed,
      endOnFailure: true,
    }),
  numRuns * 30_000,
);
