// @quick
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { synthesizeAllProperties } from '../../../server/orchestrator/synthesize-all.js';
import { found, NONE, unknown } from '../../../solvers/solver.js';
import { TOP } from '../../../sygus-templates/questions.js';

// An example is a number below 8, and a property is the set of those that it accepts, as bits.
const EXAMPLES = [0, 1, 2, 3, 4, 5, 6, 7];
const setOf = (property) => (property === TOP ? 255 : property.set);
const accepts = (property, example) => ((setOf(property) >> example) & 1) === 1;
const meet = (all) => all.reduce((a, b) => a & b, 255);
const answer = (value) => (value === undefined ? NONE : found(value));

/** The paper's primitives by brute force. They see only the examples that they are given. */
function primitivesFor(query, sets, failure = { after: Infinity, cause: 'timeout' }) {
  const grammar = sets.map((set) => ({ set }));
  const consistent = (positives, negatives) =>
    grammar.find(
      (p) => positives.every((e) => accepts(p, e)) && !negatives.some((e) => accepts(p, e)),
    );
  let calls = 0;
  const reply = async (value) =>
    calls++ === failure.after ? unknown('stop', failure.cause) : answer(value);
  return {
    synthesize: (positives, negatives) => reply(consistent(positives, negatives)),
    checkSoundness: (property) =>
      reply(EXAMPLES.find((e) => accepts({ set: query }, e) && !accepts(property, e))),
    checkPrecision: (property, context, positives, negatives) =>
      reply(
        EXAMPLES.filter(
          (e) => !accepts({ set: query }, e) && [property, ...context].every((p) => accepts(p, e)),
        )
          .map((negative) => ({
            negative,
            property: consistent(positives, [...negatives, negative]),
          }))
          .find((improvement) => improvement.property),
      ),
  };
}

async function run(query, sets, failure) {
  const discoveries = [];
  const stopped = await synthesizeAllProperties(
    primitivesFor(query, sets, failure),
    [],
    async (discovery) => {
      discoveries.push(discovery);
    },
  );
  const sound = sets.filter((set) => (set & query) === query);
  for (const { property, best } of discoveries) {
    expect(sound).toContain(property.set);
    if (best) expect(sound.filter((set) => (set & property.set) === set)).toEqual([property.set]);
  }
  const isComplete =
    discoveries.every(({ best }) => best) &&
    meet(discoveries.map(({ property }) => property.set)) === meet(sound);
  return { stopped, isComplete };
}

const queries = fc.constantFrom(0, 1, 5, 36, 129, 255);
const grammars = fc.uniqueArray(fc.nat(255), { maxLength: 60, size: 'max' });

it('finds best properties whose conjunction is that of all sound ones', async () => {
  const holds = async (query, sets) => {
    expect(await run(query, sets)).toEqual({ stopped: undefined, isComplete: true });
  };
  await fc.assert(fc.asyncProperty(queries, grammars, holds), { seed: 1 });
});

it('claims nothing unproved, whichever call gets no answer', async () => {
  const failures = fc.record({ after: fc.nat(25), cause: fc.constantFrom('timeout', 'gave-up') });
  const holds = async (query, sets, failure) => {
    const { stopped, isComplete } = await run(query, sets, failure);
    expect(stopped !== undefined || isComplete).toBe(true);
  };
  await fc.assert(fc.asyncProperty(queries, grammars, failures, holds), { seed: 1, numRuns: 400 });
});

it('replaces a property that was put off by best ones that imply it', async () => {
  const holds = async (query, sets) => {
    const primitives = primitivesFor(query, sets);
    const { checkPrecision } = primitives;
    primitives.checkPrecision = async (...args) =>
      args[4] ? unknown('put off') : checkPrecision(...args);
    const best = [];
    const needOf = async (property) => {
      const witness = EXAMPLES.find(
        (e) => !accepts(property, e) && best.every((other) => accepts(other, e)),
      );
      return witness === undefined ? undefined : { witness };
    };
    const report = async (found) => void (found.best && best.push(found.property));
    expect(await synthesizeAllProperties(primitives, [], report, needOf)).toBeUndefined();
    const sound = sets.filter((set) => (set & query) === query);
    expect(meet(best.map(setOf))).toBe(meet(sound));
  };
  await fc.assert(fc.asyncProperty(queries, grammars, holds), { seed: 1 });
});
