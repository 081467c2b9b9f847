// A thread of `ProblemCheck`. It answers each request with its first fault, or with null.
import { parentPort } from 'node:worker_threads';
import { ProblemError, parseProblem } from '../../language/index.js';
import type { JobRequest } from '../jobs/job.js';

parentPort?.on('message', ({ input, property }: JobRequest) => {
  try {
    const problem = parseProblem(input);
    if (property !== undefined) problem.parseProperty(property);
    parentPort?.postMessage(null);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    parentPort?.postMessage({ code: error.code, message: error.message, place: error.place });
  }
});
