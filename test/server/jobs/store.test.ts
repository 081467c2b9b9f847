import { expect, it } from 'vitest';
import { follow } from '../../../server/jobs/follow.js';
import { JobStore } from '../../../server/jobs/store.js';
import { describeStores, openStorage } from './stores.js';

const REQUEST = { input: { source: '' }, options: {} };
const DONE = { state: 'done', result: { status: 'best' } };
const progress = (id) => ({ id, type: 'progress', data: { calls: id } });
const property = (id) => ({ id, type: 'property', data: { smtlib: `p${id}`, text: `p${id}` } });

describeStores('a job store', (place) => {
  async function setUp() {
    const storage = await openStorage(await place());
    const store = new JobStore(storage);
    const create = async (request = REQUEST) => (await store.create(request, 100)).id;
    const id = await create();
    await store.claim(id, 'a');
    async function outline(after = 0, signal = new AbortController().signal) {
      const events = [];
      for await (const event of follow(storage, id, after, signal))
        events.push(`${event.id} ${event.type}`);
      return events;
    }
    return { storage, store, create, id, outline };
  }

  it('gives a follower the old events and then the new ones, across batches', async () => {
    const { store, id, outline } = await setUp();
    for (let n = 1; n <= 70; n++) await store.append(id, 'a', property(n));
    const following = outline(1);
    await store.append(id, 'a', property(71));
    await store.finish(id, 'a', DONE);
    const properties = Array.from({ length: 70 }, (_, i) => `${i + 2} property`);
    expect(await following).toEqual([...properties, '72 done']);
    expect(await store.properties(id)).toHaveLength(71);
  });

  it('takes a repeated write once', async () => {
    const { storage, store, id, outline } = await setUp();
    await store.claim(id, 'a');
    await Promise.all([1, 1, 1].map((n) => store.append(id, 'a', progress(n))));
    await Promise.all([store.finish(id, 'a', DONE), store.finish(id, 'a', DONE)]);
    expect(await outline()).toEqual(['1 progress', '2 done']);
    expect((await storage.get(id)).attempts).toBe(1);
  });

  it('takes nothing from a holder that has been replaced', async () => {
    const { storage, store, id, outline } = await setUp();
    await store.claim(id, 'b');
    await store.append(id, 'a', property(1));
    await store.release(id, 'a');
    await store.finish(id, 'a', DONE);
    expect(await storage.get(id)).toMatchObject({ state: 'running', lastEventId: 0 });
    await store.append(id, 'b', progress(1));
    await store.finish(id, 'b', DONE);
    expect(await outline()).toEqual(['1 progress', '2 done']);
  });

  it('never changes a job that has ended', async () => {
    const { storage, store, id } = await setUp();
    await store.finish(id, 'a', DONE);
    const ended = await storage.get(id);
    expect(await store.claim(id, 'b')).toBeUndefined();
    await store.append(id, 'a', progress(2));
    expect(await store.cancel(id)).toEqual(ended);
    expect(await storage.counts()).toEqual({ queued: 0, running: 0 });
  });

  it('cancels a job whose holder is dead, and keeps what it had found', async () => {
    const { store, id, outline } = await setUp();
    await store.append(id, 'a', property(1));
    const [job] = await Promise.all([store.cancel(id), store.cancel(id)]);
    expect(job).toMatchObject({ state: 'cancelled', result: { properties: [property(1).data] } });
    expect(await outline()).toEqual(['1 property', '2 done']);
  });

  it('lets a follower go when it aborts, or its job is deleted', async () => {
    const { storage, id, outline } = await setUp();
    const patient = outline();
    expect(await outline(0, AbortSignal.timeout(10))).toEqual([]);
    await storage.delete(id);
    expect(await patient).toEqual([]);
    expect(storage.changes.eventNames()).toEqual([]);
  });

  it('keeps its place in the list while jobs come and go, and lists no check', async () => {
    const { storage, create, id } = await setUp();
    const ids = [id];
    await create({ ...REQUEST, property: 'true' });
    for (let i = 0; i < 3; i++) ids.unshift(await create());
    const first = await storage.list(2);
    await storage.delete(ids[1]);
    await create();
    const second = await storage.list(2, first.next);
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(second.next).toBeNull();
  });

  it('expires only jobs that ended long enough ago, with all that they hold', async () => {
    const { storage, store, create, id } = await setUp();
    const queued = await create();
    await store.finish(id, 'a', DONE);
    await store.expire(Date.now() - 3_600_000);
    expect(await storage.get(id)).toBeDefined();
    await store.expire(Date.now() + 1000);
    const remains = [storage.get(id), storage.request(id), storage.events(id, 0, 9)];
    expect(await Promise.all(remains)).toEqual([undefined, undefined, []]);
    expect((await storage.list(9)).jobs.map(({ id }) => id)).toEqual([queued]);
    expect(await storage.unfinished()).toEqual([queued]);
  });
});
