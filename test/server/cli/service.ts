import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { clientOf } from '../http/client.js';
import { eventually, folderWith, tightspec } from './command.js';

async function start(command, settings, env, atEnd?) {
  const flags = Object.entries({ concurrency: 1, ...settings }).flatMap(([name, value]) => [
    `--${name}`,
    ...(value === true ? [] : [`${value}`]),
  ]);
  const cwd = folderWith({}, atEnd);
  const child = tightspec([command, ...flags], { cwd, env }, atEnd);
  const url = await eventually(() => {
    const [found] = /http:\/\/127\.0\.0\.1:\d+/.exec(child.output.stdout) ?? [];
    if (!found) throw new Error(`it has not started: ${child.output.stderr}`);
    return found;
  });
  async function stop(signal) {
    // execa's own `kill` would follow up with SIGKILL in the middle of a drain.
    if (child.exitCode === null && child.signalCode === null) process.kill(child.pid, signal);
    return (await child).exitCode;
  }
  return { child, cwd, stop, api: clientOf(url) };
}

/** Real processes, on free ports. `settings` are flags by name. */
export const serve = (settings = {}, env = {}) => start('serve', { port: 0, ...settings }, env);
export const worker = (settings, env = {}) =>
  start('worker', { 'health-port': 0, ...settings }, env);

/** `it`, with the `api` of one plain service for all of a worker's tests. It has their jobs too. */
export const itWithService = it.extend({
  api: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from the pattern
    async ({}, use) => {
      const cleanUps = [];
      try {
        await use((await start('serve', { port: 0 }, {}, (one) => cleanUps.unshift(one))).api);
      } finally {
        for (const cleanUp of cleanUps) await cleanUp();
      }
    },
    { scope: 'worker' },
  ],
});

/** In a process with `env`, each job stands still after its first property until `open`. */
export function gate() {
  const file = join(folderWith({ closed: '' }), 'closed');
  const env = { GATE: file, NODE_OPTIONS: `--import=${new URL('gate.mjs', import.meta.url)}` };
  return { env, open: () => rmSync(file) };
}

/** All the events of one job of `MAX2`: no gap, no repeat, and a best result that was announced. */
export function expectWhole(events) {
  expect(events.map(({ id }) => id)).toEqual(events.map((_, i) => i + 1));
  const streamed = events.filter(({ type }) => type === 'property').map(({ data }) => data.text);
  expect(streamed).toEqual([...new Set(streamed)]);
  expect(events.filter(({ type }) => type === 'done')).toEqual([events.at(-1)]);
  const result = events.at(-1).data;
  expect(result).toMatchObject({ status: 'best', exact: true });
  expect(streamed).toEqual(expect.arrayContaining(result.properties.map(({ text }) => text)));
}

/** What a client has seen, and then the rest as it gets it by reconnecting. */
export async function resumed(api, id, seen) {
  return [...seen, ...(await api.events(id, { 'last-event-id': `${seen.at(-1).id}` }))];
}
