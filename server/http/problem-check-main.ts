// A thread of `ProblemCheck`. It answers each request with its first fault, or with its text.
import { parentPort } from 'node:worker_threads';
import { emit, ProblemError, parseProblem, requireForm } from '../../language/index.js';
import type { Reading, Reply } from './problem-check.js';

function replyTo({ input, options, property, form, result }: Reading): Reply {
  try {
    if (form) return { text: emit(form, input, result) };
    const problem = parseProblem(input);
    requireForm(options.emit, problem);
    if (property !== undefined) problem.parseProperty(property);
    return {};
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { fault: { code: error.code, message: error.message, place: error.place } };
  }
}

parentPort?.on('message', (request: Reading) => parentPort?.postMessage(replyTo(request)));
