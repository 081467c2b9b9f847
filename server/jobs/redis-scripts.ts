// The writes of `RedisStorage`, each of which Redis runs as one step.
import { PREFIX } from './redis-connection.js';

export const CHANGES_CHANNEL = `${PREFIX}:changes`;

export const KEYS = {
  schema: `${PREFIX}:schema`,
  /** A hash of `job`, `summary`, `request`, `revision` and `position`. */
  job: (id: string) => `${PREFIX}:job:${id}`,
  /** A list, in which event `n` has the index `n − 1`. */
  events: (id: string) => `${PREFIX}:events:${id}`,
  /** Counts the jobs that were ever made. */
  position: `${PREFIX}:position`,
  // Sorted sets of ids: the last by the time of the end, the others by position.
  listed: `${PREFIX}:listed`,
  queued: `${PREFIX}:queued`,
  running: `${PREFIX}:running`,
  ended: `${PREFIX}:ended`,
};

/** The keys that every script gets, in the order of `NAMES`. The first argument is the id. */
export function scriptKeys(id: string): string[] {
  const { position, listed, queued, running, ended } = KEYS;
  return [KEYS.job(id), KEYS.events(id), position, listed, queued, running, ended];
}

const NAMES = 'local job, events, counter, listed, queued, running, ended = unpack(KEYS)';

export const INSERT = `${NAMES}
local id, record, summary, request, revision, kind, maxQueued = unpack(ARGV)
if redis.call('EXISTS', job) == 1 then return 1 end
if redis.call('ZCARD', queued) >= tonumber(maxQueued) then return 0 end
local position = redis.call('INCR', counter)
redis.call('HSET', job, 'job', record, 'summary', summary, 'request', request,
  'revision', revision, 'position', position)
redis.call('ZADD', queued, position, id)
if kind == 'search' then redis.call('ZADD', listed, position, id) end
return 1`;

/** Changes nothing, and is refused whenever the first write of `INSERT` would be. */
export const PROBE = `${NAMES}
return redis.call('INCRBY', counter, 0)`;

export const REPLACE = `${NAMES}
local id, record, summary, revision, state, endedAt, event = unpack(ARGV)
if tonumber(redis.call('HGET', job, 'revision')) ~= revision - 1 then return 0 end
redis.call('HSET', job, 'job', record, 'summary', summary, 'revision', revision)
if event ~= '' then redis.call('RPUSH', events, event) end
redis.call('ZREM', queued, id)
redis.call('ZREM', running, id)
if endedAt ~= '' then
  redis.call('ZADD', ended, endedAt, id)
else
  redis.call('ZADD', state == 'queued' and queued or running, redis.call('HGET', job, 'position'), id)
end
redis.call('PUBLISH', '${CHANGES_CHANNEL}', id)
return 1`;

export const DELETE = `${NAMES}
local id = ARGV[1]
if redis.call('DEL', job, events) == 0 then return 0 end
for _, set in ipairs({ listed, queued, running, ended }) do redis.call('ZREM', set, id) end
redis.call('PUBLISH', '${CHANGES_CHANNEL}', id)
return 1`;
