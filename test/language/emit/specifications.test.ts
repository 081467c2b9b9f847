import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { loadBenchmarks } from '../../../benchmarks/runner/benchmark.js';
import { emit, parseProblem, printTerm } from '../../../language/index.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { describeWith } from '../../support/needs.js';
import { answerOf, atomsOf, INPUTS, SOLVED } from './support.js';

const WRITTEN = [
  {
    folder: 'mining',
    names: ['bst-insert', 'list-ith', 'list-min', 'queue-dequeue', 'tree-branch'],
  },
  { folder: 'algebraic', names: ['hash-map-get-put'] },
  { folder: 'polyhedra', names: ['square'] },
].flatMap(loadBenchmarks);

/** Real answers, and for each function one with every atom that an answer could have. */
const CASES = [
  ...SOLVED,
  ...WRITTEN.map(({ name, input, expected }) => ({
    file: name,
    input,
    answer: answerOf(expected.properties),
  })),
  ...INPUTS.map((input) => ({
    file: `the atoms of ${input.file}`,
    input,
    answer: answerOf(atomsOf(parseProblem(input)).map(printTerm)),
  })),
];

describe('z3', () => {
  let z3: Awaited<ReturnType<typeof loadZ3>>;
  beforeAll(async () => {
    z3 = await loadZ3();
  }, 60_000);
  const run = (script) => {
    z3.reset();
    return z3.run(script).trim();
  };

  it.each(CASES)('accepts the SMT-LIB for $file', ({ input, answer }) => {
    expect(run(emit('smtlib', input, answer))).toBe('');
  });

  it.each([
    ['(= result 1)', 'sat'],
    ['(= result 0)', 'unsat'],
    ['(= result 2)', 'unsat'],
    ['(= result 3)', 'unsat'],
    ['(= result (- 1))', 'unsat'],
  ])('finds that indexOf([4, 7, 7], 7) with %s is %s', (claim, verdict) => {
    const { input, answer } = SOLVED.find(({ file }) => file === 'index-of.ts');
    const example = `(and (= xs (cons-Int 4 (cons-Int 7 (cons-Int 7 nil-Int)))) (= x 7) ${claim})`;
    expect(run(`${emit('smtlib', input, answer)}(assert ${example})(check-sat)`)).toBe(verdict);
  });
});

describeWith('dafny', 'Dafny', () => {
  it('type-checks every specification', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'tightspec-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    // One process for all, because it takes seconds to start.
    const modules = CASES.map(
      ({ input, answer }, i) => `module M${i} {\n${emit('dafny', input, answer)}}\n`,
    );
    const file = join(folder, 'all.dfy');
    writeFileSync(file, modules.join(''));
    const { stdout, exitCode } = await execa('dafny', ['/compile:0', '/dafnyVerify:0', file], {
      reject: false,
      timeout: 100_000,
    });
    const lines = modules.join('').split('\n');
    const errors = [...stdout.matchAll(/\((\d+),\d+\): Error.*/g)].map(
      ([message, line]) => `${message} in ${lines[line - 1]}`,
    );
    expect(errors).toEqual([]);
    expect(exitCode, stdout).toBe(0);
  }, 120_000);
});
