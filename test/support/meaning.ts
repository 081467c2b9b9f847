import { expect } from 'vitest';
import { check } from '../../server/check.js';

/** Expects two lists of terms to mean the same. `header` declares what they mention. */
export async function expectEquivalent(header, found, expected, options = {}) {
  const conjunction = (terms) => `(and true ${terms.join(' ')})`;
  for (const [premise, conclusion] of [
    [found, expected],
    [expected, found],
  ]) {
    const source = `${header} (query ${conjunction(premise)}) (grammar ((B Bool)) ((B Bool (true))))`;
    const { verdict, counterexample } = await check({ source }, conjunction(conclusion), options);
    const detail = `${premise.join(', ')} ⇒ ${conclusion.join(', ')} at ${JSON.stringify(counterexample)}`;
    expect(verdict, detail).toMatch(/proved|bounded/);
  }
}
