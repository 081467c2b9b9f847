import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { StorageError } from './storage.js';

/** Starts every key and channel, so that a Redis can be shared. */
export const PREFIX = 'tightspec';

const RECONNECT_MS = 250;

/** Calls fail at once during an outage, so that a request gets a 503 and nothing piles up. */
export const IMPATIENT = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 10_000,
} as const satisfies RedisOptions;

/** Calls wait out an outage, as a BullMQ worker requires. */
export const PATIENT = { maxRetriesPerRequest: null } as const satisfies RedisOptions;

/** The URL without its password. */
export function redisName(url: string): string {
  return `Redis at ${new URL(url).host}`;
}

/** Rejects if Redis cannot be used now. Once connected, the client reconnects for ever. */
export async function connect(url: string, options: typeof IMPATIENT | typeof PATIENT) {
  const redis = new Redis(url, {
    ...options,
    lazyConnect: true,
    retryStrategy: () => RECONNECT_MS,
  });
  let fault: Error | undefined;
  redis.on('error', (error) => {
    fault ??= error;
  });
  await redis.connect().catch((error) => {
    fault ??= error;
  });
  if (!fault) return redis;
  redis.disconnect();
  const cause = fault.message || (fault as NodeJS.ErrnoException).code;
  throw new StorageError(`cannot use ${redisName(url)}: ${cause}`);
}

/** One line when an outage begins and one when it ends, however many tries lie between. */
export function logOutages(redis: Redis, log: Logger): void {
  let isDown = false;
  redis.on('reconnecting', () => {
    if (!isDown) log.error('lost the connection to Redis');
    isDown = true;
  });
  redis.on('ready', () => {
    log.info('connected to Redis again');
    isDown = false;
  });
}

const SAFE_SETTINGS = {
  appendonly: 'yes',
  appendfsync: 'always',
  'maxmemory-policy': 'noeviction',
};

/** A managed Redis may not tell its settings. Then there is nothing to say. */
export async function warnOfLosses(redis: Redis, log: Logger): Promise<void> {
  for (const [name, safe] of Object.entries(SAFE_SETTINGS)) {
    const reply = await redis.config('GET', name).catch(() => []);
    const value = Object.values(reply as object).at(-1) ?? safe;
    if (value !== safe) log.warn(`Redis may lose accepted jobs: set its ${name} to ${safe}`);
  }
}
