import { Worker as Consumer, type Job as Delivery, Queue, WaitingError } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { JobQueue } from './queue.js';
import { connect, FAIL_FAST, faultOf, PREFIX, WAIT_FOR_RECONNECT } from './redis-connection.js';
import { StorageError } from './storage.js';
import type { Worker } from './worker.js';

const NAME = 'deliveries';
/** A delivery is only an id. Removing it lets the same id be added again if the job is stranded. */
const DELIVERY = { removeOnComplete: true, removeOnFail: true };

export interface RedisQueueOptions {
  /** Takes jobs from the queue, unless its concurrency is 0. */
  readonly worker: Worker;
  /** How long a worker may be silent before its jobs go to another. */
  readonly leaseSeconds: number;
  readonly log: Logger;
}

/** Feeds the workers of any number of processes, through BullMQ. */
export class RedisQueue implements JobQueue {
  private constructor(
    private readonly queue: Queue,
    private readonly consumer: Consumer | undefined,
    private readonly connections: readonly Redis[],
  ) {}

  static async open(url: string, options: RedisQueueOptions): Promise<RedisQueue> {
    const connection = await connect(url, FAIL_FAST);
    const queue = new Queue(NAME, {
      connection,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
    });
    // The storage logs each outage once.
    queue.on('error', (error) => options.log.debug(`BullMQ: ${faultOf(error)}`));
    try {
      await queue.waitUntilReady();
      if (options.worker.concurrency === 0) return new RedisQueue(queue, undefined, [connection]);
      const blocking = await connect(url, WAIT_FOR_RECONNECT);
      return new RedisQueue(queue, consume(blocking, options), [connection, blocking]);
    } catch (error) {
      connection.disconnect();
      if (error instanceof StorageError) throw error;
      throw new StorageError(`cannot keep a queue in Redis: ${faultOf(error as Error)}`);
    }
  }

  start(): void {
    this.consumer?.run().catch((error) => this.consumer?.emit('error', error));
  }

  async add(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.queue.addBulk(
      ids.map((jobId) => ({ name: 'job', data: {}, opts: { ...DELIVERY, jobId } })),
    );
  }

  async remove(id: string): Promise<void> {
    await this.queue.remove(id);
  }

  async close(): Promise<void> {
    await this.consumer?.close();
    await this.queue.close();
    for (const connection of this.connections) connection.disconnect();
  }
}

function consume(connection: Redis, { worker, leaseSeconds, log }: RedisQueueOptions): Consumer {
  async function deliver(delivery: Delivery, token?: string): Promise<void> {
    if ((await worker.run(String(delivery.id), { isShared: true })) === 'over') return;
    await delivery.moveToWait(token);
    throw new WaitingError();
  }
  const consumer = new Consumer(NAME, deliver, {
    connection,
    prefix: PREFIX,
    autorun: false,
    concurrency: worker.concurrency,
    lockDuration: leaseSeconds * 1000,
    stalledInterval: leaseSeconds * 250,
    runRetryDelay: 1000,
    // The store counts attempts, because giving up has to be written there.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  });
  return consumer.on('error', (error) => log.debug(`BullMQ: ${faultOf(error)}`));
}
