// A runner: it solves the jobs on its standard input, one at a time, with warm children.

import { CodeProcess } from '../../code/reader/process.js';
import type { SolveEvent } from '../../language/result.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { serveRpc } from '../../solvers/process/rpc-server.js';
import { check } from '../check.js';
import { solveOptions } from '../options.js';
import { solve } from '../solve.js';
import { type JobOutcome, type JobRequest, outcomeOf } from './job.js';
import { SAMPLE_PROBLEM } from './sample.js';

const WARM_UP_SECONDS = 5;
/** Every event is stored, so progress is thinned: to this gap, or a share of the time so far. */
const PROGRESS_GAP_SECONDS = 0.25;
const PROGRESS_GAP_SHARE = 0.02;

const memoryMb = Number(process.argv[2]);
const checker = new CheckerProcess({ memoryMb });
const reader = new CodeProcess(memoryMb);
let current: AbortController | undefined;

async function run(request: JobRequest, emit: (event: SolveEvent) => void): Promise<JobOutcome> {
  current = new AbortController();
  const { signal } = current;
  const { input, property } = request;
  let nextProgress = 0;
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') {
      const { seconds } = event.data;
      if (seconds < nextProgress) return;
      nextProgress = seconds + Math.max(PROGRESS_GAP_SECONDS, seconds * PROGRESS_GAP_SHARE);
    }
    emit(event);
  }
  const options = { ...solveOptions(request.options), checker, reader, memoryMb, signal };
  if (property === undefined) return outcomeOf(await solve(input, { ...options, onEvent }));
  return { state: 'done', verdict: await check(input, property, options) };
}

// The first problem that a process solves pays for compiling the search and z3.
await solve({ source: SAMPLE_PROBLEM }, { checker, timeoutSeconds: WARM_UP_SECONDS });
// The only notice is a cancel.
await serveRpc(run, () => current?.abort());
await Promise.all([checker.close(), reader.close()]);
