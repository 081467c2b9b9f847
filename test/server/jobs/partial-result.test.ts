// @quick
import { expect, it } from 'vitest';
import { partialResult } from '../../../server/jobs/partial-result.js';

const property = { smtlib: 'a', text: 'a', soundness: 'proved', best: true };

it.each([
  [{}, [property], undefined],
  [{}, [{ ...property, goal: 'implicants' }], 'implicants'],
  [{ goal: 'implicants' }, [], 'implicants'],
])("a killed job's implicants stay a disjunction: %j, %j", (options, found, goal) => {
  expect(partialResult({ options }, 'timeout', found).goal).toBe(goal);
});
