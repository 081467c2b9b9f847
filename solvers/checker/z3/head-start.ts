import { availableParallelism } from 'node:os';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import type { Compiled } from '../../compiled/wasm.js';
import { readZ3 } from './instance.js';

/** Who reads z3's code. Whichever thread gets there first does. */
export const Reading = { open: 0, taken: 1, done: 2 } as const;

export interface Handover {
  readonly reading: Int32Array;
  readonly port: MessagePort;
}

const LONGEST_WAIT_MS = 10_000;

/**
 * Has another thread read z3 and compile what most jobs use, while this one samples the problem.
 * Only code passes between them, so no answer depends on how far that thread gets.
 */
export class HeadStart {
  private readonly reading = new Int32Array(new SharedArrayBuffer(4));
  private readonly channel = new MessageChannel();
  private worker?: Worker;

  /** `script` is the bundle of `warm-up.ts`. */
  constructor(script: URL) {
    if (availableParallelism() < 2) return;
    const workerData: Handover = { reading: this.reading, port: this.channel.port2 };
    try {
      this.worker = new Worker(script, { workerData, transferList: [workerData.port] });
      this.worker.on('error', () => {}).unref();
    } catch {
      // Without a thread, `code` does the reading.
    }
  }

  /** Blocks until z3 has been read. To be called once. */
  code(): Compiled {
    const { reading, channel } = this;
    if (Atomics.compareExchange(reading, 0, Reading.open, Reading.done) === Reading.taken)
      Atomics.wait(reading, 0, Reading.taken, LONGEST_WAIT_MS);
    return receiveMessageOnPort(channel.port1)?.message ?? readZ3();
  }

  /** Frees the other core, once `code` has been called. */
  stop(): void {
    this.worker?.terminate();
  }
}
