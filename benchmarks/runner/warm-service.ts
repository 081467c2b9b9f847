import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Result } from '../../language/result.js';
import type { Benchmark } from './benchmark.js';
import type { Run } from './process.js';

const WARM_UPS = 3;
const MEASURED = 9;

/** The median time from posting a problem to reading its result, on a service already running. */
export async function runOnWarmService(
  { input }: Benchmark,
  timeout: number,
  cli: string,
): Promise<Run> {
  const data = mkdtempSync(join(tmpdir(), 'tightspec-'));
  const flags = ['--host', '127.0.0.1', '--port', '0', '--log-level', 'silent'];
  const service = execa(process.execPath, [cli, 'serve', ...flags], {
    env: { TIGHTSPEC_TOKEN: undefined, TIGHTSPEC_REDIS: undefined, TIGHTSPEC_DATA: data },
    reject: false,
  });
  try {
    const url = await urlIn(service.iterable());
    if (!url) return { seconds: 0, error: (await service).stderr || 'the service did not start' };
    const runs: Run[] = [];
    for (let i = 0; i < WARM_UPS + MEASURED; i++) runs.push(await post(url, input.source, timeout));
    const byTime = runs.slice(WARM_UPS).sort((a, b) => a.seconds - b.seconds);
    return runs.find((run) => run.error) ?? byTime[MEASURED >> 1];
  } finally {
    service.kill();
    await service;
    rmSync(data, { recursive: true });
  }
}

async function urlIn(lines: AsyncIterable<string>): Promise<string | undefined> {
  // Not `for await`: leaving that loop would wait for the service to end.
  const first = await lines[Symbol.asyncIterator]().next();
  return first.done ? undefined : /http:\/\/\S+/.exec(first.value)?.[0];
}

async function post(url: string, body: string, timeout: number): Promise<Run> {
  const start = performance.now();
  const reply = await fetch(`${url}/v1/jobs?wait=true&timeout=${timeout}`, {
    method: 'POST',
    body,
  });
  const { result, error } = (await reply.json()) as { result?: Result; error?: Error };
  return { seconds: (performance.now() - start) / 1000, result, error: error?.message };
}
