import { describe, expect, it } from 'vitest';
import { MemoryStore } from '../../../server/jobs/memory-store.js';

const REQUEST = { input: { source: '' }, options: {} };
const PROGRESS = { type: 'progress', data: { calls: 1 } };
const DONE = { state: 'done', result: { status: 'best' } };

async function follow(store, id, after = 0, signal = new AbortController().signal) {
  const events = [];
  for await (const event of store.follow(id, after, signal)) events.push([event.id, event.type]);
  return events;
}

describe.each([['in memory', () => new MemoryStore()]])('a job store %s', (_, open) => {
  it('gives a follower the old events and then the new ones', async () => {
    const store = open();
    const { id } = await store.create(REQUEST);
    await store.append(id, PROGRESS);
    await store.append(id, PROGRESS);
    const following = follow(store, id, 1);
    await store.append(id, PROGRESS);
    await store.finish(id, DONE);
    expect((await following).join(' ')).toBe('2,progress 3,progress 4,done');
  });

  it('never changes a job that has ended', async () => {
    const store = open();
    const { id } = await store.create(REQUEST);
    await store.finish(id, DONE);
    await store.start(id);
    await store.append(id, PROGRESS);
    await store.finish(id, { state: 'failed', error: { code: 'internal', message: '' } });
    expect(await store.get(id)).toMatchObject({ ...DONE, lastEventId: 1 });
  });

  it('lets a follower go when it aborts, or its job is deleted', async () => {
    const store = open();
    const { id } = await store.create(REQUEST);
    const patient = follow(store, id);
    expect(await follow(store, id, 0, AbortSignal.timeout(10))).toEqual([]);
    expect([await store.delete(id), await store.delete(id)]).toEqual([true, false]);
    expect(await patient).toEqual([]);
  });

  it('keeps its place in the list while jobs come and go', async () => {
    const store = open();
    const ids = [];
    for (let i = 0; i < 4; i++) ids.unshift((await store.create(REQUEST)).id);
    const first = await store.list(2);
    await store.delete(ids[1]);
    await store.create(REQUEST);
    const second = await store.list(2, first.next);
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(second.next).toBeNull();
  });
});
