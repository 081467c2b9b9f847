import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { startProcess, unknownFromEnding } from '../../solvers/process.js';
import { built, expectToEnd, isRunning, temporaryProgram } from './support/processes.js';

const BUSY = 'fs.writeSync(1, String(process.pid)); for (;;);';
const firstNumber = async (stream) => Number(String((await once(stream, 'data'))[0]));

/** A parent in a process group of its own, as at a terminal, and its busy child. */
async function startFamily() {
  const script = temporaryProgram(
    'parent.mjs',
    `import { startProcess } from ${built('solvers/process.js')};
     process.on('SIGINT', () => console.log(1));
     startProcess(process.execPath, ['-e', ${JSON.stringify(BUSY)}]).stdout.pipe(process.stdout);`,
  );
  const parent = spawn(process.execPath, [script], { detached: true });
  return { parent, child: await firstNumber(parent.stdout) };
}

describe('a child process', () => {
  it('gets its input and its arguments as they are, and reports how it ended', async () => {
    const script = 'cat; printf %s "$0"; echo oops >&2; exit 7';
    const child = startProcess('sh', ['-c', script, '$HOME `x` "y"']);
    child.stdin.end('in ');
    expect(await text(child.stdout)).toBe('in $HOME `x` "y"');
    expect(await child.ended).toEqual({ status: 7, stderr: 'oops\n', outOfMemory: false });
  });

  it('is reported if it does not exist', async () => {
    const ending = await startProcess('/no/such/solver', []).ended;
    expect(unknownFromEnding('it', ending).reason).toContain('/no/such/solver');
  });

  it('can be stopped before it has started', async () => {
    const children = Array.from({ length: 20 }, () => startProcess('sleep', ['600']));
    for (const child of children) child.stop();
    for (const child of children) expect((await child.ended).status).toBe(137);
  });

  it('takes its own children with it', async () => {
    const child = startProcess('sh', ['-c', 'sleep 600 & echo $!; wait']);
    const grandchild = await firstNumber(child.stdout);
    expect(isRunning(grandchild)).toBe(true);
    child.stop();
    await expectToEnd(grandchild);
  });

  it.runIf(process.platform === 'linux')('is killed at its memory limit', async () => {
    const hog = 'const kept = Buffer.alloc(200e6, 1); setTimeout(() => kept, 60_000)';
    const ending = await startProcess(process.execPath, ['-e', hog], { memoryMb: 120 }).ended;
    expect(unknownFromEnding('it', ending).cause).toBe('memory');
  });

  it('does not outlive a killed parent, even while it is busy', async () => {
    const { parent, child } = await startFamily();
    expect(isRunning(child)).toBe(true);
    parent.kill('SIGKILL');
    await expectToEnd(child);
  });

  it("is not reached by the Ctrl-C of its parent's terminal", async () => {
    const { parent, child } = await startFamily();
    process.kill(-parent.pid, 'SIGINT');
    await once(parent.stdout, 'data');
    const survived = isRunning(child);
    parent.kill('SIGKILL');
    expect(survived).toBe(true);
  });
});
