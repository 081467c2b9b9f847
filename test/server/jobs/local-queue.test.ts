import { describe, expect, it } from 'vitest';
import { scriptedQueue } from './scripted-queue.js';

function setUp(runners?, script?) {
  const { store, queue } = scriptedQueue(runners, script);
  async function add(behaviour, options = {}) {
    const { id } = await store.create();
    await queue.add(id, { input: { source: `; ${behaviour}` }, options });
    return id;
  }
  async function until(id, wanted) {
    for await (const { type } of store.follow(id, 0, new AbortController().signal)) {
      if (type === wanted) break;
    }
    return store.get(id);
  }
  return { store, queue, add, until, ended: (id) => until(id, 'the end') };
}

const pidOf = (job) => Number(job.result.properties[0].text);

describe('the local queue', () => {
  it('runs job after job in one process', async () => {
    const { add, ended } = setUp();
    const jobs = await Promise.all([await add('finish'), await add('finish')].map(ended));
    expect(jobs.map(({ state }) => state)).toEqual(['done', 'done']);
    expect(pidOf(jobs[0])).toBe(pidOf(jobs[1]));
  });

  it('runs as many jobs as it has runners, and the rest in order', async () => {
    const { store, queue, add, until } = setUp(2);
    const ids = [await add('wait'), await add('wait'), await add('wait'), await add('wait')];
    const states = () => Promise.all(ids.map(async (id) => (await store.get(id)).state));
    await until(ids[1], 'property');
    expect(await states()).toEqual(['running', 'running', 'queued', 'queued']);
    await queue.cancel(ids[1]);
    await until(ids[2], 'property');
    expect(await states()).toEqual(['running', 'cancelled', 'running', 'queued']);
  });

  it('cancels a queued job without losing a runner to it', async () => {
    const { store, queue, add, ended } = setUp();
    const [running, queued, last] = [await add('wait'), await add('wait'), await add('finish')];
    await queue.cancel(queued);
    expect(await store.get(queued)).toMatchObject({
      state: 'cancelled',
      result: { status: 'partial', reason: 'cancelled', properties: [] },
    });
    await queue.cancel(running);
    expect((await ended(last)).state).toBe('done');
  });

  it.each([
    ['crash', {}, 'failed', 'unknown'],
    ['babble', {}, 'failed', 'unknown'],
    ['exhaust', {}, 'done', 'memory'],
    ['hang', { timeout: 0.01 }, 'done', 'timeout'],
  ])('keeps what was found before a %s, and goes on', async (behaviour, options, state, reason) => {
    const { add, ended } = setUp();
    const ids = [await add(behaviour, options), await add('finish')];
    const [broken, next] = await Promise.all(ids.map(ended));
    expect(broken).toMatchObject({ state, result: { status: 'partial', reason, exact: null } });
    expect(broken.error?.code).toBe(state === 'failed' ? 'internal' : undefined);
    expect(() => process.kill(pidOf(broken), 0)).toThrow('ESRCH');
    expect(next.state).toBe('done');
  });

  it('kills a runner that does not heed a cancel', async () => {
    const { store, queue, add, until } = setUp();
    const id = await add('hang');
    await until(id, 'property');
    await queue.cancel(id);
    const job = await store.get(id);
    expect(job).toMatchObject({ state: 'cancelled', result: { reason: 'cancelled' } });
    expect(() => process.kill(pidOf(job), 0)).toThrow('ESRCH');
  });

  it('fails each job when no runner can start', async () => {
    const { add, ended } = setUp(1, 'no-such-script.js');
    const jobs = await Promise.all([await add('finish'), await add('finish')].map(ended));
    expect(jobs.map(({ state }) => state)).toEqual(['failed', 'failed']);
  });

  it('ends its jobs and its processes when closed', async () => {
    const { queue, add, until, ended } = setUp();
    const ids = [await add('wait'), await add('wait')];
    await until(ids[0], 'property');
    await queue.close();
    const jobs = await Promise.all([...ids, await add('finish')].map(ended));
    expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'cancelled', 'cancelled']);
    expect(() => process.kill(pidOf(jobs[0]), 0)).toThrow('ESRCH');
  });
});
