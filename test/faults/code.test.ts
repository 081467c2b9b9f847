// Each file beside this one starts with a comment that gives its right answer.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ProblemError } from '../../language/index.js';
import { check, emit, entriesOf, load, rejecting, solve } from '../support/code.js';
import { describeWith } from '../support/needs.js';
import { readByCvc5, runInVitest } from '../support/tools.js';

function inputOf(name: string) {
  const file = `${name}.ts`;
  return { file, source: readFileSync(new URL(file, import.meta.url), 'utf8') };
}

const answers = new Map();
function answerTo(name: string) {
  if (!answers.has(name)) answers.set(name, solve(inputOf(name)));
  return answers.get(name);
}

/** A file, the arguments of a call that was once misjudged, and a result that it does not have. */
const CALLS: [string, object, unknown?][] = [
  ['alias-third-parameter', { xs: [2] }, [2]],
  ['bigint-render', { xs: [2], k: 2n }, false],
  ['callback-default', { xs: [undefined] }, [1]],
  ['emit-fast-check-zero', { a: 0, b: 0 }, true],
  ['emit-get-value', { x: undefined }, 1],
  ['empty-array-ternary', { flags: [true], keep: false }, [true]],
  ['fill-backwards', { xs: [1, 1, 2] }, [2, 1, 1]],
  ['first-return-type', { xs: [5], x: 1 }, undefined],
  ['fraction', { x: -1.25 }, 0],
  ['lookup', { n: 1 }, 5],
  ['never-ends', { n: 5 }, 0],
  ['slice-optional', { xs: [1], n: undefined }, []],
  ['subtype-dropped', { p: { x: 2, y: 2 } }, 0],
  ['union-optional-render', { p: { t: 'a', x: 1 } }, 0],
  ['vacuous-bounded', { x: 1237 }],
];

describe.each(CALLS)('%s', (name, args, ...wrong) => {
  const { f } = load(inputOf(name).source);
  const call = { ...args, f, result: f(...structuredClone(Object.values(args))) };

  it('has an answer that is true of the call, and false of another result', async () => {
    const answer = await answerTo(name);
    expect(answer.obstacle?.kind).not.toBe('disagreement');
    expect(rejecting(answer, call)).toEqual([]);
    for (const result of wrong) expect(rejecting(answer, { ...call, result })).not.toEqual([]);
  });

  it('is refused or rightly translated where no call can check that', async () => {
    const answer = await solve({ ...inputOf(name), run: false }).catch((error) => error);
    if (answer instanceof Error) expect(answer).toBeInstanceOf(ProblemError);
    else expect(rejecting(answer, call)).toEqual([]);
  });
});

it('states the limit of 2^53 where a bigint passes through a number', async () => {
  const answer = await answerTo('bigint-number');
  const isRefuted = rejecting(answer, { x: 2n ** 53n + 1n, result: 2n ** 53n }).length > 0;
  expect(!isRefuted || answer.assumptions.join().includes('2^53')).toBe(true);
});

it('takes a number that the code rounds to be a fraction', async () => {
  const answer = await answerTo('fraction');
  expect(answer.assumptions.join()).not.toContain('integer');
  for (const result of [-0.5, 1.5]) expect(rejecting(answer, { x: 0.5, result })).not.toEqual([]);
});

it('puts the precondition of a lookup first, and finds the call that has no number', async () => {
  const { properties, findings } = await answerTo('lookup');
  const allowed = (n) => rejecting({ properties: properties.slice(0, 1) }, { n }).length === 0;
  expect([-1, 0, 1, 2].map(allowed)).toEqual([false, true, true, false]);
  expect(findings).toMatchObject([
    { kind: 'wrong-type', call: expect.stringMatching(/^f\((-1|2)\)$/) },
  ]);
});

it('finds the call that does not end', async () => {
  expect((await answerTo('never-ends')).findings).toMatchObject([
    { kind: 'no-end', call: expect.stringMatching(/^f\(-[12]\)$/) },
  ]);
});

it('finds the one input that a loop of ten turns accepts', async () => {
  const verdict = await check(inputOf('vacuous-bounded'), '!result');
  expect(verdict).toMatchObject({ verdict: 'false', call: 'f(1237)' });
  const answer = await answerTo('vacuous-bounded');
  if (answer.exact) expect(rejecting(answer, { x: 1237, result: false })).not.toEqual([]);
});

it('keeps the proof about a remainder, and emits a test that passes on a zero divisor', async () => {
  const input = inputOf('emit-fast-check-zero');
  const answer = await answerTo('emit-fast-check-zero');
  expect(answer.properties).not.toEqual([]);
  const test = await emit('fast-check', input, answer);
  expect(await runInVitest({ [input.file]: input.source, 'f.test.ts': test })).toEqual({
    passed: entriesOf(answer).length,
    failures: [],
  });
});

describeWith('cvc5', 'cvc5', () => {
  it('reads the SMT-LIB for an optional parameter', async () => {
    const script = await emit(
      'smtlib',
      inputOf('emit-get-value'),
      await answerTo('emit-get-value'),
    );
    expect(script).toContain('(assert');
    expect(await readByCvc5(script)).toBe('');
  });
});
