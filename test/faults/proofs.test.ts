// The first line of each file in `proofs/` has a claim, and a call in Node that refutes it.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, entriesOf, rejecting, solve } from '../support/code.js';

const FOLDER = new URL('proofs/', import.meta.url);

function inputOf(name: string, more = {}) {
  const file = `${name}.ts`;
  return { file, source: readFileSync(new URL(file, FOLDER), 'utf8'), ...more };
}

const CHECKED = readdirSync(FOLDER).flatMap((file) => {
  const name = file.replace(/\.ts$/, '');
  const header = /^\/\/ check FILE (?:--(when|given|laws) (?:'(.*?)' )?)?--property '(.*?)' \|/;
  const [, flag, value = true, property] = header.exec(inputOf(name).source) ?? [];
  return property ? [[name, property, flag && { [flag]: value }]] : [];
});

/** A proof may stand here, under an assumption that leaves the call out. */
const ASSUMED = {
  'callback-arity': /callback/i,
  'callback-fraction': /callback.* integer/i,
  'export-named-as-word': /built-in word/,
  'given-holes': /holes/,
  'holes-in-argument': /holes/,
  'property-overflow': /propert.*2\^53/,
  'safe-integer': /computes is beyond ±2\^53/,
};

describe('a claim that Node refutes', () => {
  it.each([
    ...CHECKED,
    ['negative-zero', '!Object.is(result, -0)', undefined],
    ['record-equality', 'result = q', undefined],
  ])('is not proved of %s', async (name, property, options) => {
    const { verdict, assumptions } = await check(inputOf(name, options), property);
    if (!assumptions.some((sentence) => ASSUMED[name]?.test(sentence)))
      expect(verdict).toMatch(/^(false|tested)$/);
  });

  it('is no law if the file hides a global that it names', async () => {
    const source = 'export const f = (x: number) => x; function Number(x: number) { return 0; }';
    await expect(check({ source, laws: true }, 'Number(f(x)) = 0')).rejects.toThrow(/its own/);
  });

  it('is not proved of state that a sibling sets', async () => {
    const answer = await check(inputOf('state-set-by-sibling', { function: 'mayEnter' }), 'result');
    expect(answer.verdict).toBe('tested');
  });
});

describe('an answer', () => {
  it.each([
    ['flag-enum', { p: 3, result: true }],
    ['variadic-tuple', { path: [...'abcdef'], result: true }],
    ['integer-reading', { a: 0, b: 10, t: 0.5, result: 5 }],
  ])('for %s is true of the call', async (name, call) => {
    expect(rejecting(await solve(inputOf(name)), call)).toEqual([]);
  });

  it.each([
    ['dropped-union-option', { body: new Uint8Array(1), result: true }, /Uint8Array/],
    ['default-alias', { p: { x: 0 }, by: 1, result: 1, after: { p: { x: 1 } } }, /twice/],
    [
      'extra-properties',
      { p: { x: 0, y: 0 }, to: { x: 1, y: 9 }, result: { x: 1, y: 9 } },
      /properties/,
    ],
  ])('for %s is true of the call, or says that it leaves it out', async (name, call, leftOut) => {
    const answer = await solve(inputOf(name));
    const isSaid = answer.assumptions.some((sentence) => leftOut.test(sentence));
    expect(isSaid ? [] : rejecting(answer, { out: undefined, ...call })).toEqual([]);
  });

  it('has no bounded line whose bounds admit no call that returns', async () => {
    const answer = await solve(inputOf('vacuous-bound'));
    expect(entriesOf(answer)).not.toEqual([]);
    if (answer.properties.some(({ soundness }) => soundness === 'bounded'))
      expect(answer.bounds.maxSize).toBeGreaterThanOrEqual(10);
  });
});
