// A runner: it solves the jobs on its standard input, one at a time, with warm children.
import { createInterface } from 'node:readline';
import { ProblemError } from '../../language/index.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { check } from '../check.js';
import { CodeProcess } from '../code/process.js';
import { solveOptions } from '../options.js';
import type { SolveEvent } from '../result.js';
import { solve } from '../solve.js';
import { errorOf, type JobRequest, type Outcome, outcomeOf } from './job.js';
import type { FromRunner, ToRunner } from './runner-messages.js';
import { SAMPLE_PROBLEM } from './sample.js';

const WARM_UP_SECONDS = 5;
/** Every event is stored, so progress is thinned: to this gap, or a share of the time so far. */
const PROGRESS_GAP_SECONDS = 0.25;
const PROGRESS_GAP_SHARE = 0.02;

const memoryMb = Number(process.argv[2]);
const checker = new CheckerProcess({ memoryMb });
const reader = new CodeProcess(memoryMb);
let current: AbortController | undefined;

function send(message: FromRunner): void {
  process.stdout.write(`${JSON.stringify(message)}\n`);
}

async function run(request: JobRequest, signal: AbortSignal): Promise<Outcome> {
  const { input, property } = request;
  let nextProgress = 0;
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') {
      const { seconds } = event.data;
      if (seconds < nextProgress) return;
      nextProgress = seconds + Math.max(PROGRESS_GAP_SECONDS, seconds * PROGRESS_GAP_SHARE);
    }
    send({ type: 'event', event });
  }
  try {
    const options = { ...solveOptions(request.options), checker, reader, memoryMb, signal };
    if (property === undefined) return outcomeOf(await solve(input, { ...options, onEvent }));
    return { state: 'done', verdict: await check(input, property, options) };
  } catch (error) {
    // After a bug nothing in this process can be trusted, so it crashes and is replaced.
    if (!(error instanceof ProblemError)) throw error;
    return { state: 'failed', error: errorOf(error) };
  }
}

// The first problem that a process solves pays for compiling the search and z3.
await solve({ source: SAMPLE_PROBLEM }, { checker, timeoutSeconds: WARM_UP_SECONDS });
send({ type: 'ready' });

for await (const line of createInterface({ input: process.stdin })) {
  const message: ToRunner = JSON.parse(line);
  if (message.type === 'cancel') current?.abort();
  else {
    current = new AbortController();
    run(message.request, current.signal).then((outcome) => send({ type: 'outcome', outcome }));
  }
}
await Promise.all([checker.close(), reader.close()]);
