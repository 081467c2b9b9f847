// @slow
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, expect, it } from 'vitest';
import { ROOT } from '../support/checkout.js';

const folder = mkdtempSync(join(tmpdir(), 'tightspec-bench-'));
const [file, saved] = [join(folder, 'a.ts'), join(folder, 'answers.json')];
const bench = (...args: string[]) =>
  execa(process.execPath, [join(ROOT, 'dist/benchmarks/code/main.js'), ...args], { reject: false });

mkdirSync(join(folder, 'test'));
writeFileSync(join(folder, 'test/b.ts'), 'export const tested = () => 1;');
writeFileSync(join(folder, 'a.test.ts'), 'export const tested = () => 1;');
writeFileSync(
  file,
  `export function larger(a: number, b: number): number { return a > b ? a : b; }
   export function home(): string { return process.cwd(); }
   function hidden() {}`,
);

afterAll(() => rmSync(folder, { recursive: true }));

it('counts the answers to the exported functions, and the mutants that they catch', async () => {
  const { stdout, exitCode } = await bench(folder, '--save', saved, '--mutants', '--sample', '2');
  expect(stdout).toMatch(
    /^answered +1 of 2 .*\nproved or bounded +1 of 2 .*\nrefused +1\ncrashed +0$/m,
  );
  expect(stdout).toMatch(/^mutants caught +([1-9]\d*) of \1 /m);
  expect(stdout).toContain('return a > b ? a : b;');
  expect(JSON.parse(readFileSync(saved, 'utf8')).map(({ name }) => name)).toEqual([
    'home',
    'larger',
  ]);
  expect(exitCode).toBe(0);
  const resumed = await bench(folder, '--save', saved, '--resume');
  expect([resumed.stdout, resumed.stderr]).toEqual([expect.stringMatching(/^functions +2$/m), '']);
});

it('compares two checkouts on the same functions', async () => {
  const { stdout } = await bench(folder, '--only', 'larger', '--against', ROOT);
  expect(stdout).toMatch(/times as long\n +1 against 1 of 1 proved or bounded$/m);
});

it('refutes false entries in Node, and gives them no credit for mutants', async () => {
  const entry = (soundness: string, text: string) => ({ soundness, text, typescript: text });
  const result = {
    status: 'best',
    properties: [entry('proved', 'result === a && result === b'), entry('proved', 'a === a')],
    tested: [entry('tested', 'result === result && a < 2 ** 31')],
    throws: [entry('tested', 'a === 7')],
  };
  writeFileSync(
    saved,
    JSON.stringify([{ file, name: 'larger', ending: 'result', seconds: 1, result }]),
  );
  const { stdout, exitCode } = await bench('--load', saved, '--validate-in-node', '--mutants');
  expect(stdout).toMatch(/^proved entries that fail in Node +1 of 2 /m);
  expect(stdout).toMatch(/^tested entries that fail in Node +1 of 1 /m);
  expect(stdout).toMatch(/^throws entries that fail in Node +1 of 1 /m);
  expect(stdout).toContain('larger(2147483648, 0) = 2147483648');
  expect(stdout).not.toMatch(/^mutants caught +(\d+) of \1 /m);
  expect(exitCode).toBe(1);
});

it("counts the answers that a call in the project's tests refutes", async () => {
  writeFileSync(join(folder, 'test/c.ts'), 'import { larger } from "../a"; larger(1, 20_304);');
  const answerOf = (text: string, hidesCalls?: true) => {
    const result = { properties: [{ soundness: 'tested', text, typescript: text }] };
    return { file, name: 'larger', ending: 'result', seconds: 1, result, hidesCalls };
  };
  writeFileSync(saved, JSON.stringify([answerOf('result >= a'), answerOf('b !== 20304', true)]));
  const { stdout } = await bench('--load', saved, '--tests');
  expect(stdout).toMatch(/^refuted by tests in view +0 of 1 .*\nrefuted by tests hidden +1 of 1 /m);
  expect(stdout).toContain('larger(1, 20304) = 20304');
});

it("holds a class's lines against sequences in Node, and against its mutants", async () => {
  const source = join(folder, 'test/tally.ts');
  writeFileSync(
    source,
    `export class Tally {
       private n = 0
       get count(): number { return this.n }
       add(x: number): void { this.n += x }
       twice(): number { return this.n * 2 + 0.5 }
     }`,
  );
  const entry = (text: string, typescript: string) => ({ soundness: 'tested', text, typescript });
  const sum = 'this.count + x';
  const result = {
    invariants: [entry('this.count < 100', 'this.count < 100')],
    laws: [entry('new Tally().count = 0', 'new Tally().count === 0')],
    methods: {
      add: { tested: [entry(`after.this.count = ${sum}`, `after.this.count === ${sum}`)] },
    },
  };
  const answer = { file: source, name: 'Tally', isClass: true, ending: 'result', seconds: 1 };
  writeFileSync(saved, JSON.stringify([{ ...answer, result }]));
  const flags = ['--classes', '--validate-in-node', '--mutants', '--mutants-each', '6'];
  const { stdout } = await bench('--load', saved, ...flags);
  expect(stdout).toMatch(/^classes +1\nanswered +1 of 1 /m);
  expect(stdout).toMatch(/^tested entries that fail in Node +1 of 3 /m);
  expect(stdout).toMatch(/this.count < 100\n +s = new Tally\(\); .*s.add\(\d+\)/);
  // No line speaks of `twice`, no example has a fraction, and the false line catches nothing.
  expect(stdout).toMatch(/^mutants caught +[1-5] of 6 /m);
  expect(stdout.match(/^ +(\(.*\) )?line \d/gm).join()).toMatch(/^( +line 5,?)+$/);
});
