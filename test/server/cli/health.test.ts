import { once } from 'node:events';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeWith, describeWithMounts, withMounts } from '../../support/needs.js';
import { nodeUnder } from '../../systems/systems.js';
import { clientOf } from '../http/client.js';
import { startRedis } from '../jobs/stores.js';
import { BIN, eventually, folderWith, MAX2 } from './command.js';
import { serve } from './service.js';

const SERVE = [BIN, 'serve', '--port', '0', '--concurrency', '1'];

const untilHealth = (api, status, cause?) =>
  eventually(async () => {
    const answer = await api.call('GET', '/healthz');
    expect(answer.status).toBe(status);
    if (cause) expect(answer.body.error.message).toMatch(cause);
  });

describeWithMounts('a service whose data and log are on a full disk', () => {
  it('is unhealthy until there is room, and still stops cleanly', async () => {
    const disk = folderWith({});
    const mount = `mount -t tmpfs -o size=2m none ${disk} && exec 2>>${disk}/log`;
    const service = nodeUnder(withMounts(mount))([...SERVE, '--data', disk]);
    const api = clientOf(/http:\S+/.exec(String((await once(service.stdout, 'data'))[0]))[0]);
    const inside = (name) => `/proc/${service.pid}/root${disk}/${name}`;
    const fill = () =>
      expect(() => writeFileSync(inside('filler'), Buffer.alloc(2 ** 21))).toThrow('ENOSPC');

    fill();
    await untilHealth(api, 503, /disk is full/);
    for (let i = 0; i < 5; i++) expect((await api.post(MAX2)).status).toBe(503);
    rmSync(inside('filler'));
    await untilHealth(api, 200);
    expect((await api.post(MAX2, '?wait=true')).body.state).toBe('done');
    expect((await api.call('GET', '/v1/jobs')).body.jobs).toHaveLength(1);
    expect(readFileSync(inside('log'), 'utf8')).toContain('job ended');

    fill();
    process.kill(service.pid, 'SIGTERM');
    expect((await service).exitCode).toBe(0);
  });
});

describeWith('redis-server', 'a service on Redis', () => {
  it('is unhealthy for as long as Redis takes no job, and says why', async () => {
    const [redis, other] = await Promise.all([startRedis(), startRedis()]);
    const { api } = await serve({ redis: redis.url, concurrency: 0 });
    for (const [cause, harm, cure] of [
      [/OOM/, 'CONFIG SET maxmemory 1', 'CONFIG SET maxmemory 0'],
      [/NOREPLICAS/, 'CONFIG SET min-replicas-to-write 1', 'CONFIG SET min-replicas-to-write 0'],
      [/READONLY/, `REPLICAOF 127.0.0.1 ${other.port}`, 'REPLICAOF NO ONE'],
    ]) {
      await redis.tell(harm);
      await untilHealth(api, 503, cause);
      expect((await api.post(MAX2)).status).toBe(503);
      await redis.tell(cure);
      await untilHealth(api, 200);
      expect((await api.post(MAX2)).status).toBe(202);
    }

    // It is the probe that gives up, and not the command, which has ten seconds.
    redis.signal('SIGSTOP');
    await untilHealth(api, 503, /has not answered in 750 ms/);
    const metrics = await (await fetch(`${api.url}/metrics`)).text();
    expect(metrics).not.toContain('tightspec_jobs{');
    await untilHealth(api, 503, /has not answered in 750 ms/);
    redis.signal('SIGCONT');
    await untilHealth(api, 200);
  });
});

describe('a service whose children cannot start', () => {
  it('is unhealthy until they can, and logs the cause', async () => {
    const folder = folderWith({
      broken: '',
      'refuse.cjs': `const isChild = /runner-main|reader/.test(process.argv[1]);
        if (isChild && require('fs').existsSync(__dirname + '/broken')) throw new Error('no way')`,
    });
    const { api, child } = await serve({}, { NODE_OPTIONS: `--require=${folder}/refuse.cjs` });
    await untilHealth(api, 503, /no runner can start/);
    await eventually(() => expect(child.output.stderr).toMatch(/a runner cannot start: .*no way/));
    expect((await api.post(MAX2, '?wait=true')).body.error.message).toMatch(/could not start/);
    const { status, body } = await api.post('export const f = () => 1', '?function=f');
    expect([status, body.error.message]).toEqual([503, expect.stringMatching(/^cannot start/)]);
    rmSync(join(folder, 'broken'));
    await untilHealth(api, 200);
  });
});

// Root is held to a file's mode once it has lost these capabilities.
const IS_ROOT = process.getuid() === 0;
const UNPRIVILEGED = ['--bounding-set', '--inh-caps'].map((set) => `${set}=-dac_override`);

describeWith(IS_ROOT ? 'setpriv' : 'node', 'a data folder without write permission', () => {
  it.each([
    ['itself', 'd', 'd'],
    ['on its database', 'd', 'd/jobs.sqlite'],
    ['on its parent', 'd/new', 'd'],
  ])('is refused if that is lacking %s', async (_, data, locked) => {
    const cwd = folderWith({ 'd/jobs.sqlite': '' });
    chmodSync(join(cwd, locked), 0o555);
    const node = nodeUnder(IS_ROOT ? ['setpriv', ...UNPRIVILEGED] : []);
    const { exitCode, stderr } = await node([...SERVE, '--data', data], { cwd });
    chmodSync(join(cwd, locked), 0o755);
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(
        `^tightspec: cannot keep .* has no permission to write to ${locked}; .*$`,
      ),
    ]);
  });
});
