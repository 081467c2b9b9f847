import { expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { collect, eventsOf } from '../http/client.js';
import { openStorage, startRedis } from '../jobs/stores.js';
import { eventually, MAX2, tightspec } from './command.js';
import { expectWhole, gate, serve, worker } from './service.js';

/** An API process that runs nothing, and a worker that stands still in the middle of a job. */
async function midJob(lease) {
  const redis = await startRedis();
  const settings = { redis: redis.url, lease };
  const { env, open } = gate();
  const [{ api }, first] = await Promise.all([
    serve({ ...settings, concurrency: 0 }),
    worker(settings, env),
  ]);
  const id = await api.submit(MAX2);
  const stream = collect(eventsOf(await api.open(id)));
  await api.until(id, 'property');
  return { redis, settings, open, api, first, id, stream };
}

describeWith('redis-server', 'tightspec worker', () => {
  it("finishes a killed worker's job, for the clients of any API process", async () => {
    const { settings, first, id, stream } = await midJob(2);
    await first.stop('SIGKILL');
    const [other] = await Promise.all([serve({ ...settings, concurrency: 0 }), worker(settings)]);
    expectWhole(await stream);
    expect(await other.api.events(id)).toEqual(await stream);
  });

  it('adds nothing to a job that was taken from it while it was frozen', async () => {
    const { settings, open, api, first, id, stream } = await midJob(2);
    first.child.kill('SIGSTOP');
    open();
    const slow = gate();
    const second = await worker({ ...settings, lease: 12 }, slow.env);
    const storage = await openStorage(settings);
    await eventually(async () => expect((await storage.get(id)).attempts).toBeGreaterThan(1));
    // Both now believe that they run the job, and the first has all its events ready to write.
    first.child.kill('SIGCONT');
    const next = await api.post(MAX2, '?wait=true');
    expect([next.body.state, (await api.job(id)).state]).toEqual(['done', 'running']);
    slow.open();
    expectWhole(await stream);
    expect(await second.stop('SIGTERM')).toBe(0);
  });

  it('loses no accepted job when Redis is killed, and says 503 meanwhile', async () => {
    const { redis, open, api, stream } = await midJob(4);
    const queued = await api.submit(MAX2);
    await redis.kill();
    open();
    for (const { status, body } of [await api.post(MAX2), await api.call('GET', '/healthz')]) {
      expect([status, body.error.code]).toEqual([503, 'unavailable']);
    }
    await redis.start();
    expectWhole(await stream);
    expectWhole(await api.events(queued));
    expect((await api.call('GET', '/v1/jobs')).body.jobs).toHaveLength(2);
  });

  it('heeds a cancel from another process, and stops at SIGTERM though Redis is down', async () => {
    const { redis, open, api, first, id } = await midJob(60);
    const { body } = await api.call('POST', `/v1/jobs/${id}/cancel`);
    expect(body).toMatchObject({ state: 'cancelled', result: { properties: [{ best: true }] } });
    open();
    expect((await api.check({ source: MAX2, property: '(<= x1 o)' })).body.verdict).toBe('proved');
    await redis.kill();
    expect(await first.stop('SIGTERM')).toBe(0);
  });

  it('warns of a Redis that forgets, and says why it cannot use one, without the password', async () => {
    const redis = await startRedis(['--requirepass', 'sesame']);
    const url = (password) => `redis://:${password}@127.0.0.1:${redis.port}`;
    const { child } = await serve({ redis: url('sesame'), concurrency: 0 });
    await eventually(() => expect(child.output.stderr).toContain('set its appendonly to yes'));
    const wrong = await tightspec(['worker', '--redis', url('sesame-2')]);
    await redis.kill();
    const absent = await tightspec(['worker', '--redis', url('sesame')]);
    expect([wrong.exitCode, absent.exitCode]).toEqual([1, 1]);
    expect(wrong.stderr).toMatch(/^tightspec: cannot use Redis at 127.* WRONGPASS/m);
    expect(absent.stderr).toMatch(/^tightspec: cannot use Redis at 127.*ECONNREFUSED.*$/);
    expect(child.output.stderr + wrong.stderr + absent.stderr).not.toContain('sesame');
  });
});
