import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { loadBenchmarks } from '../../../benchmarks/runner/benchmark.js';
import { faultsOf } from './brute-force.js';
import { MODELS } from './models.js';

// For these too: TIGHTSPEC_BRUTE_FORCE=all npx vitest run test/benchmarks/hidden
const SLOW = process.env.TIGHTSPEC_BRUTE_FORCE ? /^$/ : /square-sum|hash|stocks-4/;
const all = loadBenchmarks({ folder: 'hidden' });
const judge = ({ name, input, expected }, changes = {}) =>
  faultsOf({ ...expected, ...changes }, input.source, MODELS[name.replace(/-(can|must)$/, '')]);

describe('brute force', () => {
  it.each(all.filter(({ name }) => !SLOW.test(name)))(
    'confirms the expected answer of $name',
    async (benchmark) => {
      // The test runner must get a turn between long computations.
      await setTimeout(10);
      expect(judge(benchmark)).toEqual([]);
    },
    300_000,
  );

  it.each([
    ['chance-even-step-can', ['(= (- out x) 0)'], 'a property is missing'],
    ['chance-even-step-can', ['(>= (- out x) 0)'], 'it is wrong about'],
    ['chance-even-step-must', ['(<= x out)'], 'is not in the grammar'],
    ['threads-philosophers-can', ['(not deadlock)'], 'a property is missing'],
    ['threads-philosophers-must', [], 'a property is missing'],
  ])('does not pass %s with %j', (name, properties, fault) => {
    const benchmark = all.find((one) => one.name === name);
    expect(judge(benchmark, { properties }).join('\n')).toContain(fault);
  });
});
