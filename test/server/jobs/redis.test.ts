import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';
import { redisAddress } from '../../../server/jobs/redis-address.js';
import { describeWith } from '../../support/needs.js';
import { eventually, folderWith } from '../cli/command.js';
import { serve } from '../cli/service.js';
import { scriptedService } from './scripted-service.js';
import { freePort, openStorage, startRedis } from './stores.js';

const REQUEST = { input: { source: '' }, options: {} };

/** Passes each new connection on to the port that `target` then gives. */
async function proxy(create, target) {
  const server = create((near) => {
    const far = connect(target(near), '127.0.0.1');
    near.pipe(far).pipe(near);
    for (const end of [near, far]) end.on('error', () => [near.destroy(), far.destroy()]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

const untilDone = (service, id) =>
  eventually(async () => expect((await service.store.storage.get(id)).state).toBe('done'));

it.each([
  ['redis://h:1/2', undefined, undefined, 'redis://h:1/2'],
  ['redis://me:a%40b%25@h:1', 'me', 'a@b%', 'redis://h:1'],
  ['redis://:100%^=@h:1', undefined, '100%^=', 'redis://h:1'],
  ['redis://me:12/a#b?c@d:e@h:1/0', 'me', '12/a#b?c@d:e', 'redis://h:1/0'],
  ['redis://h:1?password=a@b', undefined, undefined, 'redis://h:1?password=a@b'],
  ['redis://:pw@h:1?connectionName=a@b', undefined, 'pw', 'redis://h:1?connectionName=a@b'],
])('reads %s', (given, username, password, url) => {
  expect(redisAddress(given)).toEqual({
    url,
    options: { username, password },
    name: 'Redis at h:1',
  });
});

it('names no server by an address', () => {
  expect(redisAddress('rediss://[::1]:1').options.tls).toBeUndefined();
});

describeWith('redis-server', 'Redis', () => {
  it('is refused if it is a cluster', async () => {
    const bus = `${await freePort()}`;
    const { url } = await startRedis(['--cluster-enabled', 'yes', '--cluster-port', bus]);
    await expect(openStorage({ redis: url })).rejects.toThrow(/^cannot use .* Redis Cluster/);
  });

  it('cannot bring the password into a message by quoting a command', async () => {
    const unknown = ['HELLO', 'AUTH'].flatMap((name) => ['--rename-command', name, '']);
    const { port } = await startRedis(unknown);
    await expect(openStorage({ redis: `redis://:sesame@127.0.0.1:${port}` })).rejects.toThrow(
      /unknown command .\w+.$/,
    );
  });

  it('is followed through a failover', async () => {
    const [old, next] = await Promise.all([startRedis(), startRedis()]);
    let primary = old;
    const port = await proxy(createServer, () => primary.port);
    const service = await scriptedService({ redis: `redis://127.0.0.1:${port}` });
    await untilDone(service, (await service.submit(REQUEST, 9)).id);
    primary = next;
    await old.tell(`REPLICAOF 127.0.0.1 ${next.port}`);
    await untilDone(service, (await eventually(() => service.submit(REQUEST, 9))).id);
    await eventually(async () => expect(await next.tell('PUBSUB CHANNELS')).toHaveLength(1));
  });

  it('keeps a job for another worker if no runner starts in this one', async () => {
    const { url: redis } = await startRedis();
    const broken = await scriptedService({ redis, script: 'no-such-script.js' });
    const { id } = await broken.submit(REQUEST, 9);
    await eventually(() => expect(broken.hasNoRunner).toBe(true));
    await untilDone(await scriptedService({ redis }), id);
  });

  describeWith('openssl', 'behind TLS', () => {
    it('is told the name of the server, and takes a password with a raw %', async () => {
      const cwd = folderWith({});
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes
        -keyout key -out cert -subj /CN=localhost -addext subjectAltName=DNS:localhost`;
      await execa('openssl', request.split(/\s+/), { cwd });
      const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)));
      const redis = await startRedis(['--requirepass', '100%sesame']);
      const names = new Set();
      const port = await proxy(
        (accept) => createTlsServer({ key, cert }, accept),
        ({ servername }) => names.add(servername) && redis.port,
      );
      const { api, child } = await serve(
        { redis: `rediss://:100%sesame@localhost:${port}`, 'log-level': 'debug' },
        { NODE_EXTRA_CA_CERTS: join(cwd, 'cert') },
      );
      expect((await api.call('GET', '/healthz')).status).toBe(200);
      expect([...names]).toEqual(['localhost']);
      expect(child.output.stdout + child.output.stderr).not.toContain('sesame');
    });
  });
});
