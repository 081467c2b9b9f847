import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { type EmitForm, errorFrom, isCode, type ProblemErrorData } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import { StartError } from '../../solvers/process/ending.js';
import type { JobRequest } from '../jobs/job.js';
import { HttpError } from './errors.js';

/** The reader takes about a millisecond for each thousand characters. */
const SHORT_CHARACTERS = 20_000;
/** Of the problems that wait for one thread. */
const MOST_WAITING_CHARACTERS = 32 * 2 ** 20;
const READING_SECONDS = 30;
/** The main thread's stack, so that this thread refuses the nesting that a runner would. */
const THREAD_LIMITS = { maxOldGenerationSizeMb: 512, maxYoungGenerationSizeMb: 8, stackSizeMb: 1 };

/** A problem to check, or with `form`, to write in that form. `functions` lists them as JSON. */
export type ReadRequest = JobRequest & {
  readonly form?: EmitForm | 'functions';
  readonly result?: Result;
};

export interface ReadReply {
  readonly fault?: ProblemErrorData;
  readonly unstarted?: Pick<StartError, 'child' | 'reason'>;
  /** How the process that reads code died, if the problem is not known to be the cause. */
  readonly crash?: string;
  readonly text?: string;
}

/** Reads problems off the event loop. Long ones and code have their own threads, and hold up no short one. */
export class ProblemCheck {
  private readonly short = new ReaderThread().warm();
  private readonly long = new ReaderThread();
  private readonly code = new ReaderThread();

  /** Rejects with the first fault of the problem or the property. Gives the text of a `form`. */
  check(request: ReadRequest): Promise<string | undefined> {
    const { input, property = '' } = request;
    const texts = [input.source, property, ...Object.entries(input.files ?? {}).flat()];
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    const own = length <= SHORT_CHARACTERS ? this.short : this.long;
    return (isCode(input) ? this.code : own).check(request, length);
  }

  async close(): Promise<void> {
    await Promise.all([this.short.stop(), this.long.stop(), this.code.stop()]);
  }
}

/** One thread, which takes problems in turn and is replaced if one overwhelms it. */
export class ReaderThread {
  private thread?: Worker;
  private isFree: Promise<unknown> = Promise.resolve();
  private waitingCharacters = 0;

  warm(): this {
    this.started();
    return this;
  }

  /** Rejects with the first fault. Gives the text that the request asks for, if it does. */
  async check(request: ReadRequest, length: number): Promise<string | undefined> {
    if (this.waitingCharacters > MOST_WAITING_CHARACTERS) {
      throw new HttpError('queue-full', 'too many problems are waiting to be read; try again');
    }
    this.waitingCharacters += length;
    const reading = this.isFree.then(() => this.read(request));
    this.isFree = reading.catch(() => {});
    const { fault, unstarted, crash, text } = await reading.finally(() => {
      this.waitingCharacters -= length;
    });
    if (unstarted) throw new StartError(unstarted.child, unstarted.reason);
    if (crash) throw new HttpError('internal', crash);
    if (fault) throw errorFrom(fault);
    return text;
  }

  async stop(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.terminate();
  }

  private async read(request: ReadRequest): Promise<ReadReply> {
    const thread = this.started();
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), READING_SECONDS * 1000).unref();
    thread.postMessage(request);
    try {
      return (await once(thread, 'message', { signal: deadline.signal }))[0];
    } catch (error) {
      await this.stop();
      const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
      if (!isTooLarge && !deadline.signal.aborted) throw error;
      const message = 'reading the problem takes too much time or memory';
      return { fault: { code: 'limit', message } };
    } finally {
      clearTimeout(timer);
    }
  }

  private started(): Worker {
    if (this.thread) return this.thread;
    const main = createRequire(import.meta.url).resolve('#problem-check');
    const thread = new Worker(main, { resourceLimits: THREAD_LIMITS });
    this.thread = thread;
    return thread.on('error', () => this.thread === thread && this.stop());
  }
}
