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
/** Of the problems that wait for one pool. */
const MOST_WAITING_CHARACTERS = 32 * 2 ** 20;
const READING_SECONDS = 30;
/** The length of code does not tell how long its types take, so one slow file must not hold up the rest. */
const CODE_THREADS = 3;
const PATIENCE_MS = 300;
const WARM_UP: ReadRequest = {
  input: { source: 'export const f = (n: number) => n;', language: 'typescript' },
  options: {},
};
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
  private readonly short = new ReaderPool().warm();
  private readonly long = new ReaderPool();
  private readonly code = new ReaderPool(CODE_THREADS);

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

/** Takes problems in turn. If one is kept waiting, another thread starts, up to `mostThreads`. */
export class ReaderPool {
  private readonly all = [new ReaderThread()];
  private readonly idle = [...this.all];
  private readonly waiting: ((thread: ReaderThread) => void)[] = [];
  private waitingCharacters = 0;
  private isGrowing = false;

  constructor(private mostThreads = 1) {}

  warm(): this {
    this.all[0].started();
    return this;
  }

  /** Rejects with the first fault. Gives the text that the request asks for, if it does. */
  async check(request: ReadRequest, length: number): Promise<string | undefined> {
    if (this.waitingCharacters > MOST_WAITING_CHARACTERS) {
      throw new HttpError('queue-full', 'too many problems are waiting to be read; try again');
    }
    this.waitingCharacters += length;
    const thread = this.idle.pop() ?? (await this.nextFree());
    const { fault, unstarted, crash, text } = await thread.read(request).finally(() => {
      this.waitingCharacters -= length;
      this.release(thread);
    });
    if (unstarted) throw new StartError(unstarted.child, unstarted.reason);
    if (crash) throw new HttpError('internal', crash);
    if (fault) throw errorFrom(fault);
    return text;
  }

  async stop(): Promise<void> {
    this.mostThreads = 0;
    await Promise.all(this.all.map((thread) => thread.stop()));
  }

  private nextFree(): Promise<ReaderThread> {
    const timer = setInterval(() => this.grow(), PATIENCE_MS).unref();
    const lent = new Promise<ReaderThread>((lend) => this.waiting.push(lend));
    return lent.finally(() => clearInterval(timer));
  }

  /** A new thread is lent only once it is warm, since a busy one may be free sooner. */
  private async grow(): Promise<void> {
    if (this.isGrowing || this.all.length >= this.mostThreads) return;
    this.isGrowing = true;
    const thread = new ReaderThread();
    this.all.push(thread);
    await thread.read(WARM_UP).catch(() => {});
    this.isGrowing = false;
    this.release(thread);
  }

  private release(thread: ReaderThread): void {
    const next = this.waiting.shift();
    if (next) next(thread);
    else this.idle.push(thread);
  }
}

/** One thread, which is replaced if a problem overwhelms it. */
class ReaderThread {
  private thread?: Worker;

  async stop(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.terminate();
  }

  async read(request: ReadRequest): Promise<ReadReply> {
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

  started(): Worker {
    if (this.thread) return this.thread;
    const main = createRequire(import.meta.url).resolve('#problem-check');
    const thread = new Worker(main, { resourceLimits: THREAD_LIMITS });
    this.thread = thread;
    return thread.on('error', () => this.thread === thread && this.stop());
  }
}
