import { describe, expect, it } from 'vitest';
import { Attempt, MAX_ATTEMPTS } from '../../../server/jobs/attempt.js';
import { follow } from '../../../server/jobs/follow.js';
import { JobStore } from '../../../server/jobs/store.js';
import { eventually, folderWith } from '../cli/command.js';
import { scriptedService } from './scripted-service.js';
import { describeStores, openStorage } from './stores.js';

const NEVER = new AbortController().signal;
const pidOf = (job) => Number(job.result.properties[0].text);

async function setUp(settings = {}) {
  const service = await scriptedService(settings);
  const { storage } = service.store;
  const add = async (behaviour, options = {}) =>
    (await service.submit({ input: { source: `; ${behaviour}` }, options }, 100)).id;
  async function until(id, wanted) {
    for await (const { type } of follow(storage, id, 0, NEVER)) if (type === wanted) break;
    return storage.get(id);
  }
  return { service, storage, add, until, ended: (id) => until(id, 'the end') };
}

describeStores('a job service', (place) => {
  it('runs job after job in one process', async () => {
    const { add, ended } = await setUp(await place());
    const jobs = await Promise.all([await add('finish'), await add('finish')].map(ended));
    expect(jobs.map(({ state }) => state)).toEqual(['done', 'done']);
    expect(pidOf(jobs[0])).toBe(pidOf(jobs[1]));
  });

  it('runs as many jobs as it has runners, and the rest in order', async () => {
    const { service, storage, add, until } = await setUp({ ...(await place()), concurrency: 2 });
    const ids = [];
    for (let i = 0; i < 5; i++) ids.push(await add('wait'));
    const states = async () =>
      (await Promise.all(ids.map((id) => storage.get(id)))).map(({ state }) => state).join(' ');
    await Promise.all([until(ids[0], 'property'), until(ids[1], 'property')]);
    expect(await states()).toBe('running running queued queued queued');
    expect((await service.cancel(ids[2])).result).toMatchObject({
      reason: 'cancelled',
      properties: [],
    });
    await service.cancel(ids[1]);
    await until(ids[3], 'property');
    expect(await states()).toBe('running cancelled cancelled running queued');
  });

  it('kills a runner that does not heed a cancel', async () => {
    const { service, add, until } = await setUp(await place());
    const id = await add('hang');
    await until(id, 'property');
    const job = await service.cancel(id);
    expect(job).toMatchObject({ state: 'cancelled', result: { reason: 'cancelled' } });
    await eventually(() => expect(() => process.kill(pidOf(job), 0)).toThrow('ESRCH'));
  });

  it('hands its jobs back when drained, and ends its processes', async () => {
    const { service, storage, add, until } = await setUp(await place());
    const ids = [await add('wait'), await add('wait')];
    await until(ids[0], 'property');
    await service.drain();
    await eventually(async () =>
      expect(await storage.get(ids[0])).toMatchObject({ state: 'queued', attempts: 0 }),
    );
    expect(await storage.unfinished()).toEqual(ids);
    const [{ text }] = await service.store.properties(ids[0]);
    expect(() => process.kill(Number(text), 0)).toThrow('ESRCH');
  });

  it('runs a job that was stored and never queued, and expires it in time', async () => {
    const { service, storage, ended } = await setUp({ ...(await place()), retention: 1 });
    const { id } = await service.store.create({ input: { source: '' }, options: {} }, 1);
    expect((await ended(id)).state).toBe('done');
    await eventually(async () => expect(await storage.get(id)).toBeUndefined());
  });
});

describe('a job that breaks its runner', () => {
  it.each([
    ['crash', {}, 'failed', 'unknown'],
    ['babble', {}, 'failed', 'unknown'],
    ['exhaust', {}, 'done', 'memory'],
    ['bloat', {}, 'done', 'memory'],
    ['hang', { timeout: 0.01 }, 'done', 'timeout'],
  ])(
    'keeps what was found before a %s, and harms no other',
    async (behaviour, options, state, reason) => {
      const { storage, add, until, ended } = await setUp({ concurrency: 2, maxMemory: 256 });
      const neighbour = await add('wait');
      await until(neighbour, 'property');
      const ids = [await add(behaviour, options), await add('finish')];
      const [broken, next] = await Promise.all(ids.map(ended));
      expect(broken).toMatchObject({ state, result: { status: 'partial', reason, exact: null } });
      expect(broken.error?.code).toBe(state === 'failed' ? 'internal' : undefined);
      expect(() => process.kill(pidOf(broken), 0)).toThrow('ESRCH');
      expect([next.state, (await storage.get(neighbour)).state]).toEqual(['done', 'running']);
    },
  );

  it('fails when no runner can start', async () => {
    const { add, ended } = await setUp({ script: 'no-such-script.js' });
    const jobs = await Promise.all([await add('finish'), await add('finish')].map(ended));
    expect(jobs.map(({ state }) => state)).toEqual(['failed', 'failed']);
  });
});

describe('a job that is run again', () => {
  const property = (name) => ({ smtlib: name, text: name, soundness: 'proved', best: true });
  const names = (properties) => properties.map(({ text }) => text).join('');

  /** The lost runs announced a and b. This one finds b and c, and ends with c alone. */
  async function rerun(fields, lostRuns = 1) {
    const store = new JobStore(await openStorage({ data: folderWith({}) }));
    const { id } = await store.create({ input: { source: '' }, options: {} }, 1);
    for (let run = lostRuns; run > 0; run--) await store.claim(id, `lost ${run}`);
    await store.append(id, 'lost 1', { id: 1, type: 'property', data: property('a') });
    await store.append(id, 'lost 1', { id: 2, type: 'property', data: property('b') });
    async function run(_request, _signal, onEvent) {
      for (const name of 'bc') onEvent({ type: 'property', data: property(name) });
      return { state: 'done', result: { properties: [property('c')], warnings: [], ...fields } };
    }
    await new Attempt(store, id, NEVER, NEVER).run({ run });
    return { job: await store.storage.get(id), announced: names(await store.properties(id)) };
  }

  it('announces only what is new, and ends with its own result if that is best', async () => {
    const { job, announced } = await rerun({ status: 'best' });
    expect([announced, names(job.result.properties), job.lastEventId]).toEqual(['abc', 'c', 4]);
  });

  it('keeps in a partial result what only the lost run found', async () => {
    const { job } = await rerun({ status: 'partial', reason: 'unknown', exact: false });
    expect(names(job.result.properties)).toBe('ac');
    expect(job.result).toMatchObject({
      exact: null,
      warnings: [expect.stringContaining('implied')],
    });
  });

  it('is given up when it has lost too many workers', async () => {
    const { job } = await rerun({ status: 'best' }, MAX_ATTEMPTS);
    expect([job.error.code, names(job.result.properties)]).toEqual(['abandoned', 'ab']);
  });
});
