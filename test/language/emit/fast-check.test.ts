import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { emit } from '../../../language/index.js';
import { toJavaScript } from '../typescript/support.js';
import { SOLVED } from './support.js';

const CHANGES = [
  [' < ', ' <= '],
  [' <= ', ' < '],
  [' > ', ' >= '],
  [' >= ', ' > '],
  [' < ', ' > '],
  [' > ', ' < '],
  [' === ', ' !== '],
  [' !== ', ' === '],
  [' + ', ' - '],
  [' - ', ' + '],
  [' += ', ' -= '],
  [' && ', ' || '],
  [' || ', ' && '],
  ['Math.min', 'Math.max'],
  ['Math.max', 'Math.min'],
  [/\b0\b/, '1'],
  [/\b1\b/, '0'],
  [/\b1\b/, '2'],
  ['true', 'false'],
  ['false', 'true'],
  ['(!', '('],
  ['.push', '.unshift'],
  ['.every', '.some'],
];

/** Each is the code with one small change. */
function mutantsOf(code) {
  return CHANGES.flatMap(([from, to]) => {
    const pattern = new RegExp(
      typeof from === 'string' ? from.replace(/[.+|(]/g, '\\$&') : from,
      'g',
    );
    return [...code.matchAll(pattern)].map(
      ({ 0: found, index }) => code.slice(0, index) + to + code.slice(index + found.length),
    );
  });
}

/** What the code exports. A call that loops for long throws. */
function exportsOf(code) {
  const guarded = code.replace(/\b(while \(|for \(let [^;]*;)/g, '$& tick() && ');
  const [exports, state] = [{}, { turns: 0 }];
  const tick = () => ++state.turns < 1000 || expect.fail('an endless loop');
  new Function('exports', 'tick', guarded)(exports, tick);
  const restarting =
    (fn) =>
    (...args) => {
      state.turns = 0;
      return fn(...args);
    };
  return Object.fromEntries(Object.entries(exports).map(([name, fn]) => [name, restarting(fn)]));
}

/** Runs an emitted file's tests on the code, and says whether all pass. */
function passes(file, code) {
  const body = file
    .replace(/^import fc .*/m, '')
    .replace(/^import (\{.*\}) from .*/m, 'const $1 = subject;')
    .replace(/^const \{ test \}.*/m, '');
  const seeded = {
    ...fc,
    assert: (property, options) =>
      fc.assert(property, {
        ...options,
        seed: 1,
        numRuns: 200,
        maxSkipsPerRun: 20,
        endOnFailure: true,
      }),
  };
  try {
    new Function('fc', 'test', 'subject', body)(seeded, (_, run) => run(), exportsOf(code));
    return true;
  } catch {
    return false;
  }
}

/** A change that no input shows, such as `<` to `<=` between equal values, makes no fault. */
function differs(file, original, mutant) {
  const inputs = new Function(
    'fc',
    `${/^const integer[\s\S]*?(?=^const admits)/m.exec(file)[0]} return inputs;`,
  )(fc);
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

it('passes on the everyday functions, and catches four in five faulty versions', () => {
  const verdicts = SOLVED.flatMap(({ input, answer }) => {
    const [file, code] = [emit('fast-check', input, answer), toJavaScript(input.source)];
    expect(passes(file, code), input.file).toBe(true);
    const start = code.search(/^(function|const) /m);
    const mutants = mutantsOf(code.slice(start)).map((rest) => code.slice(0, start) + rest);
    return mutants
      .filter((mutant) => differs(file, code, mutant))
      .map((mutant) => !passes(file, mutant));
  });
  const caught = verdicts.filter(Boolean).length;
  console.info(`caught ${caught} of ${verdicts.length} faulty versions`);
  expect(verdicts.length).toBeGreaterThan(100);
  expect(caught / verdicts.length).toBeGreaterThanOrEqual(0.8);
}, 120_000);

it('runs as it is, beside the file or with a copy of it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const { input, answer } = SOLVED.find(({ file }) => file === 'index-of.ts');
  const nameless = { source: input.source, language: 'typescript' };
  writeFileSync(join(folder, input.file), input.source);
  writeFileSync(join(folder, 'beside.test.ts'), emit('fast-check', input, answer));
  writeFileSync(join(folder, 'copy.test.ts'), emit('fast-check', nameless, answer));
  const vitest = resolve('node_modules/vitest/vitest.mjs');
  const { stdout } = await execa(
    process.execPath,
    [vitest, 'run', '--reporter=json', '--no-cache'],
    { cwd: folder },
  );
  expect(JSON.parse(stdout)).toMatchObject({
    success: true,
    numPassedTests: 2 * answer.properties.length,
  });
}, 60_000);
