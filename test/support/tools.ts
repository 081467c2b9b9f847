// The programs for which the emitted forms are written.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { folderWith } from '../server/cli/command.js';
import { ROOT } from './checkout.js';

/** Runs the test files among these, in a project that has vitest and fast-check. */
export async function runInVitest(files) {
  const cwd = folderWith(files);
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const flags = [
    '--reporter=json',
    '--no-cache',
    '--no-isolate',
    '--maxWorkers=1',
    '--testTimeout=60000',
  ];
  const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
  const { stdout } = await execa(process.execPath, [vitest, 'run', ...flags], {
    cwd,
    reject: false,
  });
  const { numPassedTests, testResults } = JSON.parse(stdout);
  const failures = testResults.flatMap(({ message, assertionResults }) => [
    ...(message ? [message] : []),
    ...assertionResults.flatMap(({ title, failureMessages }) =>
      failureMessages.map((text) => `${title}: ${text}`),
    ),
  ]);
  return { passed: numPassedTests, failures };
}

/** All that cvc5 has to say of a script. */
export async function readByCvc5(input) {
  return (await execa('cvc5', ['--lang=smt2'], { input, all: true, reject: false })).all;
}

/** Dafny's errors in some programs, each with its line. One process reads all, as it starts slowly. */
export async function dafnyErrors(programs, ...flags) {
  const text = programs.map((program, i) => `module M${i} {\n${program}}\n`).join('');
  const file = join(folderWith({ 'all.dfy': text }), 'all.dfy');
  const { stdout, exitCode } = await execa('dafny', ['/compile:0', ...flags, file], {
    reject: false,
    timeout: 100_000,
  });
  const lines = text.split('\n');
  const errors = [...stdout.matchAll(/\((\d+),\d+\): Error.*/g)].map(
    ([message, line]) => `${message} in ${lines[line - 1]}`,
  );
  return errors.length > 0 || exitCode === 0 ? errors : [`Dafny failed: ${stdout}`];
}
