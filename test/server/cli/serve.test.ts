import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { clientOf, collect, eventsOf } from '../http/client.js';
import { eventually, hangingCvc5, MAX2, survivorsOf, tightspec, untilHanging } from './command.js';

async function serve(env = {}) {
  const child = tightspec([], { env: { TIGHTSPEC_PORT: '0', TIGHTSPEC_CONCURRENCY: '1', ...env } });
  const [url] = await eventually(() => [.../http:\/\/127\.0\.0\.1:\d+/.exec(child.output.stdout)]);
  return { child, url, api: clientOf(url) };
}

describe('tightspec serve', () => {
  it('prints a curl line that works', async () => {
    const { child } = await serve();
    const { stdout } = await execa('sh', ['-c', /curl .*/.exec(child.output.stdout)[0]]);
    expect(JSON.parse(stdout)).toMatchObject({ state: 'done', result: { status: 'best' } });
  });

  it('streams properties, and gives the same answer after a failed job', async () => {
    const { api } = await serve();
    const events = await api.events(await api.submit(MAX2));
    const { type, data: result } = events.at(-1);
    expect([type, result]).toMatchObject(['done', { status: 'best', exact: true }]);
    const streamed = events.filter(({ type }) => type === 'property').map(({ data }) => data);
    expect(streamed).toEqual(expect.arrayContaining(result.properties));

    const unsound = await api.events(await api.submit(`${MAX2} (known (< x1 o))`));
    expect(unsound.at(-1)).toMatchObject({ type: 'failed', data: { code: 'unsound-known' } });
    const again = await api.post(MAX2, '?wait=true');
    expect(again.body.result.properties).toEqual(result.properties);
  });

  it('ends the processes of a cancelled job and of a crashed runner, and goes on', async () => {
    const { child, api } = await serve(hangingCvc5());
    const cancelled = await api.submit(MAX2, '?engine=paper');
    const solvers = (await untilHanging(child.pid)).filter(({ args }) => args[0] === 'sleep');
    expect((await api.call('POST', `/v1/jobs/${cancelled}/cancel`)).body.state).toBe('cancelled');
    await eventually(async () => expect(await survivorsOf(solvers)).toEqual([]));

    const crashed = await api.submit(MAX2, '?engine=paper');
    const processes = await untilHanging(child.pid);
    process.kill(processes.find(({ args }) => args[1]?.endsWith('runner-main.js')).pid, 'SIGKILL');
    expect((await api.events(crashed)).at(-1).type).toBe('failed');
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
    expect((await api.post(MAX2, '?wait=true')).body.result.status).toBe('best');
  });

  it('ends its streams with partial results at SIGTERM', async () => {
    const { child, api } = await serve(hangingCvc5());
    const stream = await api.open(await api.submit(MAX2, '?engine=paper'));
    child.kill('SIGTERM');
    expect((await collect(eventsOf(stream))).at(-1).data.reason).toBe('cancelled');
    expect((await child).exitCode).toBe(0);
  });

  it('leaves no process behind when it is killed', async () => {
    const { child, api } = await serve(hangingCvc5());
    await api.submit(MAX2, '?engine=paper');
    const processes = await untilHanging(child.pid);
    child.kill('SIGKILL');
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
  });

  it('says so when its port is busy', async () => {
    const { port } = new URL((await serve()).url);
    const { exitCode, stderr } = await tightspec(['--port', port, '--concurrency', '1']);
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/^tightspec: cannot listen .* already in use; .*--port$/);
  });
});
