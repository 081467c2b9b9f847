import type { Bridge } from './bridge.js';

/** `node:assert`. The host compares content, and words what a comparison found. */
export function guestAssert({
  host,
  define,
  each,
  module,
  worded,
}: Bridge): Record<string, unknown> {
  type Message = string | Error | undefined;

  class AssertionError extends Error {
    constructor({ message, ...fields }: { message?: string; [field: string]: unknown }) {
      super(message);
      Object.assign(define(this, { name: 'AssertionError' }), { code: 'ERR_ASSERTION' }, fields);
    }
  }
  define(AssertionError, { name: 'AssertionError' });

  function fail(message: Message, usual: string, fields = {}, isNodes = false): never {
    if (message instanceof Error) throw message;
    const generatedMessage = message === undefined;
    const error = new AssertionError({ message: message ?? usual, generatedMessage, ...fields });
    worded.set(error, !generatedMessage || isNodes);
    throw error;
  }

  /** What Node says of a comparison that fails. */
  function complaintOf(name: string, actual: unknown, expected: unknown): string | undefined {
    try {
      return host(`assert.${name}`, 'pure', 'assert', name, [actual, expected]);
    } catch (error) {
      if ((error as Error).name !== 'AssertionError') throw error;
      return (error as Error).message;
    }
  }

  const comparison = (operator: string) => (actual: unknown, expected: unknown, text: Message) => {
    const fields = { actual, expected, operator };
    if (!/deep/i.test(operator)) {
      const isSame = Object.is(actual, expected);
      // biome-ignore lint/suspicious/noDoubleEquals: this is what `assert.equal` means
      const isEqual = /strict/i.test(operator) ? isSame : isSame || actual == expected;
      if (isEqual !== operator.startsWith('not')) return;
      // A copy of an object has another identity.
      if (text !== undefined || [actual, expected].some((one) => Object(one) === one))
        fail(text, `The values fail ${operator}`, fields);
    }
    const complaint = complaintOf(operator, actual, expected);
    if (complaint !== undefined) fail(text, complaint, fields, true);
  };

  const matcher = (operator: string) => (actual: string, expected: RegExp, text: Message) => {
    if (typeof actual === 'string' && expected.test(actual) === (operator === 'match')) return;
    const usual = `The input ${operator === 'match' ? 'did not' : 'was expected to not'} match`;
    fail(text, `${usual} the regular expression ${expected}`, { actual, expected, operator });
  };

  function assertWith(comparisonOf: typeof comparison) {
    const ok = (actual: unknown, text: Message) => {
      const fields = { actual, expected: true, operator: '==' };
      if (!actual) fail(text, 'The expression evaluated to a falsy value', fields);
    };
    return Object.assign(ok, {
      ok,
      AssertionError,
      fail: (text: Message) => fail(text, 'Failed', { operator: 'fail' }),
      ...each('equal notEqual deepEqual notDeepEqual', comparisonOf),
      ...each('strictEqual notStrictEqual deepStrictEqual notDeepStrictEqual', comparison),
      ...each('match doesNotMatch', matcher),
      ifError(actual: unknown) {
        if (actual === undefined || actual === null) return;
        const text = `ifError got unwanted exception: ${(actual as Error).message ?? actual}`;
        fail(undefined, text, { actual, expected: null, operator: 'ifError' });
      },
    });
  }

  const strictly = (name: string) =>
    comparison(name === 'equal' ? 'strictEqual' : name.replace('Equal', 'StrictEqual'));
  const [loose, strict] = [assertWith(comparison), assertWith(strictly)];
  for (const one of [loose, strict]) module('assert', Object.assign(one, { strict }));
  return { 'node:assert': loose, 'node:assert/strict': strict };
}
