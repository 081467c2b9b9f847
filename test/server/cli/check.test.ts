import { describe, expect, it } from 'vitest';
import { freePort } from '../jobs/stores.js';
import { eventually, folderWith, MAX2, tightspec } from './command.js';
import { tightspecInProcess } from './in-process.js';
import { gate, itWithService, serve } from './service.js';

async function expectChecks(start, ...flags) {
  const cwd = folderWith({
    'a/max.tight': `(import "le.tight")\n${MAX2}`,
    'a/le.tight': '(define-fun le ((a Int) (b Int)) Bool (<= a b))',
    'a/wrong.tight': `${MAX2}\n(known (< x1 o))`,
  });
  const command = (...args) => start([...args, ...flags], { cwd });
  const check = (property, ...more) =>
    command('check', 'a/max.tight', '--property', property, ...more);

  expect(await check('(le x1 o)')).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^proved: /m),
  });
  expect(await check('(< x1 o)')).toMatchObject({
    exitCode: 4,
    stdout: expect.stringMatching(/^false: .*\n {2}x1 = (-?\d+)\n {2}x2 = -?\d+\n {2}o = \1$/m),
  });
  const late = await check('(<= x1 o)', '--json', '--timeout', '1e-9');
  const { verdict, reason } = JSON.parse(late.stdout);
  expect([
    [3, 'unknown', 'timeout'],
    [0, 'proved', undefined],
  ]).toContainEqual([late.exitCode, verdict, reason]);
  expect(await check('(< y o)')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^property:1:4: unknown name/),
  });
  expect(await command('run', 'a/wrong.tight')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^a\/wrong.tight:5:\d+: .*false.*\n\(known \(< x1 o\)\)\n *\^$/m),
  });
}

describe('a command checks properties, and shows the place of a fault,', () => {
  it('locally', () => expectChecks(tightspec));
  itWithService('with --server', ({ api }) =>
    expectChecks(tightspecInProcess, '--server', api.url),
  );
});

describe('tightspec run --server', () => {
  it('sends its token, and cancels its job at Ctrl-C', async () => {
    const env = { TIGHTSPEC_TOKEN: 'secret' };
    const { api } = await serve({}, { ...env, ...gate().env });
    const run = (env) =>
      tightspec(['run', '-', '--json', '--seed', '7', '--server', api.url], { input: MAX2, env });
    expect(await run({})).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('TIGHTSPEC_TOKEN'),
    });
    const child = run(env);
    await eventually(() => expect(child.output.stderr).toMatch(/\bo\b/));
    child.kill('SIGINT');
    const { exitCode, stdout } = await child;
    expect([exitCode, JSON.parse(stdout)]).toMatchObject([
      3,
      { reason: 'cancelled', seed: 7, properties: [{ best: true }] },
    ]);
  });

  it('says so when there is no service', async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    const { exitCode, stderr } = await tightspec(['run', '-', '--server', url], { input: MAX2 });
    expect([exitCode, stderr]).toEqual([1, `tightspec: cannot reach ${url}: connection refused`]);
  });
});
