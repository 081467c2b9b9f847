import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { SCHEMA_VERSION } from '../../../server/jobs/storage.js';
import { folderWith, MAX2, tightspec } from '../cli/command.js';
import { expectWhole, serve } from '../cli/service.js';
import { describeStores } from './stores.js';

/** What a killed service left: a job done, one running that had found a property, and one queued. */
const fixture = (name) => readFileSync(new URL(`format-1/${name}`, import.meta.url), 'utf8');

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
  it('is read in version 1, and its unfinished jobs run to their end', async () => {
    const settings = await place();
    await load(
      settings,
      fixture('sqlite.sql'),
      fixture('redis.jsonl')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    );
    const { api } = await serve({ ...settings, retention: 1e9 });
    const { jobs } = (await api.call('GET', '/v1/jobs')).body;
    const seeds = [];
    for (const { id } of jobs) {
      expectWhole(await api.events(id));
      expect((await api.call('GET', `/v1/jobs/${id}/source`)).body.source).toContain('(query');
      seeds.push((await api.job(id)).result.seed);
    }
    expect(seeds).toEqual([3, 2, 1]);
    const id = await api.submit(MAX2);
    expect((await api.call('GET', '/v1/jobs?limit=1')).body.jobs[0].id).toBe(id);
  });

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
