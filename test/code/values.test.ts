import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HELPERS } from '../../code/infer/vocabulary/words/helpers.js';
import {
  BUILTINS,
  fastCheckOf,
  fits,
  keyOf,
  showValue,
  sizeOf,
} from '../../code/runtime/values/index.js';
import { open, returns } from './calls-support.js';

const run = (code: string) => new Function('fc', `return ${code}`)(fc);

/** `structuredClone` does not keep these classes. */
const COPIES = {
  Buffer: 'Buffer.from',
  URL: 'new URL',
  URLSearchParams: 'new URLSearchParams',
  Headers: 'new Headers',
};
/** The other typed arrays differ from these only in their names. */
const SAMPLE = BUILTINS.filter(
  ({ name }) => !/Array$/.test(name) || /^(Uint8|BigInt64)A/.test(name),
);

describe.each(SAMPLE)('a $name', ({ name, shrink }) => {
  it('crosses the sandbox, is copied there, and is printed as it is', async () => {
    const copy = COPIES[name] ?? 'structuredClone';
    const runner = await open(`export const f = (x: ${name}) => [${copy}(x)];`, { isBrief: true });
    const calls = returns(runner.calls);
    expect(calls.length).toBe(runner.calls.length);
    expect(calls.length).toBeGreaterThan(10);
    for (const { args, value } of calls) {
      expect(value).toEqual(args);
      expect(keyOf(run(showValue(value)))).toBe(keyOf(args));
    }
    const last = runner.calls[calls.length - 1];
    expect(runner.holds(`result[0] instanceof ${name} && result[0] !== x`, last)).toBe(true);
    if (shrink)
      expect(sizeOf(runner.shrink(last, () => true).args)).toBeLessThan(sizeOf(last.args));
  });

  it('has an arbitrary for fast-check, whose values a property can tell apart', () => {
    const shape = { kind: 'builtin', name } as const;
    const arbitrary = run(
      fastCheckOf(shape, { fc: 'fc', number: 'fc.nat()', string: 'fc.string()' }),
    );
    const values = fc.sample(arbitrary, { numRuns: 20, seed: 1 });
    expect(values.filter((value) => !fits(value, shape))).toEqual([]);
    // No property compares regular expressions.
    if (name !== 'RegExp')
      expect(new Set(values.map(run(HELPERS.$key))).size).toBe(new Set(values.map(keyOf)).size);
  });
});

it('sees a change to a date on a rerun', async () => {
  const runner = await open('export const f = (d: Date) => { d.setTime(+d + 1) };', {
    isBrief: true,
  });
  expect(runner.holds('+after.d === +d + 1 && after.d === d', runner.calls[0])).toBe(true);
});
