// A thread of `ProblemCheck`. It answers each request with its first fault, or with its text.
import { parentPort } from 'node:worker_threads';
import { CodeProcess, Interruption } from '../../code/reader/process.js';
import { dataOf, isCode, ProblemError, requireForm } from '../../language/index.js';
import { StartError, tellsOfCrash } from '../../solvers/process/ending.js';
import {
  emitted,
  operationOf,
  prepare,
  requireEachBestFits,
  requireLawsFit,
  requireVocabularyFits,
  withTranslations,
} from '../pipeline/load.js';
import type { ReadReply, ReadRequest } from './problem-check.js';

const reader = new CodeProcess(1024);

async function replyTo(request: ReadRequest): Promise<ReadReply> {
  const { input, options, property, form, result } = request;
  const { asker } = reader;
  try {
    if (form === 'functions') return { text: JSON.stringify(await asker.ask('functions', input)) };
    if (form) return { text: await emitted(form, input, asker, options.seed, result) };
    requireVocabularyFits(input);
    requireEachBestFits(input, property !== undefined);
    if (input.laws) requireLawsFit(input);
    if (input.against) await asker.ask('functions', input);
    else if (isCode(input)) await asker.ask('admit', operationOf(input, options.seed));
    else {
      requireForm(options.emit);
      if (property === undefined) await withTranslations(input, asker);
      else (await prepare(input, asker, options.seed, false)).problem.parseProperty(property);
    }
    return {};
  } catch (error) {
    if (error instanceof StartError)
      return { unstarted: { child: error.child, reason: error.reason } };
    if (error instanceof Interruption) {
      const { message } = error;
      return tellsOfCrash(message) ? { crash: message } : { fault: { code: 'limit', message } };
    }
    if (!(error instanceof ProblemError)) throw error;
    return { fault: dataOf(error) };
  } finally {
    reader.rest();
  }
}

parentPort?.on('message', async (request: ReadRequest) =>
  parentPort?.postMessage(await replyTo(request)),
);
