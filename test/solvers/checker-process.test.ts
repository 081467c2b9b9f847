import { describe, expect, it, onTestFinished } from 'vitest';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { load, MAX2, NEVER } from './support/problems.js';
import { built, expectToEnd, temporaryProgram } from './support/processes.js';

/** A checker that misbehaves as the question's number says, or else tells who it is. */
const SCRIPTED = `
  import { writeSync } from 'node:fs';
  import { ProblemError } from ${built('language/index.js')};
  import { serve } from ${built('solvers/checker/serve.js')};
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  await serve((problem, { seed }) => {
    let calls = 0;
    return { answer({ positives: [[act, ms]] }) {
      sleep(ms);
      if (act === 1) throw new TypeError('a bug');
      if (act === 2) writeSync(1, 'hello\\n');
      if (act === 3) return { kind: 'perhaps' };
      if (act === 4) for (const kept = []; ; ) kept.push(new Array(1e6).fill(0.5));
      if (act === 5) throw new ProblemError('non-termination', 'f loops', problem.known[0].place);
      return { kind: 'unknown', cause: 'gave-up', reason: JSON.stringify({ pid: process.pid, seed, calls: ++calls }) };
    } };
  });`;
const [BEHAVE, CRASH, BABBLE, MISANSWER, HOG, COMPLAIN] = [0, 1, 2, 3, 4, 5];
const FOR_EVER = 1e9;

const { input, problem } = load(`(set-logic ALL)${MAX2}\n(known true)`);
const ask = (job, act, ms = 0, signal = NEVER) =>
  job.ask({ kind: 'synthesize', positives: [[act, ms, 0]], negatives: [] }, signal);
const identify = async (job) => JSON.parse((await ask(job, BEHAVE)).reason);

function start(options = {}) {
  const script = temporaryProgram('checker.mjs', SCRIPTED);
  const checker = new CheckerProcess({ script, ...options });
  onTestFinished(() => checker.close());
  const open = (seed = 0) => checker.open(input, { engine: 'auto', seed }, problem);
  return { checker, open, job: open() };
}

describe("the checker's process", () => {
  it('serves job after job, each from a fresh state', async () => {
    const { open, job } = start();
    const { pid } = await identify(job);
    expect(await identify(job)).toEqual({ pid, seed: 0, calls: 2 });
    expect(await identify(open(7))).toEqual({ pid, seed: 7, calls: 1 });
    expect((await ask(job, BEHAVE)).cause).toBe('cancelled');
  });

  it.each([
    ['crashes', CRASH, 'gave-up', /a bug/],
    ['prints nonsense', BABBLE, 'gave-up', /not an answer/],
    ['sends an ill-formed answer', MISANSWER, 'gave-up', /not an answer/],
    ['runs out of memory', HOG, 'memory', /memory/],
  ])('says unknown and is replaced when it %s', async (_, act, cause, reason) => {
    const { job } = start({ memoryMb: 150 });
    const { pid } = await identify(job);
    expect(await ask(job, act)).toMatchObject({ cause, reason: expect.stringMatching(reason) });
    expect(await identify(job)).toMatchObject({ calls: 1 });
    await expectToEnd(pid);
  });

  it('is an error, with its cause, when it cannot start', async () => {
    const { job } = start({ script: '/no/such/checker.js' });
    await job.ready();
    await expect(ask(job, BEHAVE)).rejects.toThrow(
      /^cannot start the checker: .*Cannot find module/,
    );
  });

  it('passes on a fault in the problem, with its place', async () => {
    await expect(ask(start().job, COMPLAIN)).rejects.toMatchObject({
      name: 'ProblemError',
      code: 'non-termination',
      place: problem.known[0].place,
    });
  });

  it('keeps its state if it finishes an abandoned call in time', async () => {
    const { job } = start({ graceMs: 60_000 });
    const { pid } = await identify(job);
    expect((await ask(job, BEHAVE, 300, AbortSignal.timeout(1))).cause).toBe('cancelled');
    expect(await identify(job)).toMatchObject({ pid, calls: 3 });
  });

  it('is replaced if it does not', async () => {
    const { job } = start({ graceMs: 50 });
    const { pid } = await identify(job);
    await ask(job, BEHAVE, FOR_EVER, AbortSignal.timeout(1));
    expect(await identify(job)).toMatchObject({ calls: 1 });
    await expectToEnd(pid);
  });

  it.each([
    ['its job ends', ({ job }) => job.end()],
    ['it is closed', ({ checker }) => checker.close()],
  ])('is killed in mid-thought when %s', async (_, finish) => {
    const started = start({ graceMs: FOR_EVER });
    const { pid } = await identify(started.job);
    const answer = ask(started.job, BEHAVE, FOR_EVER);
    finish(started);
    expect((await answer).cause).toBe('cancelled');
    await expectToEnd(pid);
  });
});
