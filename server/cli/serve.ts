import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { availableParallelism, totalmem } from 'node:os';
import type { FastifyInstance } from 'fastify';
import { destination, pino } from 'pino';
import { cvc5Version, findCvc5 } from '../../solvers/cvc5/locate.js';
import { createApp } from '../http/app.js';
import { LocalQueue } from '../jobs/local-queue.js';
import { MemoryStore } from '../jobs/memory-store.js';
import { Runner } from '../jobs/runner.js';
import { SAMPLE_PROBLEM } from '../jobs/sample.js';
import { UsageError } from '../options.js';
import { noteMissingCvc5 } from './cvc5-note.js';
import { causeOf, Failure, interruption } from './exit.js';

export interface ServeFlags {
  readonly port: number;
  readonly host: string;
  readonly concurrency?: number;
  readonly logLevel: string;
}

/** A runner and its checker, with room to work. */
const BYTES_PER_RUNNER = 2 ** 29;
/** How long clients get to read their last events when the service stops. */
const FAREWELL_MS = 1000;

/** Serves until Ctrl-C or SIGTERM, which cancels the unfinished jobs. */
export async function serve(flags: ServeFlags): Promise<void> {
  if (flags.host.trim() === '') throw new UsageError('--host must be an address or a name');
  const cvc5Path = findCvc5();
  if (!cvc5Path) noteMissingCvc5();
  const interrupted = once(interruption(), 'abort');
  const log = pino({ level: flags.logLevel }, destination({ dest: 2, sync: true }));
  const store = new MemoryStore();
  const length = flags.concurrency ?? defaultConcurrency();
  const runners = Array.from({ length }, () => new Runner(log));
  const queue = new LocalQueue(store, runners, log);
  const cvc5 = cvc5Path ? ((await cvc5Version(cvc5Path)) ?? 'unknown') : null;
  const app = createApp({ store, queue, log, cvc5 });
  try {
    console.log(greeting(await listen(app, flags)));
    await interrupted;
  } finally {
    await queue.close();
    setTimeout(() => app.server.closeAllConnections(), FAREWELL_MS).unref();
    await app.close();
  }
}

function defaultConcurrency(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / BYTES_PER_RUNNER)));
}

/** Gives the URL at which this machine reaches the service. */
async function listen(app: FastifyInstance, { host, port }: ServeFlags): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const advice = `choose another with ${code === 'EADDRINUSE' || code === 'EACCES' ? '--port' : '--host'}`;
    throw new Failure(`cannot listen on ${host}, port ${port}: ${causeOf(error)}; ${advice}`);
  }
  const { address, family, port: bound } = app.server.address() as AddressInfo;
  if (family === 'IPv6') return `http://[${address === '::' ? '::1' : address}]:${bound}`;
  return `http://${address === '0.0.0.0' ? '127.0.0.1' : address}:${bound}`;
}

function greeting(url: string): string {
  return [
    `tightspec is listening on ${url}`,
    'Try it on the absolute value:',
    `  curl -sS '${url}/v1/jobs?wait=true' --data-binary '${SAMPLE_PROBLEM}'`,
  ].join('\n');
}
