import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { collect, eventsOf } from '../http/client.js';
import { describeStores, freePort } from '../jobs/stores.js';
import { eventually, MAX2, tightspec } from './command.js';
import { expectWhole, gate, resumed, serve } from './service.js';

describeStores('a service that is restarted', (place) => {
  it('finishes its jobs after kill -9, and `run --server` waits for it', async () => {
    const settings = { ...(await place()), lease: 2, port: await freePort() };
    const first = await serve(settings, gate().env);
    const command = tightspec(['run', '-', '--json', '--server', first.api.url], { input: MAX2 });
    await eventually(() => expect(command.output.stderr).toMatch(/\bo\b/));
    const [{ id: running }] = (await first.api.call('GET', '/v1/jobs')).body.jobs;
    const seen = await first.api.until(running, 'property');
    const queued = await first.api.submit(MAX2);
    await first.stop('SIGKILL');

    const { api } = await serve(settings);
    const events = await resumed(api, running, seen);
    expectWhole(events);
    expect(await api.events(running)).toEqual(events);
    expectWhole(await api.events(queued));
    const { exitCode, stdout } = await command;
    expect([exitCode, JSON.parse(stdout)]).toEqual([0, events.at(-1).data]);
  });

  it('lets a running job end at SIGTERM, and keeps the queued one', async () => {
    const settings = await place();
    const { env, open } = gate();
    const first = await serve({ ...settings, drain: 100 }, env);
    const [running, queued] = [await first.api.submit(MAX2), await first.api.submit(MAX2)];
    await first.api.until(running, 'property');
    const streams = [await first.api.open(running), await first.api.open(queued)];
    const stopped = first.stop('SIGTERM');
    await eventually(async () =>
      expect((await first.api.call('GET', '/healthz')).status).toBe(503),
    );
    open();
    expectWhole(await collect(eventsOf(streams[0])));
    expect(await collect(eventsOf(streams[1]))).toEqual([]);
    expect(await stopped).toBe(0);
    expectWhole(await (await serve(settings)).api.events(queued));
  });

  it('resumes a job that outlasted the drain', async () => {
    const settings = { ...(await place()), lease: 600 };
    const first = await serve({ ...settings, drain: 0 }, gate().env);
    const id = await first.api.submit(MAX2);
    const seen = await first.api.until(id, 'property');
    expect(await first.stop('SIGTERM')).toBe(0);
    expectWhole(await resumed((await serve(settings)).api, id, seen));
  });
});

describeWith('prlimit', 'a service that cannot write its files', () => {
  it('refuses new jobs, and finishes the running one once it can', async () => {
    const { env, open } = gate();
    const { api, child, cwd, stop } = await serve({}, env);
    const limitFiles = (bytes) => execa('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
    const id = await api.submit(MAX2);
    await api.until(id, 'property');
    await limitFiles(0);
    open();
    const { status, body } = await api.post(MAX2);
    expect([status, body.error.code]).toEqual([503, 'unavailable']);
    expect((await api.job(id)).state).toBe('running');
    expect((await api.call('GET', '/healthz')).status).toBe(503);
    await limitFiles('unlimited');
    expectWhole(await api.events(id));
    expect((await api.call('GET', '/v1/jobs')).body.jobs).toHaveLength(1);

    await limitFiles(0);
    expect(await stop('SIGTERM')).toBe(0);
    expect(child.output.stderr).toMatch(/no job is lost[^\n]*\n$/);
    expect((await (await serve({ data: join(cwd, '.tightspec') })).api.job(id)).state).toBe('done');
  });
});
