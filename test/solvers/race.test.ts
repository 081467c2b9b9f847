// @quick
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { ProblemError } from '../../language/index.js';
import { Race } from '../../solvers/race.js';
import { recheck } from '../../solvers/recheck.js';
import { found, NONE, unknown } from '../../solvers/solver.js';
import { load, MAX2, NEVER } from './support/problems.js';

const { judge, property, formula } = load(`${MAX2} (assume (< x 100))`);
const QUESTION = { kind: 'soundness', property: property('(= o x)') };
const [RIGHT, WRONG] = [found([0, 1, 1]), found([1, 0, 1])];
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function solver(name, ms, answer, startMs = 0) {
  const signals = [];
  const ask = async (_, signal) => {
    signals.push(signal);
    await wait(ms);
    if (answer instanceof Error) throw answer;
    return answer;
  };
  return { name, signals, ask, ready: () => wait(startMs) };
}

async function run(first, second, { delayMs = 0, signal = NEVER } = {}) {
  const entrants = [
    { solver: first, delayMs: 0 },
    { solver: second, delayMs },
  ];
  const race = new Race({ judge, entrants, callTimeoutMs: 10_000 });
  const start = Date.now();
  const result = race.ask(QUESTION, signal).then(
    (answer) => ({ answer, wins: race.wins, at: Date.now() - start }),
    (error) => ({ error }),
  );
  await vi.runAllTimersAsync();
  return result;
}

describe('a race', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  it('takes the first answer and stops the loser', async () => {
    const loser = solver('a', 50, RIGHT);
    const result = await run(loser, solver('b', 20, NONE));
    expect(result).toEqual({ answer: NONE, wins: { a: 0, b: 1 }, at: 20 });
    expect(loser.signals[0].aborted).toBe(true);
  });

  it.each([
    ['unknown', unknown('no idea')],
    ['a finding that the evaluator refutes', WRONG],
  ])('never lets %s win, and calls on a delayed solver at once', async (_, answer) => {
    const result = await run(solver('a', 10, answer), solver('b', 20, RIGHT), { delayMs: 500 });
    expect(result).toEqual({ answer: RIGHT, wins: { a: 0, b: 1 }, at: 30 });
  });

  it('lets a delayed solver in later on a kind of question that it lost, until it wins one', async () => {
    const durations = [300, 1000, 5000, 300];
    const first = { name: 'a', ask: () => wait(durations.shift() ?? 300).then(() => NONE) };
    const late = solver('b', 500, NONE);
    const entrants = [
      { solver: first, delayMs: 0 },
      { solver: late, delayMs: 100 },
    ];
    const race = new Race({ judge, entrants, callTimeoutMs: 10_000 });
    const joins = async (question) => {
      const before = late.signals.length;
      const answer = race.ask(question, NEVER);
      await vi.runAllTimersAsync();
      await answer;
      return late.signals.length > before;
    };
    const joined = [];
    for (let i = 0; i < 4; i++) joined.push(await joins(QUESTION));
    expect(joined).toEqual([true, false, true, true]);
    expect(race.wins).toEqual({ a: 3, b: 1 });
    expect(await joins(QUESTION)).toBe(false);
    expect(await joins({ kind: 'example', accepted: [], rejected: [] })).toBe(true);
  });

  it('does not count start-up against the delay', async () => {
    const late = solver('b', 1, NONE);
    await run(solver('a', 450, NONE, 400), late, { delayMs: 100 });
    expect(late.signals).toEqual([]);
    expect((await run(solver('a', 900, NONE, 400), late, { delayMs: 100 })).at).toBe(501);
  });

  it('does not wait for ever for a start-up', async () => {
    const { wins } = await run(solver('a', 1e6, NONE, 1e6), solver('b', 1, NONE), { delayMs: 100 });
    expect(wins.b).toBe(1);
  });

  it('gives every reason when all give up, and the limit that was hit', async () => {
    const hog = solver('b', 2, unknown('full', 'memory'));
    const { answer } = await run(solver('a', 1, unknown('lost')), hog);
    expect(answer).toEqual(unknown('lost; full', 'memory'));
  });

  it('times out, whether or not the solvers listen', async () => {
    const { answer, at } = await run(solver('a', 1e6, NONE), solver('b', 1e6, NONE));
    expect([answer.cause, at]).toEqual(['timeout', 10_000]);
  });

  it('can be cancelled', async () => {
    const job = new AbortController();
    setTimeout(() => job.abort(), 5);
    const late = solver('b', 1, NONE);
    const result = await run(solver('a', 50, NONE), late, { delayMs: 20, signal: job.signal });
    expect([result.answer.cause, result.at, late.signals]).toEqual(['cancelled', 5, []]);
  });

  it('ends with a fault in the problem', async () => {
    const error = new ProblemError('non-termination', 'f loops');
    expect(await run(solver('a', 1, error), solver('b', 1e6, NONE))).toEqual({ error });
  });
});

describe('the recheck', () => {
  const examples = { positives: [[0, 1, 1]], negatives: [[5, 1, 0]] };
  const synthesize = { kind: 'synthesize', ...examples };
  const precision = {
    kind: 'precision',
    property: property('(<= x o)'),
    context: [formula('(distinct o 3)')],
    ...examples,
  };
  const example = { kind: 'example', accepted: [formula('(< x y)')], rejected: [] };
  const better = (negative, text = '(= y o)') => ({ negative, property: property(text) });

  it.each([
    [true, 'a separating property', synthesize, property('(<= x o)')],
    [false, 'a property that rejects a positive', synthesize, property('(= x o)')],
    [false, 'a property that accepts a negative', synthesize, property('(= x x)')],
    [false, 'a negative counterexample', QUESTION, [0, 1, 2]],
    [false, 'an assignment against the assumptions', QUESTION, [100, 101, 101]],
    [true, 'either polarity, if none is asked for', example, [0, 1, 2]],
    [true, 'an improvement', precision, better([0, 1, 2])],
    [false, 'an improvement on a positive', precision, better([2, 1, 2])],
    [false, 'an improvement on what the property rejects', precision, better([3, 1, 2])],
    [false, 'an improvement on what the context rejects', precision, better([0, 1, 3])],
    [false, 'an improvement that accepts its example', precision, better([0, 1, 2], '(<= y o)')],
    [false, 'an improvement that rejects a positive', precision, better([0, 1, 2], '(= x o)')],
  ])('says %s of %s', (verdict, _, question, finding) => {
    expect(recheck(judge, question, finding)).toBe(verdict);
  });
});
