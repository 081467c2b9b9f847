import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { ProblemError, type ProblemInput, parseProblem } from '../../language/index.js';

/** The reader takes about a millisecond for each thousand characters. */
const MOST_CHARACTERS_INLINE = 20_000;

let threadIsFree: Promise<unknown> = Promise.resolve();

/** Rejects with the problem's first fault. Long ones are read in turn, off the event loop. */
export async function checkProblem(input: ProblemInput): Promise<void> {
  const texts = [input.source, ...Object.values(input.files ?? {})];
  if (texts.reduce((sum, text) => sum + text.length, 0) <= MOST_CHARACTERS_INLINE) {
    parseProblem(input);
    return;
  }
  const check = threadIsFree.then(() => checkInThread(input));
  threadIsFree = check.catch(() => {});
  await check;
}

async function checkInThread(input: ProblemInput): Promise<void> {
  const main = createRequire(import.meta.url).resolve('#problem-check');
  const [fault] = await once(new Worker(main, { workerData: input }), 'message');
  if (fault) throw new ProblemError(fault.code, fault.message, fault.place);
}
