import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  eventually,
  folderWith,
  hangingCvc5,
  MAX2,
  survivorsOf,
  tightspec,
  untilHanging,
} from './command.js';
import { tightspecInProcess } from './in-process.js';

describe('tightspec run', () => {
  it('prints the properties and a summary', async () => {
    const { exitCode, stdout, stderr } = await tightspec(['run', '-'], { input: MAX2 });
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^(.*\bo\b.*\n){3}\nstatus: +best.*\nexact: +yes.*\ntime: +[\d.]+ s$/m);
    expect(stderr).not.toContain('cvc5');
  });

  it('prints only the result with --json, and says in one line how to add cvc5', async () => {
    const cwd = folderWith({ 'max.tight': Buffer.from(`\uFEFF${MAX2}`, 'utf16le') });
    const args = ['run', 'max.tight', '--json', '--seed', '5', '--dump-queries', 'a/b'];
    const env = { TIGHTSPEC_CVC5: '', PATH: cwd };
    const { stdout, stderr } = await tightspec(args, { cwd, env });
    expect(JSON.parse(stdout)).toMatchObject({ status: 'best', exact: true, seed: 5 });
    expect(stderr.match(/^.*cvc5.*$/gm)).toEqual([expect.stringContaining('apt install cvc5')]);
    expect(readdirSync(join(cwd, 'a/b'))).not.toEqual([]);
  });

  it("loads none of the service's libraries", async () => {
    const hook = `export function resolve(name, context, next) {
      if (/^(@?fastify|libsql|bullmq|ioredis|prom-client|pino)/.test(name)) throw new Error(name);
      return next(name, context);
    }`;
    const preload = `import { register } from 'node:module'; register('./hook.mjs', import.meta.url);`;
    const cwd = folderWith({ 'hook.mjs': hook, 'preload.mjs': preload });
    const options = { cwd, input: MAX2, env: { NODE_OPTIONS: '--import=./preload.mjs' } };
    const commands = [
      ['run', '-'],
      ['serve', '--port', '0'],
    ].map((args) => tightspec(args, options));
    expect((await Promise.all(commands)).map(({ exitCode }) => exitCode)).toEqual([0, 1]);
  });

  it('reads imports relative to the file that names them', async () => {
    const cwd = folderWith({
      'a/max.tight': `(import "../b/max.tight") ${MAX2.replace('(ite (< x1 x2) x2 x1)', '(most x1 x2)')}`,
      'b/max.tight':
        '(import "lt.tight") (define-fun most ((a Int) (b Int)) Int (ite (lt a b) b a))',
      'b/lt.tight': '(define-fun lt ((a Int) (b Int)) Bool (< a b))',
    });
    const { stdout } = await tightspecInProcess(['run', 'a/max.tight', '--json'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ status: 'best', exact: true });
  });

  it('shows the place of a fault', async () => {
    const cwd = folderWith({ 'bad.tight': '(declare-var x Int)\n(query (< y 1))' });
    const { exitCode, stdout, stderr } = await tightspec(['run', 'bad.tight', '--json'], { cwd });
    expect([exitCode, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^bad\.tight:2:11: unknown name `y`.*\n\(query \(< y 1\)\)\n {10}\^$/);
  });

  it.each([
    [['run'], "missing required argument 'file'"],
    [['rnu', '-'], 'Did you mean run?'],
    [['run', '-', '--fast'], "unknown option '--fast'"],
    [['run', '-', '--timeout', 'soon'], '--timeout must be a number above 0'],
    [['run', '-', '--engine', 'paper'], 'needs cvc5'],
    [['run', 'absent.tight'], 'cannot read absent.tight: no such file'],
    [['run', '.'], 'it is a folder'],
    [['run', '-', '--dump-queries', join(process.execPath, 'x')], 'cannot write queries'],
    [['run', '-'], 'not a program', { env: { TIGHTSPEC_CVC5: './absent' } }],
    [['run', '-'], '1 MiB', { input: Buffer.alloc(2 ** 23, ' ') }],
    [['run', '-'], 'known', { input: `${MAX2} (known (< x1 o))` }],
    [['serve'], 'TIGHTSPEC_PORT must be', { env: { TIGHTSPEC_PORT: 'http' } }],
  ])('refuses %j: %s', async (args, message, options = {}) => {
    const { exitCode, stdout, stderr } = await tightspec(args, { input: MAX2, ...options });
    expect([exitCode, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('says so when its output is closed', async () => {
    const child = tightspec(['run', '-'], { input: MAX2, buffer: false });
    child.stdout.destroy();
    expect((await child).exitCode).toBe(1);
    expect(child.output.stderr).toMatch(/tightspec: cannot write to standard output: .*\n$/);
  });
});

describe('a run that does not finish', () => {
  const start = (...flags) =>
    tightspec(['run', '-', '--json', '--engine', 'paper', ...flags], {
      input: MAX2,
      env: hangingCvc5(),
      detached: true,
    });

  it.each(['--timeout', '--call-timeout'])('is partial after %s', async (flag) => {
    const { exitCode, stdout } = await start(flag, '0.5');
    expect(exitCode).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'partial', reason: 'timeout' });
  });

  it('shows progress, and gives a partial result at Ctrl-C', async () => {
    const child = start();
    const processes = await untilHanging(child.pid);
    await eventually(() => expect(child.output.stderr).toMatch(/^\[[\d.]+ s\] .*found\n/m));
    // A terminal signals the whole group.
    process.kill(-child.pid, 'SIGINT');
    const { exitCode, stdout } = await child;
    expect(exitCode).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'partial', reason: 'cancelled' });
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
  });

  it('leaves no process behind when it is killed', async () => {
    const child = start();
    const processes = await untilHanging(child.pid);
    child.kill('SIGKILL');
    await eventually(async () => expect(await survivorsOf(processes)).toEqual([]));
  });
});
