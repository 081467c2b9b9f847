import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { Job, JobRequest, JobSummary, NumberedEvent } from './job.js';
import { redisAddress } from './redis-address.js';
import {
  connect,
  FAIL_FAST,
  faultOf,
  logOutages,
  refuseCluster,
  WAIT_FOR_RECONNECT,
  warnOfLosses,
} from './redis-connection.js';
import {
  CHANGES_CHANNEL,
  DELETE,
  INSERT,
  KEYS,
  PROBE,
  REPLACE,
  scriptKeys,
} from './redis-scripts.js';
import {
  type JobPage,
  pageOf,
  requireKnownSchema,
  SCHEMA_VERSION,
  type Storage,
  StorageError,
} from './storage.js';

/** Redis counts a command against `maxmemory`, so a bare probe would fit where a job does not. */
const PROBE_PADDING = ' '.repeat(32 * 1024);

/** Jobs in Redis, shared by any number of processes. */
export class RedisStorage implements Storage {
  readonly changes = new EventEmitter().setMaxListeners(0);

  private constructor(
    private readonly redis: Redis,
    private readonly subscriber: Redis,
  ) {
    subscriber.on('message', (_, id) => this.changes.emit(id));
    // It never writes, so after a failover nothing else would tell it to leave the old primary.
    redis.on('ready', () => subscriber.status === 'ready' && subscriber.disconnect(true));
  }

  static async open(url: string, log: Logger): Promise<RedisStorage> {
    const { name } = redisAddress(url);
    const redis = await connect(url, FAIL_FAST);
    let subscriber: Redis | undefined;
    try {
      await refuseCluster(redis);
      await redis.setnx(KEYS.schema, SCHEMA_VERSION);
      requireKnownSchema(Number(await redis.get(KEYS.schema)), name);
      await probe(redis);
      await warnOfLosses(redis, log);
      logOutages(redis, log);
      subscriber = await connect(url, WAIT_FOR_RECONNECT);
      await subscriber.subscribe(CHANGES_CHANNEL);
      return new RedisStorage(redis, subscriber);
    } catch (error) {
      redis.disconnect();
      subscriber?.disconnect();
      if (error instanceof StorageError) throw error;
      throw new StorageError(`cannot use ${name}: ${faultOf(error as Error)}`);
    }
  }

  insert(job: Job, request: JobRequest, maxQueued: number): Promise<boolean> {
    const rest = [JSON.stringify(request), job.revision, job.kind, maxQueued];
    return this.write(INSERT, job.id, [...recordsOf(job), ...rest]);
  }

  replace(job: Job, event?: NumberedEvent): Promise<boolean> {
    const endedAt = job.endedAt ? Date.parse(job.endedAt) : '';
    const rest = [job.revision, job.state, endedAt, event ? JSON.stringify(event) : ''];
    return this.write(REPLACE, job.id, [...recordsOf(job), ...rest]);
  }

  async delete(id: string): Promise<void> {
    await this.write(DELETE, id, []);
  }

  get(id: string): Promise<Job | undefined> {
    return this.field(id, 'job');
  }

  request(id: string): Promise<JobRequest | undefined> {
    return this.field(id, 'request');
  }

  async events(id: string, after: number, limit: number): Promise<NumberedEvent[]> {
    const texts = await guarded(this.redis.lrange(KEYS.events(id), after, after + limit - 1));
    return texts.map((text) => JSON.parse(text));
  }

  async list(limit: number, cursor = Number.MAX_SAFE_INTEGER): Promise<JobPage> {
    const ids = await guarded(
      this.redis.zrevrangebyscore(KEYS.listed, `(${cursor}`, '-inf', 'LIMIT', 0, limit + 1),
    );
    const rows = await guarded(
      Promise.all(ids.map((id) => this.redis.hmget(KEYS.job(id), 'position', 'summary'))),
    );
    // A job was deleted between the two reads, and a short page would look like the last.
    if (rows.some(([position]) => position === null)) return this.list(limit, cursor);
    const entries = rows.map(([position, summary]) => ({
      position: Number(position),
      job: JSON.parse(String(summary)),
    }));
    return pageOf(entries, limit);
  }

  async unfinished(): Promise<string[]> {
    const sets = [KEYS.running, KEYS.queued].map((key) => this.redis.zrangebyscore(key, 0, '+inf'));
    return (await guarded(Promise.all(sets))).flat();
  }

  endedBefore(time: number, limit: number): Promise<string[]> {
    return guarded(this.redis.zrangebyscore(KEYS.ended, '-inf', `(${time}`, 'LIMIT', 0, limit));
  }

  async counts() {
    const sizes = [KEYS.queued, KEYS.running].map((key) => this.redis.zcard(key));
    const [queued, running] = await guarded(Promise.all(sizes));
    return { queued, running };
  }

  async probe(): Promise<void> {
    await guarded(probe(this.redis));
  }

  async close(): Promise<void> {
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  private async field<T>(id: string, name: string): Promise<T | undefined> {
    const text = await guarded(this.redis.hget(KEYS.job(id), name));
    return text === null ? undefined : JSON.parse(text);
  }

  private async write(script: string, id: string, values: (string | number)[]): Promise<boolean> {
    const keys = scriptKeys(id);
    return (await guarded(this.redis.eval(script, keys.length, ...keys, id, ...values))) === 1;
  }
}

function probe(redis: Redis): Promise<unknown> {
  const keys = scriptKeys('probe');
  return redis.eval(PROBE, keys.length, ...keys, PROBE_PADDING);
}

/** The summary is kept apart so that a page of the list does not fetch every result. */
function recordsOf(job: Job): string[] {
  const summary: JobSummary = { id: job.id, state: job.state, createdAt: job.createdAt };
  return [JSON.stringify(job), JSON.stringify(summary)];
}

/** The cause is left out, because ioredis attaches the command to it, and so users' text. */
function guarded<T>(call: Promise<T>): Promise<T> {
  return call.catch((error) => {
    throw new StorageError(`Redis failed: ${faultOf(error)}`);
  });
}
