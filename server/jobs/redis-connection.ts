import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { redisAddress } from './redis-address.js';
import { StorageError } from './storage.js';

/** Starts every key and channel, so that a Redis can be shared. */
export const PREFIX = 'tightspec';

const RECONNECT_MS = 250;
const SILENCE_MS = 10_000;

/** Calls fail at once during an outage, so that a request gets a 503 and nothing piles up. */
export const FAIL_FAST = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: SILENCE_MS,
  // A host that has vanished closes nothing, and its name may lead to another by now.
  socketTimeout: SILENCE_MS,
} as const satisfies RedisOptions;

/** Calls wait out an outage, as a BullMQ worker requires. */
export const WAIT_FOR_RECONNECT = { maxRetriesPerRequest: null } as const satisfies RedisOptions;

/** Redis may quote the refused command, and with it a password or a user's text. */
export function faultOf({ message, code }: NodeJS.ErrnoException): string {
  if (/^Stream isn't writeable|max retries per request/.test(message)) return 'it is not connected';
  return message.replace(/,? (with args beginning with|script: \w{40}).*/s, '') || `${code}`;
}

/** Rejects if Redis cannot be used now. Once connected, the client reconnects for ever. */
export async function connect(
  given: string,
  options: typeof FAIL_FAST | typeof WAIT_FOR_RECONNECT,
) {
  const { url, options: access, name } = redisAddress(given);
  const redis = new Redis(url, {
    ...access,
    ...options,
    lazyConnect: true,
    retryStrategy: () => RECONNECT_MS,
    // After a failover this is a replica, and the same address leads to the new primary.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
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
  throw new StorageError(`cannot use ${name}: ${faultOf(fault)}`);
}

/** A job's keys are written in one step, which a cluster allows only within one of its slots. */
export async function refuseCluster(redis: Redis): Promise<void> {
  const info = await redis.info('cluster').catch(() => '');
  if (!/^cluster_enabled:1/m.test(info)) return;
  throw new Error('it is a Redis Cluster, which is not supported; use one with cluster-enabled no');
}

/** One line when an outage begins and one when it ends, however many tries lie between. */
export function logOutages(redis: Redis, log: Logger): void {
  let isDown = false;
  redis.on('reconnecting', () => {
    if (!isDown) log.error('lost the connection to Redis');
    isDown = true;
  });
  redis.on('ready', async () => {
    const info = await redis.info('replication').catch(() => '');
    if (/^role:slave/m.test(info)) return;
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
