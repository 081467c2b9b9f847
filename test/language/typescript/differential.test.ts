import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { showValue } from '../../../language/index.js';
import { CORPUS } from './corpus.js';
import { programs } from './programs.js';
import { bothWays, EVERYDAY, load, samples } from './support.js';

const shown = (value) => (value === undefined ? 'no result' : showValue(value));

/** Gives the number of inputs on which the function has a result. */
function expectAgreement(source, name, runs) {
  const { problem, translated, inNode } = bothWays(source, name);
  const inputs = samples(problem.signature, runs);
  const expected = inputs.map(inNode);
  for (const [i, args] of inputs.entries()) {
    expect(shown(translated(args)), fc.stringify(args)).toBe(shown(expected[i]));
  }
  return expected.filter((outcome) => outcome !== undefined).length;
}

describe('the translation agrees with Node, in its results and in where it has none', () => {
  it.each(EVERYDAY)('on $file', ({ source }) => {
    expect(expectAgreement(source, undefined, 150)).toBeGreaterThan(20);
  });

  it.each(Object.keys(load(CORPUS)))('on %s', (name) => {
    expect(expectAgreement(CORPUS, name, 150)).toBeGreaterThan(5);
  });

  it('on generated functions', () => {
    let results = 0;
    const agrees = fc.property(programs, (source) => {
      results += expectAgreement(source, 'f', 25);
    });
    fc.assert(agrees, { seed: 1, numRuns: 150, endOnFailure: true });
    expect(results).toBeGreaterThan(2000);
  }, 120_000);
});
