import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { availableParallelism, totalmem } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import type { FastifyInstance } from 'fastify';
import { destination, type Logger, pino } from 'pino';
import { cvc5Version, findCvc5 } from '../../solvers/cvc5/locate.js';
import { causeOf } from '../../solvers/process/cause.js';
import { StartError } from '../../solvers/process/ending.js';
import type { BaseOptions } from '../http/api.js';
import { createApp, createStatusApp } from '../http/app.js';
import { SAMPLE_PROBLEM } from '../jobs/sample.js';
import { JobService, type ServiceSettings } from '../jobs/service.js';
import { StorageError } from '../jobs/storage.js';
import { EnvironmentError, UsageError } from '../options.js';
import { noteMissingCvc5 } from './cvc5-note.js';
import { interruption } from './exit.js';
import type { ProcessFlags, ServeFlags, WorkerFlags } from './flags.js';

/** A runner and its checker, with room to work. */
const BYTES_PER_RUNNER = 2 ** 29;
/** How long clients get to read their last events when the service stops. */
const LAST_EVENTS_MS = 1000;
/** How much of the log is kept while it cannot be written. */
const LOG_BACKLOG_BYTES = 2 ** 20;

/** What a process shows to the world: a port, if it has one, and its first words. */
interface Front {
  readonly port?: number;
  readonly portFlag: string;
  create(options: BaseOptions): FastifyInstance;
  greeting(url?: string): string;
}

export function serve(flags: ServeFlags): Promise<void> {
  const token = readToken();
  const concurrency = flags.concurrency ?? (flags.redis ? 0 : defaultConcurrency());
  if (concurrency === 0 && !flags.redis) {
    throw new UsageError('with --concurrency 0 only workers run jobs, and they need --redis');
  }
  const authorization = token ? ` -H "Authorization: Bearer $TIGHTSPEC_TOKEN"` : '';
  return runUntilStopped(
    { ...flags, concurrency },
    {
      port: flags.port,
      portFlag: '--port',
      create: (options) => createApp({ ...options, limits: flags, token }),
      greeting: (url) =>
        [
          `tightspec is listening on ${url}`,
          ...(concurrency === 0
            ? ['Its jobs wait for `tightspec worker` with the same --redis.']
            : []),
          'Try it on the absolute value:',
          `  curl -sS '${url}/v1/jobs?wait=true'${authorization} --data-binary '${SAMPLE_PROBLEM}'`,
        ].join('\n'),
    },
  );
}

export function work(flags: WorkerFlags): Promise<void> {
  if (!flags.redis) throw new UsageError('a worker needs --redis URL, or TIGHTSPEC_REDIS');
  const concurrency = flags.concurrency ?? defaultConcurrency();
  return runUntilStopped(
    { ...flags, concurrency, data: '' },
    {
      port: flags.healthPort,
      portFlag: '--health-port',
      create: createStatusApp,
      greeting: (url) =>
        `tightspec is taking jobs${url ? `; its health is at ${url}/healthz` : ''}`,
    },
  );
}

/** Ctrl-C or SIGTERM drains the process. */
async function runUntilStopped(flags: ProcessFlags & ServiceSettings, front: Front): Promise<void> {
  // V8 would let garbage pile up to four times the live heap, which looks like a leak.
  setFlagsFromString('--heap-growing-percent=50');
  const cvc5Path = findCvc5();
  if (!cvc5Path) noteMissingCvc5();
  const interrupted = once(interruption(), 'abort');
  const log = openLog(flags.logLevel);
  // No solver needs the secrets.
  delete process.env.TIGHTSPEC_TOKEN;
  delete process.env.TIGHTSPEC_REDIS;
  const cvc5 = cvc5Path ? await tryCvc5(cvc5Path, log) : null;
  // Every thread and runner inherits it, so it holds for the jobs that were stored before, too.
  if (!flags.run) process.env.TIGHTSPEC_NO_RUN = 'true';
  const service = await JobService.open(flags, log).catch((error) => {
    throw error instanceof StorageError ? new EnvironmentError(error.message) : error;
  });
  // With its port, or the pages of another server on this host would be let in.
  const allowedHosts = [`${flags.host}:${front.port ?? 0}`, ...flags.allowHost];
  const app = front.create({ service, log, cvc5, allowedHosts });
  try {
    const url = front.port === undefined ? undefined : await listen(app, flags.host, front);
    await service.start();
    console.log(front.greeting(url));
    await interrupted;
    log.info('draining');
  } finally {
    await service.drain();
    setTimeout(() => app.server.closeAllConnections(), LAST_EVENTS_MS).unref();
    await app.close();
    await service.close();
    // BullMQ would wait for ever for a Redis that is down.
    setTimeout(() => process.exit(), LAST_EVENTS_MS).unref();
  }
}

/** The log may be on the disk that is full, which is no reason to stop. */
function openLog(level: string): Logger {
  const stream = destination({ dest: 2, sync: true, maxLength: LOG_BACKLOG_BYTES });
  // With a full backlog it drops each line without another try, so an empty write makes one.
  stream.on('error', () => {}).on('drop', (line) => line !== '' && stream.write(''));
  return pino({ level }, stream);
}

/** Its version. One that cannot start counts as none. */
async function tryCvc5(path: string, log: Logger): Promise<string | null> {
  try {
    return (await cvc5Version(path)) ?? 'unknown';
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    log.warn(`running without cvc5: ${error.message}`);
    return null;
  }
}

/** It has no flag, since any user can read a command line. */
function readToken(): string | undefined {
  const given = process.env.TIGHTSPEC_TOKEN;
  if (!given) return undefined;
  if (/^[ -~]+$/.test(given.trim())) return given.trim();
  throw new UsageError('TIGHTSPEC_TOKEN must be printable ASCII, and not blank');
}

function defaultConcurrency(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / BYTES_PER_RUNNER)));
}

/** Gives the URL at which this machine reaches the service. */
async function listen(
  app: FastifyInstance,
  host: string,
  { port, portFlag }: Front,
): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const advice = `choose another with ${code === 'EADDRINUSE' || code === 'EACCES' ? portFlag : '--host'}`;
    throw new EnvironmentError(
      `cannot listen on ${host}, port ${port}: ${causeOf(error)}; ${advice}`,
    );
  }
  const { address, family, port: bound } = app.server.address() as AddressInfo;
  if (family === 'IPv6') return `http://[${address === '::' ? '::1' : address}]:${bound}`;
  return `http://${address === '0.0.0.0' ? '127.0.0.1' : address}:${bound}`;
}
