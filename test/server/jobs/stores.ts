import { once } from 'node:events';
import { createServer } from 'node:net';
import { execa } from 'execa';
import { Redis } from 'ioredis';
import { pino } from 'pino';
import { describe, onTestFinished } from 'vitest';
import { RedisStorage } from '../../../server/jobs/redis-storage.js';
import { SqliteStorage } from '../../../server/jobs/sqlite-storage.js';
import { describeWith } from '../../support/needs.js';
import { folderWith } from '../cli/command.js';

export const log = pino({ level: 'silent' });

const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always'];

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A real Redis of the test's own, which can be killed and started again on its data. */
export async function startRedis(flags = DURABLE, files = {}) {
  const cwd = folderWith(files);
  const port = await freePort();
  let child: ReturnType<typeof execa>;
  async function start() {
    const args = [...flags, '--bind', '127.0.0.1', '--port', `${port}`, '--dir', cwd];
    child = execa('redis-server', args, { reject: false });
    let said = '';
    await new Promise((resolve, reject) => {
      child.stdout.on('data', (chunk) => {
        said += chunk;
        if (said.includes('Ready to accept')) resolve(undefined);
      });
      child.then(() => reject(new Error(`Redis ended: ${said}`)));
    });
  }
  async function kill() {
    child.kill('SIGKILL');
    await child;
  }
  onTestFinished(kill);
  await start();
  const url = `redis://127.0.0.1:${port}`;
  function tell(command) {
    const client = new Redis(url);
    return client.call(...command.split(' ')).finally(() => client.disconnect());
  }
  return { url, port, start, kill, tell, signal: (name) => process.kill(child.pid, name) };
}

/** One suite on both stores. `place()` gives the settings of a new, empty one. */
export function describeStores(name, suite) {
  describe(`${name}, on SQLite`, () => suite(async () => ({ data: folderWith({}) })));
  describeWith('redis-server', `${name}, on Redis`, () =>
    suite(async () => ({ redis: (await startRedis()).url })),
  );
}

export async function openStorage({ data, redis }) {
  const storage = redis ? await RedisStorage.open(redis, log) : new SqliteStorage(data);
  onTestFinished(() => storage.close());
  return storage;
}
