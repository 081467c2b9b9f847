import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { STORED } from '../../language/emit/support.js';
import { emit, entriesOf, solve, toJavaScript } from '../../support/code.js';
import { runInVitest } from '../../support/tools.js';
import { exportsOf, mutantsOf } from './mutants.js';
import { passes } from './support.js';

/** A change that no input shows, such as `<` to `<=` between equal values, makes no fault. */
function differs(file, original, mutant) {
  const generators = /^const number[\s\S]*?(?=^const copy)/m.exec(file)[0];
  const inputs = new Function('fc', `${generators} return inputs;`)(fc);
  const outcomes = (code) => {
    const [fn] = Object.values(exportsOf(code));
    return fc.sample(inputs, { seed: 2, numRuns: 300 }).map((args) => {
      try {
        return JSON.stringify(fn(...args));
      } catch {
        return 'throws';
      }
    });
  };
  return outcomes(original).join() !== outcomes(mutant).join();
}

it('passes on the everyday functions, and catches four in five faulty versions', async () => {
  const verdicts = [];
  for (const { input, answer } of STORED.filter(({ file }) => file.endsWith('.ts'))) {
    const [file, code] = [await emit('fast-check', input, answer), toJavaScript(input.source)];
    expect(await passes(file, code), input.file).toBe(true);
    const start = code.search(/^(function|const) /m);
    for (const rest of mutantsOf(code.slice(start))) {
      const mutant = code.slice(0, start) + rest;
      if (differs(file, code, mutant)) verdicts.push(!(await passes(file, mutant)));
    }
  }
  expect(verdicts.length).toBeGreaterThan(100);
  expect(verdicts.filter(Boolean).length / verdicts.length).toBeGreaterThanOrEqual(0.8);
}, 300_000);

const FUNCTIONS = {
  'slug.ts': 'export const slug = (s: string) => encodeURIComponent(s).toLowerCase();',
  'mean.ts': `export default function (xs: number[]) {
    if (xs.length === 0) throw new RangeError('empty');
    return xs.reduce((a, b) => a + b) / xs.length;
  }`,
  'drop.ts': `export function drop(xs: string[], test: (x: string) => boolean): void {
    while (xs.length > 0 && test(xs[0])) xs.shift();
  }`,
  'lookup.mjs': `/** @param {Map<string, number>} table @param {string[]} keys */
    export const lookup = (table, ...keys) => keys.filter((key) => table.has(key));`,
};

const CLASSES = {
  'classes.ts': `export class Money {
      private constructor(readonly cents: number) {}
      static of(cents: number) { if (cents < 0) throw new RangeError(); return new Money(cents); }
    }
    export default class Stack { items: number[] = []; push(n: number) { this.items.push(n); } top() { return this.items.length; } }
    class Secret { get() { return 1; } }
    export type Hidden = Secret;`,
};
const MADE = {
  'made.ts': `import type Stack from './classes'; import type { Money } from './classes';
    export const f = (s: Stack, m: Money) => s.top() + m.cents;`,
  'own.ts': `class P { constructor(public x: number) {} get() { return this.x; } }
    export const f = (p: P) => p.get();`,
  'web.ts': `type Id = string & { brand: 'id' };
    export const f = (u: URL, b: Buffer, id: Id) => u.port.length + b.length + id.length;`,
};

it('refuses to write a test that could not make an instance', async () => {
  const source =
    "import type { Hidden } from './classes'; export const f = (h: Hidden) => h.get();";
  await expect(
    emit('fast-check', { file: 'f.ts', source, files: CLASSES }, { properties: [] }),
  ).rejects.toThrow('classes.ts does not export `Secret`');
});

const answerOf = (typescript) => ({ properties: [{ text: 'p', typescript, soundness: 'tested' }] });
const NAMED = readFileSync(new URL('../../faults/export-name.ts', import.meta.url), 'utf8');
const ODD = JSON.stringify("a'); */ |(\nthrow 0; //");
const WORDS = { 'words.ts': 'export const le = (a: number, b: number) => a <= b;' };
/** Each is an input with a true answer. One without a file name is copied into its test. */
const STATED = [
  [{ file: 'export-name.ts', source: NAMED, function: 'f' }, answerOf('result === x + 1')],
  [
    { file: "it's.ts", source: `export { le as ${ODD} } from './words';` },
    answerOf('result === a <= b'),
  ],
  [
    {
      file: 'cell.ts',
      source: `class Cell { n = 0; set(fc: number) { this.n = fc; } } export { Cell as ${ODD} };`,
      class: 'Cell',
    },
    {
      laws: answerOf('new Cell().n === 0').properties.map((one) => ({
        ...one,
        text: 'new Cell().n = 0',
      })),
    },
  ],
  [
    {
      source:
        "import { le } from './words'; export const TOP = 900; export const f = (n: number) => le(n, 0) ? 0 : n;",
      given: 'n > TOP',
      vocabulary: 'words.ts',
    },
    answerOf('le(901, result)'),
  ],
];

it('keeps the name of an export as text in a logic, and refuses a copy that lacks it', async () => {
  const [input, answer] = [{ ...STATED[1][0], files: WORDS }, { properties: [] }];
  for (const form of ['tight', 'smtlib', 'dafny'])
    expect(await emit(form, input, answer)).not.toMatch(/^throw 0/m);
  const nameless = { ...input, file: undefined };
  await expect(emit('fast-check', nameless, answer)).rejects.toThrow('is no variable');
});

it('copies a file whose name would mean something else in an import', async () => {
  const input = { file: 'c#%41.ts', source: 'export const f = (x: number) => x;' };
  expect(await emit('fast-check', input, answerOf('result === x'))).toContain(input.source);
});

it('runs as it is, on tested answers too, beside the file or with a copy of it', async () => {
  const files = { ...FUNCTIONS, ...MADE, ...CLASSES, ...WORDS };
  const answers = [];
  for (const [file, source] of Object.entries({ ...FUNCTIONS, ...MADE })) {
    const answer = await solve({ file, source, files: CLASSES }, { emit: 'fast-check' });
    files[`${file}.test.ts`] = answer.emitted;
    answers.push(answer);
  }
  const nameless = { source: FUNCTIONS['slug.ts'] };
  files['copy.test.ts'] = await emit('fast-check', nameless, answers[0]);
  for (const [i, [input, answer]] of STATED.entries()) {
    files[input.file ?? 'unused.ts'] = input.source;
    files[`${i}.test.ts`] = await emit('fast-check', { ...input, files: WORDS }, answer);
  }
  expect(files['0.test.ts']).toMatch(/^import \{ "default as z .*" as f \} from/m);
  expect(answers[0].status).toBe('tested');
  expect(answers[1].throws).toHaveLength(1);
  const tests = [...answers, answers[0]].flatMap((one) => [...entriesOf(one), ...one.throws]);
  expect(await runInVitest(files)).toEqual({ passed: tests.length + STATED.length, failures: [] });
}, 300_000);
