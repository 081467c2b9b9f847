// @quick
import { expect, it } from 'vitest';
import { MinimalConjunction } from '../../../server/pipeline/problem/conjunction.js';
import { found, NONE, unknown } from '../../../solvers/solver.js';
import { load, MAX2 } from '../../solvers/support/problems.js';

const { judge, property } = load(MAX2);

it.each([
  ['drops a property that is implied', NONE, 1, 0],
  ['keeps one that is needed', found([1, 0, 0]), 2, 0],
  ['keeps one that may be implied, and says so', unknown('z3 gave up'), 2, 1],
])('%s', async (_, answer, kept, warnings) => {
  const conjunction = new MinimalConjunction([], judge, { findExample: async () => answer });
  for (const text of ['(<= x o)', '(<= y o)'])
    await conjunction.add({ property: property(text), best: true });
  expect(conjunction.members).toHaveLength(kept);
  expect(conjunction.warnings).toHaveLength(warnings);
});
