import fc from 'fast-check';
import { exportsOf } from './mutants.js';

const AsyncFunction = (async () => {}).constructor;

/** Runs an emitted file's tests on the code, and says whether all pass. */
export async function passes(file, code) {
  const body = file
    .replace(/^import fc .*/m, '')
    .replace(/^import (\{.*\}) from .*/m, 'const $1 = subject;')
    .replace(/^const \{ test \}.*/m, '');
  const settings = { seed: 1, numRuns: 200, endOnFailure: true };
  const seeded = { ...fc, assert: (property) => fc.assert(property, settings) };
  const tests = [];
  const collect = (_, run) => tests.push(run);
  await AsyncFunction('fc', 'test', 'subject', body)(seeded, collect, exportsOf(code));
  try {
    for (const run of tests) await run();
    return true;
  } catch {
    return false;
  }
}
