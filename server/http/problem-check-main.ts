// The thread of `checkProblem`. It posts one message: the problem's fault, or null.
import { parentPort, workerData } from 'node:worker_threads';
import { ProblemError, parseProblem } from '../../language/index.js';

try {
  parseProblem(workerData);
  parentPort?.postMessage(null);
} catch (error) {
  if (!(error instanceof ProblemError)) throw error;
  parentPort?.postMessage({ code: error.code, message: error.message, place: error.place });
}
