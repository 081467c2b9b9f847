import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../support/checkout.js';
import {
  eventually,
  folderWith,
  hangingCvc5,
  MAX2,
  survivorsOf,
  tightspec,
  untilHanging,
} from './command.js';
import { itWithService, serve } from './service.js';

describe('tightspec serve', () => {
  it('prints a curl line that works, and never its token', async () => {
    const env = { TIGHTSPEC_TOKEN: 'open-sesame', TIGHTSPEC_LOG_LEVEL: 'debug' };
    const { child, api, cwd } = await serve({}, env);
    const { stdout } = await execa('sh', ['-c', /curl .*/.exec(child.output.stdout)[0]], { env });
    expect(JSON.parse(stdout)).toMatchObject({ state: 'done', result: { status: 'best' } });
    expect(existsSync(join(cwd, '.tightspec/jobs.sqlite'))).toBe(true);

    expect((await api.call('GET', '/v1/jobs?access_token=open-sesame')).status).toBe(401);
    const headers = { origin: 'http://127.0.0.1' };
    expect((await api.call('GET', '/healthz', { headers })).status).toBe(403);
    child.kill();
    expect((await child).exitCode).toBe(0);
    expect(child.output.stderr).toContain('"statusCode":401');
    expect(child.output.stdout + child.output.stderr).not.toContain('sesame');
  });

  itWithService(
    'streams properties, and gives the same answer after a failed job',
    async ({ api }) => {
      const events = await api.events(await api.submit(MAX2));
      const { type, data: result } = events.at(-1);
      expect([type, result]).toMatchObject(['done', { status: 'best', exact: true }]);
      const streamed = events.filter(({ type }) => type === 'property').map(({ data }) => data);
      expect(streamed).toEqual(expect.arrayContaining(result.properties));

      const unsound = await api.events(await api.submit(`${MAX2} (known (< x1 o))`));
      expect(unsound.at(-1)).toMatchObject({ type: 'failed', data: { code: 'unsound-known' } });
      const again = await api.post(MAX2, '?wait=true');
      expect(again.body.result.properties).toEqual(result.properties);
    },
  );

  it('ends the processes of a cancelled job and of a crashed runner, and goes on', async () => {
    const { child, api } = await serve({}, hangingCvc5());
    const cancelled = await api.submit(MAX2, '?engine=paper');
    const solvers = (await untilHanging(child.pid)).filter(({ args }) => args[0] === 'sleep');
    expect((await api.call('POST', `/v1/jobs/${cancelled}/cancel`)).body.state).toBe('cancelled');
    await eventually(async () => expect(await survivorsOf(solvers)).toEqual([]));

    const crashed = await api.submit(MAX2, '?engine=paper');
    const processes = await untilHanging(child.pid);
    process.kill(
      processes.find(({ args }) => args.at(-2)?.endsWith('runner-main.js')).pid,
      'SIGKILL',
    );
    expect((await api.events(crashed)).at(-1).type).toBe('failed');
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
    expect((await api.post(MAX2, '?wait=true')).body.result.status).toBe('best');
  });

  it('leaves no process behind when it is killed', async () => {
    const { child, api } = await serve({}, hangingCvc5());
    await api.submit(MAX2, '?engine=paper');
    const processes = await untilHanging(child.pid);
    child.kill('SIGKILL');
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
  });

  it('drains when `npm start` gets SIGTERM, whatever its shell does with that', async () => {
    const args = ['start', '--', '--port', '0', '--concurrency', '1', '--data', folderWith({})];
    const npm = execa('npm', args, { cwd: ROOT, reject: false, env: { TIGHTSPEC_CVC5: 'off' } });
    for await (const line of npm.iterable()) if (line.includes('is listening')) npm.kill();
    expect((await npm).stderr).toContain('draining');
  });

  it('says so when its port or its folder is in use', async () => {
    const { api, cwd } = await serve();
    const flags = ['--port', new URL(api.url).port, '--concurrency', '1'];
    const [port, folder] = await Promise.all(
      [folderWith({}), cwd].map((cwd) => tightspec(flags, { cwd })),
    );
    expect([port.exitCode, folder.exitCode]).toEqual([1, 1]);
    expect(port.stderr).toMatch(/^tightspec: cannot listen .* already in use; .*--port$/m);
    expect(folder.stderr).toMatch(/^tightspec: .* another tightspec is using it; .*--data$/);
  });

  it.each([
    [['worker'], 'needs --redis'],
    [['serve', '--redis', 'localhost:6379'], 'starts with redis://'],
    [['serve', '--concurrency', '0'], 'they need --redis'],
    [['serve', '--allow-host', '*'], '--allow-host takes names'],
    [['serve', '--host', ' '], '--host must not be empty'],
  ])('refuses %j', async (args, message) => {
    const { exitCode, stderr } = await tightspec(args, { cwd: folderWith({}) });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
