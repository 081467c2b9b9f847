import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { Job, JobRequest, JobSummary, NumberedEvent } from './job.js';
import {
  connect,
  IMPATIENT,
  logOutages,
  PATIENT,
  redisName,
  warnOfLosses,
} from './redis-connection.js';
import { CHANGES_CHANNEL, DELETE, INSERT, KEYS, REPLACE, scriptKeys } from './redis-scripts.js';
import {
  type JobPage,
  pageOf,
  requireKnownSchema,
  SCHEMA_VERSION,
  type Storage,
  StorageError,
} from './storage.js';

/** Jobs in Redis, shared by any number of processes. */
export class RedisStorage implements Storage {
  readonly changes = new EventEmitter().setMaxListeners(0);

  private constructor(
    private readonly redis: Redis,
    private readonly subscriber: Redis,
  ) {
    subscriber.on('message', (_, id) => this.changes.emit(id));
  }

  static async open(url: string, log: Logger): Promise<RedisStorage> {
    const redis = await connect(url, IMPATIENT);
    try {
      await guarded(redis.setnx(KEYS.schema, SCHEMA_VERSION));
      requireKnownSchema(Number(await guarded(redis.get(KEYS.schema))), redisName(url));
      await warnOfLosses(redis, log);
      logOutages(redis, log);
      const subscriber = await connect(url, PATIENT);
      await guarded(subscriber.subscribe(CHANGES_CHANNEL));
      return new RedisStorage(redis, subscriber);
    } catch (error) {
      redis.disconnect();
      throw error;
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

/** The summary is kept apart so that a page of the list does not fetch every result. */
function recordsOf(job: Job): string[] {
  const summary: JobSummary = { id: job.id, state: job.state, createdAt: job.createdAt };
  return [JSON.stringify(job), JSON.stringify(summary)];
}

/** The cause is left out, because ioredis attaches the command to it, and so users' text. */
function guarded<T>(call: Promise<T>): Promise<T> {
  return call.catch(({ message }: Error) => {
    throw new StorageError(`Redis failed: ${message}`);
  });
}
