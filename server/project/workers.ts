import { setMaxListeners } from 'node:events';
import { type Asker, CodeProcess } from '../../code/reader/process.js';
import { CheckerProcess } from '../../solvers/checker-process.js';

/** One core's children. Each starts when it is first needed, and is replaced once it has grown. */
class Worker {
  readonly reader = new CodeProcess();
  private started?: CheckerProcess;

  get checker(): CheckerProcess {
    this.started ??= new CheckerProcess();
    return this.started;
  }

  async close(): Promise<void> {
    await Promise.all([this.reader.close(), this.started?.close()]);
  }
}

/** Lends warm workers, in the order of asking. */
export class Workers {
  /** Aborts at an interrupt, and once the workers are closed. */
  readonly signal: AbortSignal;
  private readonly closing = new AbortController();
  private readonly all: readonly Worker[];
  private readonly idle: Worker[];
  private readonly waiting: ((worker: Worker) => void)[] = [];

  constructor(
    readonly size: number,
    signal: AbortSignal,
  ) {
    this.signal = AbortSignal.any([signal, this.closing.signal]);
    // Each search in progress listens, here or on a service.
    setMaxListeners(0, this.signal);
    this.all = Array.from({ length: size }, () => new Worker());
    this.idle = [...this.all];
  }

  get asker(): Asker {
    return {
      ask: (name, ...args) => this.use(({ reader }) => reader.ask(this.signal, name, ...args)),
    };
  }

  async use<Done>(work: (worker: Worker) => Promise<Done>): Promise<Done> {
    const worker =
      this.idle.pop() ?? (await new Promise<Worker>((lend) => this.waiting.push(lend)));
    try {
      this.signal.throwIfAborted();
      return await work(worker);
    } finally {
      worker.reader.rest();
      const next = this.waiting.shift();
      if (next) next(worker);
      else this.idle.push(worker);
    }
  }

  /** Works on `width` items at a time, and gives the outcomes in the items' order. */
  async map<Item, Done>(
    items: readonly Item[],
    work: (item: Item) => Promise<Done>,
    width = this.size,
  ): Promise<Done[]> {
    const outcomes: Done[] = [];
    const rest = items.entries();
    const lane = async (): Promise<void> => {
      for (const [i, item] of rest) {
        outcomes[i] = await work(item);
        this.signal.throwIfAborted();
      }
    };
    await Promise.all(Array.from({ length: width }, lane));
    return outcomes;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.all.map((worker) => worker.close()));
  }
}
