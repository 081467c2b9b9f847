import { once } from 'node:events';
import { get, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { eventually } from '../cli/command.js';
import { clientOf } from './client.js';
import { PROBLEM, scriptedApp } from './scripted-app.js';

const WAITING = `; wait\n${PROBLEM}`;

/** `fetch` would not send a Host of our choosing, nor leave an answer unread. */
const rawGet = async (url, headers = {}) => (await once(get(url, { headers }), 'response'))[0];
const metric = async (api, name) =>
  Number(
    new RegExp(`^${name} (.*)`, 'm').exec(await (await fetch(`${api.url}/metrics`)).text())?.[1],
  );

describe('the guards', () => {
  it('let in only its own names and its own pages', async () => {
    const api = await scriptedApp({ allowedHosts: ['specs.example:8443'] });
    for (const [host, origin, code] of [
      ['localhost:1', undefined, undefined],
      ['[::1]:1', 'http://[::1]:1', undefined],
      ['LOCALHOST:1', 'http://localhost:1', undefined],
      ['specs.example', undefined, undefined],
      ['127.0.0.1:1', 'https://specs.example:8443', undefined],
      ['other.example', undefined, 'forbidden-host'],
      ['localhost.other.example', 'http://localhost.other.example', 'forbidden-host'],
      ['localhost:1', 'http://localhost:2', 'forbidden-origin'],
      ['localhost:1', 'https://other.example', 'forbidden-origin'],
      ['localhost:1', 'null', 'forbidden-origin'],
    ]) {
      const response = await rawGet(`${api.url}/v1/jobs`, { host, ...(origin && { origin }) });
      const { error } = await json(response);
      expect([host, origin, response.statusCode, error?.code]).toEqual([
        host,
        origin,
        code ? 403 : 200,
        code,
      ]);
    }
    const foreign = clientOf(api.url, { origin: 'https://other.example' });
    expect((await foreign.post(PROBLEM)).status).toBe(403);
    expect((await api.call('GET', '/v1/jobs')).body.jobs).toEqual([]);
  });

  it('ask for the token on every route under /v1, and on no other', async () => {
    const api = await scriptedApp({ token: 'secret' });
    const { paths } = (await api.call('GET', '/openapi.json')).body;
    const guarded = Object.keys(paths).filter((path) => path.startsWith('/v1/'));
    expect(guarded).toContain('/v1/check');
    for (const path of guarded) {
      for (const method of Object.keys(paths[path])) {
        const { status, headers, body } = await api.call(method.toUpperCase(), path);
        expect([status, headers.get('www-authenticate'), body.error.code]).toEqual([
          401,
          'Bearer',
          'unauthorized',
        ]);
      }
    }
    const statusWith = async (authorization) =>
      (await clientOf(api.url, { authorization }).post(PROBLEM)).status;
    const tries = ['Bearer secret', 'bearer secret', 'Bearer secre', 'Bearer secreT', 'secret'];
    expect(await Promise.all(tries.map(statusWith))).toEqual([202, 202, 401, 401, 401]);
    expect((await api.call('GET', '/healthz')).status).toBe(200);
  });

  it('refuse a body that is too large before it is sent', async () => {
    const api = await scriptedApp();
    const headers = { 'content-length': 4 * 2 ** 20 + 1 };
    const upload = request(`${api.url}/v1/jobs`, { method: 'POST', headers });
    upload.flushHeaders();
    const [response] = await once(upload, 'response');
    expect([response.statusCode, (await json(response)).error.code]).toEqual([
      413,
      'payload-too-large',
    ]);
    upload.on('error', () => {}).destroy();
  });

  it('limit the rate of jobs and checks together, and not of reading', async () => {
    const api = await scriptedApp({ limits: { rateLimit: 2 } });
    const id = await api.submit(PROBLEM);
    await api.submit(PROBLEM);
    const { status, headers, body } = await api.check({ source: PROBLEM, property: 'true' });
    expect([status, body.error.code]).toEqual([429, 'rate-limited']);
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await api.job(id)).id).toBe(id);
  });

  it('limit the open streams, and forget a client that has gone', async () => {
    const api = await scriptedApp({ limits: { maxStreams: 1 } });
    const id = await api.submit(WAITING);
    const stream = await rawGet(`${api.url}/v1/jobs/${id}/events`);
    expect((await (await api.open(id)).json()).error.code).toBe('too-many-streams');
    expect((await api.post(PROBLEM, '?wait=true')).body.error.code).toBe('too-many-streams');
    stream.destroy();
    await eventually(async () => expect(await metric(api, 'tightspec_open_streams')).toBe(0));
    expect(await api.until(id, 'property')).toHaveLength(2);
  });

  it('read no further for a client that has stalled, and then drop it', async () => {
    const api = await scriptedApp({ heartbeatSeconds: 0.05 });
    const { id } = (await api.post(`; flood\n${PROBLEM}`, '?seed=160&wait=true')).body;
    const { storage } = api.service.store;
    const read = storage.events.bind(storage);
    let furthest = 0;
    storage.events = (job, after, limit) => {
      furthest = after + limit;
      return read(job, after, limit);
    };
    const stalled = await rawGet(`${api.url}/v1/jobs/${id}/events`);
    await eventually(async () => expect(await metric(api, 'tightspec_open_streams')).toBe(0));
    expect(furthest).toBeLessThan(160);
    stalled.destroy();
  });

  it('drop a check whose client has gone, which frees its runner', async () => {
    const api = await scriptedApp();
    const client = new AbortController();
    const check = api.check({ source: WAITING, property: 'true' }, { signal: client.signal });
    await eventually(async () =>
      expect(await metric(api, 'tightspec_jobs{state="running"}')).toBe(1),
    );
    client.abort();
    await expect(check).rejects.toThrow();
    expect((await api.post(PROBLEM, '?wait=true')).body.state).toBe('done');
    expect(await metric(api, 'tightspec_jobs_ended_total{kind="search",state="done"}')).toBe(1);
  });

  it('refuse new work while the service drains, and still show the old', async () => {
    const api = await scriptedApp();
    const id = await api.submit(WAITING);
    await api.service.drain();
    for (const { status, body } of [await api.post(PROBLEM), await api.call('GET', '/healthz')]) {
      expect([status, body.error.code]).toEqual([503, 'unavailable']);
    }
    expect((await api.job(id)).state).toBe('queued');
  });
});
