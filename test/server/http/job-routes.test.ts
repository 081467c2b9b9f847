import { expect, it } from 'vitest';
import { describeStores } from '../jobs/stores.js';
import { collect, eventsOf } from './client.js';
import { PROBLEM, scriptedApp } from './scripted-app.js';

const WAITING = `; wait\n${PROBLEM}`;
const outline = (events) => events.map(({ id, type }) => `${id} ${type}`);

describeStores('a job over HTTP', (place) => {
  it('is accepted, streamed and then shown at its location', async () => {
    const api = await scriptedApp(await place());
    const { status, headers, body } = await api.post(PROBLEM);
    expect([status, body]).toEqual([202, { id: expect.any(String), state: 'queued' }]);
    const events = await api.events(body.id);
    expect(outline(events)).toEqual(['1 progress', '2 property', '3 done']);
    const job = await api.call('GET', headers.get('location'));
    expect(job.body).toMatchObject({ id: body.id, state: 'done', result: events[2].data });
  });

  it('replays from the start or after Last-Event-ID, and then answers 204', async () => {
    const api = await scriptedApp(await place());
    const id = await api.submit(PROBLEM);
    const events = await api.events(id);
    expect(await api.events(id)).toEqual(events);
    expect(await api.events(id, { 'last-event-id': '1' })).toEqual(events.slice(1));
    expect((await api.open(id, { 'last-event-id': '3' })).status).toBe(204);
    expect((await api.open(id, { 'last-event-id': 'x' })).status).toBe(400);
  });

  it('outlives a client, which resumes where it left off', async () => {
    const api = await scriptedApp(await place());
    const id = await api.submit(WAITING);
    await api.until(id, 'property');
    const resumed = await api.open(id, { 'last-event-id': '2' });
    const { body } = await api.call('POST', `/v1/jobs/${id}/cancel`);
    expect(body).toMatchObject({ state: 'cancelled', result: { properties: [{ best: true }] } });
    expect(await collect(eventsOf(resumed))).toEqual([{ id: 3, type: 'done', data: body.result }]);
    expect((await api.call('POST', `/v1/jobs/${id}/cancel`)).body).toEqual(body);
  });

  it('sends heartbeats while it is queued', async () => {
    const api = await scriptedApp({ ...(await place()), heartbeatSeconds: 0.01 });
    await api.submit(WAITING);
    const response = await api.open(await api.submit(PROBLEM));
    expect(response.headers.get('content-type')).toMatch(/^text\/event-stream/);
    expect(response.headers.get('x-accel-buffering')).toBe('no');
    const types = [];
    for await (const { type } of eventsOf(response)) if (types.push(type) === 3) break;
    expect(types).toEqual(['heartbeat', 'heartbeat', 'heartbeat']);
  });

  it('ends with `failed` when its runner crashes', async () => {
    const api = await scriptedApp(await place());
    const id = await api.submit(`; crash\n${PROBLEM}`);
    const events = await api.events(id);
    expect(outline(events)).toEqual(['1 progress', '2 property', '3 failed']);
    expect((await api.call('GET', `/v1/jobs/${id}`)).body).toMatchObject({
      state: 'failed',
      error: events[2].data,
      result: { status: 'partial', properties: [events[1].data] },
    });
  });

  it('is stopped and forgotten by DELETE', async () => {
    const api = await scriptedApp(await place());
    const id = await api.submit(WAITING);
    const stream = await api.open(id);
    expect((await api.call('DELETE', `/v1/jobs/${id}`)).status).toBe(204);
    await collect(eventsOf(stream));
    expect((await api.call('GET', `/v1/jobs/${id}`)).status).toBe(404);
    expect((await api.post(PROBLEM, '?wait=true')).body.state).toBe('done');
  });

  it('gives back what it was given, as a body that can be posted again', async () => {
    const api = await scriptedApp(await place());
    const given = {
      source: `; é\u2028😀\n${PROBLEM}`,
      files: { a: '\0' },
      options: { seed: 3, timeout: 9 },
    };
    const { body } = await api.call(
      'GET',
      `/v1/jobs/${await api.submit(JSON.stringify(given))}/source`,
    );
    expect(body).toEqual(given);
  });

  it('is refused with Retry-After while the queue is full, as a check is', async () => {
    const api = await scriptedApp({ ...(await place()), limits: { maxQueued: 2 } });
    await api.until(await api.submit(WAITING), 'property');
    const answers = await Promise.all(Array.from({ length: 6 }, () => api.post(PROBLEM)));
    expect(answers.map(({ status }) => status).sort()).toEqual([202, 202, 429, 429, 429, 429]);
    const { headers, body } = await api.check({ source: PROBLEM, property: 'true' });
    expect([headers.get('retry-after'), body.error.code]).toEqual(['1', 'queue-full']);
    await api.call('POST', `/v1/jobs/${answers.find(({ body }) => body.id).body.id}/cancel`);
    expect((await api.post(PROBLEM)).status).toBe(202);
  });

  it('is listed, newest first, in pages', async () => {
    const api = await scriptedApp(await place());
    const ids = [];
    for (let i = 0; i < 3; i++) ids.unshift(await api.submit(PROBLEM));
    const first = (await api.call('GET', '/v1/jobs?limit=2')).body;
    const second = (await api.call('GET', `/v1/jobs?limit=2&cursor=${first.next}`)).body;
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(second.next).toBeNull();
  });
});

it('answers every mistake in one shape', async () => {
  const api = await scriptedApp();
  for (const [method, path, status, code] of [
    ['GET', '/v1/jobs/x', 404, 'not-found'],
    ['GET', '/v1/jobs/x/events', 404, 'not-found'],
    ['POST', '/v1/jobs/x/cancel', 404, 'not-found'],
    ['DELETE', '/v1/jobs/error', 404, 'not-found'],
    ['GET', '/v1/jobs/%00/source', 404, 'not-found'],
    ['GET', '/v2', 404, 'not-found'],
    ['GET', '/v1/jobs/%zz', 400, 'bad-request'],
    ['GET', '/v1/jobs?limit=0', 400, 'bad-request'],
    ['GET', '/v1/jobs?cursor=x', 400, 'bad-request'],
  ]) {
    const answer = await api.call(method, path);
    const error = { code, message: expect.any(String) };
    expect([path, answer.status, answer.body]).toEqual([path, status, { error }]);
  }
});

it('tells its health and its solvers', async () => {
  const api = await scriptedApp({ cvc5: '1.0.3' });
  expect((await api.call('GET', '/healthz')).body).toMatchObject({
    status: 'ok',
    solvers: { z3: expect.stringMatching(/^\d+\./), cvc5: '1.0.3' },
  });
});
