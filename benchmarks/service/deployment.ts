import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa, type ResultPromise } from 'execa';
import { CLI } from '../runner/process.js';

export interface Layout {
  readonly store: 'SQLite' | 'Redis';
  /** Jobs at once: runners of the one process, or with Redis worker processes of one runner. */
  readonly workers: number;
}

/** The settings of whoever runs the benchmark must not point it at their own service. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^TIGHTSPEC_(?!CVC5$)/.test(name)),
);

/** A service of real processes on loopback, with its own empty store. */
export class Deployment {
  /** Of the tightspec processes, the API's first. */
  readonly pids: number[] = [];
  private readonly children: ResultPromise[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'tightspec-'));

  /** Gives the API's URL. */
  async start({ store, workers }: Layout): Promise<string> {
    const serve = ['serve', '--port', '0', '--rate-limit', '1000000'];
    if (store === 'SQLite') {
      return this.tightspec([...serve, '--data', this.folder, '--concurrency', `${workers}`]);
    }
    const port = `${await freePort()}`;
    const durable = ['--appendonly', 'yes', '--appendfsync', 'always', '--dir', this.folder];
    await this.spawn(
      'redis-server',
      ['--bind', '127.0.0.1', '--port', port, ...durable],
      /Ready to/,
    );
    const redis = ['--redis', `redis://127.0.0.1:${port}`];
    const url = await this.tightspec([...serve, ...redis]);
    for (let i = 0; i < workers; i++)
      await this.tightspec(['worker', ...redis, '--concurrency', '1']);
    return url;
  }

  async stop(): Promise<void> {
    for (const child of this.children.toReversed()) {
      child.kill();
      await child;
    }
    rmSync(this.folder, { recursive: true });
  }

  private async tightspec(args: string[]): Promise<string> {
    const ready = /http:\S+(?=\n)|taking jobs/;
    const said = await this.spawn(process.execPath, [CLI, ...args, '--log-level', 'warn'], ready);
    this.pids.push(Number(this.children.at(-1)?.pid));
    return said;
  }

  /** Gives the words by which the process says that it is ready. */
  private spawn(command: string, args: string[], ready: RegExp): Promise<string> {
    const child = execa(command, args, { env: ENV, extendEnv: false, reject: false });
    this.children.push(child);
    return new Promise((resolve, reject) => {
      let said = '';
      child.stdout.on('data', (chunk) => {
        said += chunk;
        const match = ready.exec(said);
        if (match) resolve(match[0]);
      });
      child.then(({ message }) => reject(new Error(message ?? `${command} ended`)));
    });
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
