import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { execa } from 'execa';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { SCHEMA_VERSION } from '../../../server/jobs/storage.js';
import { describeWith } from '../../support/needs.js';
import { folderWith, MAX2, tightspec } from '../cli/command.js';
import { expectWhole, serve } from '../cli/service.js';
import { describeStores, startRedis } from './stores.js';

/**
 * What the service of commit 0b892cd left when it was killed: its data folder, and its Redis's file.
 * Each has jobs that are done, failed, cancelled, running and queued. `served` is what it said of them.
 */
const fixture = (name) => readFileSync(new URL(`format-1/${name}`, import.meta.url));
const unpacked = (...names) =>
  Object.fromEntries(names.map((name) => [name, gunzipSync(fixture(`${name}.gz`))]));

async function expectToOpen(store, settings) {
  const { jobs, answers } = JSON.parse(fixture(`${store}-served.json`));
  const { api } = await serve({ ...settings, retention: 1e9, lease: 2 });
  for (const [path, text] of Object.entries(answers)) {
    expect(await (await fetch(api.url + path)).text()).toBe(text);
  }
  const unfinished = jobs.filter(({ state }) => state === 'queued' || state === 'running');
  for (const { id } of unfinished) expectWhole(await api.events(id));
  const id = await api.submit(MAX2);
  expect((await api.call('GET', '/v1/jobs')).body.jobs).toEqual([
    expect.objectContaining({ id }),
    ...jobs.map((job) => (unfinished.includes(job) ? { ...job, state: 'done' } : job)),
  ]);
}

it('opens a data folder of version 1 whole, and runs its unfinished jobs', () =>
  expectToOpen('sqlite', { data: folderWith(unpacked('jobs.sqlite', 'jobs.sqlite-wal')) }));

describeWith('redis-server', 'a Redis of version 1', () => {
  it('opens whole, and its unfinished jobs run', async () => {
    const { url } = await startRedis(undefined, unpacked('appendonly.aof'));
    await expectToOpen('redis', { redis: url });
  });
});

async function load({ data, redis }, sql, commands) {
  if (data) {
    // libsql keeps a closed file open until it is collected, so another process writes it.
    const script = `new (require('libsql'))(process.argv[1]).exec(fs.readFileSync(0, 'utf8'))`;
    await execa(process.execPath, ['-e', script, join(data, 'jobs.sqlite')], { input: sql });
    return;
  }
  const client = new Redis(redis);
  for (const command of commands) await client.call(...command);
  client.disconnect();
}

describeStores('the stored format', (place) => {
  it('is refused in a later version', async () => {
    const settings = await place();
    const later = SCHEMA_VERSION + 1;
    await load(settings, `PRAGMA user_version = ${later}`, [['SET', 'tightspec:schema', later]]);
    const bytes = () => settings.data && readFileSync(join(settings.data, 'jobs.sqlite'));
    const before = bytes();
    const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
    const { exitCode, stderr } = await tightspec(['serve', '--port', '0', ...flags]);
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(`^tightspec: .* in format ${later}, .*upgrade.*$`),
    ]);
    expect(bytes()).toEqual(before);
  });
});

it.each([
  [
    'holds something else',
    { 'd/jobs.sqlite': 'not a database, but long enough to be taken for one' },
  ],
  ['is a file', { d: '' }],
])('says so when the data folder %s', async (_, files) => {
  const { exitCode, stderr } = await tightspec(['serve', '--port', '0', '--data', 'd'], {
    cwd: folderWith(files),
  });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/^tightspec: cannot keep jobs in d.*--data$/),
  ]);
});
