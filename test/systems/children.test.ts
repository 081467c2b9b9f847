import { once } from 'node:events';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { unknownFromEnding } from '../../solvers/process/ending.js';
import { startProcess } from '../../solvers/process.js';
import { eventually, folderWith } from '../server/cli/command.js';
import { expectToEnd, isRunning } from '../solvers/support/processes.js';
import { describeWith } from '../support/needs.js';
import { describeBare, describeSystems, IS_LINUX, nodeUnder, preloading } from './systems.js';

const PARENT = fileURLToPath(new URL('parent.mjs', import.meta.url));
const NODE = process.execPath;
/** Under another spelling Node is treated as cvc5 is: as a program that tells nothing of itself. */
const FOREIGN = `${dirname(NODE)}/./${basename(NODE)}`;
const BUSY = 'fs.writeSync(1, String(process.pid)); for (;;);';
const IDLE = 'setInterval(() => {}, 1000)';
/** Takes 400 MB, and never returns to its event loop. */
const HOG = `const kept = Buffer.alloc(400e6, 1);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30_000)`;
const HAS_GROUPS = process.platform !== 'win32';

const firstNumber = async (stream) => Number(String((await once(stream, 'data'))[0]));
const answerOf = async (parent) => JSON.parse((await parent).stderr);

async function startFamily(node, command = FOREIGN) {
  const parent = node([PARENT, 2048, command, '-e', BUSY]);
  return { parent, child: await firstNumber(parent.stdout) };
}

describe('a child process', () => {
  it('gets its input and its arguments as they are, and reports how it ended', async () => {
    const script = `process.stdin.on('data', (input) => fs.writeSync(1, input + process.argv[1]));
      fs.writeSync(2, 'oops'); process.exitCode = 7`;
    const child = startProcess(NODE, ['-e', script, '$HOME `x` "y" %OS% \\']);
    child.stdin.end('in ');
    expect(await text(child.stdout)).toBe('in $HOME `x` "y" %OS% \\');
    expect(await child.ended).toEqual({ status: 7, stderr: 'oops', outOfMemory: false });
  });

  it('is reported with the cause if it cannot start', async () => {
    const reasonOf = async (command) =>
      unknownFromEnding('it', await startProcess(command, []).ended).reason;
    expect(await reasonOf('/no/solver')).toBe('cannot start /no/solver: no such file or directory');
    expect(await reasonOf(join(NODE, 'below'))).toMatch(/^cannot start .*below: .*directory$/);
  });

  it('can be stopped before it has started', async () => {
    const children = Array.from({ length: 20 }, () => startProcess(NODE, ['-e', IDLE]));
    for (const child of children) child.stop();
    for (const child of children) expect((await child.ended).status).toBe(HAS_GROUPS ? 137 : 1);
  });

  it('takes its own children with it', async () => {
    const script = `const { pid } = child_process.spawn(process.execPath, ['-e', '${IDLE}']);
      fs.writeSync(1, String(pid))`;
    const child = startProcess(NODE, ['-e', script]);
    const grandchild = await firstNumber(child.stdout);
    expect(isRunning(grandchild)).toBe(true);
    child.stop();
    await expectToEnd(grandchild);
  });
});

function itKeepsCaps(node, options = () => ({})) {
  it.each([
    ['Node', NODE],
    ['another program', FOREIGN],
  ])('is stopped at its memory limit, if it is %s', async (_, command) => {
    const answer = await answerOf(node([PARENT, 250, command, '-e', HOG], options()));
    expect(answer.cause).toBe('memory');
  });
}

describeSystems('a child process', (node) => {
  itKeepsCaps(node);

  it('does not outlive a killed parent, even while it is busy', async () => {
    const { parent, child } = await startFamily(node);
    expect(isRunning(child)).toBe(true);
    parent.kill('SIGKILL');
    await expectToEnd(child);
  });

  if (!HAS_GROUPS) return;

  it("outlives the Ctrl-C of its parent's terminal, and is guarded anew if its reaper is killed", async () => {
    const { parent, child } = await startFamily(node);
    process.kill(-parent.pid, 'SIGINT');
    await once(parent.stdout, 'data');
    const reaperBut = (old) =>
      eventually(async () => {
        const { stdout } = await execa('pgrep', ['-P', `${parent.pid}`], { lines: true });
        const others = stdout.map(Number).filter((pid) => pid !== child && pid !== old);
        expect(others).toHaveLength(1);
        return others[0];
      });
    const reaper = await reaperBut();
    process.kill(reaper, 'SIGKILL');
    await reaperBut(reaper);
    // By the time that the parent answers, it has told the new reaper of the child.
    parent.kill('SIGINT');
    await once(parent.stdout, 'data');
    expect(isRunning(child)).toBe(true);
    parent.kill('SIGKILL');
    await expectToEnd(child);
  });
});

describeBare('a program whose memory nothing can limit', (node) => {
  it('is stopped, with the cause', async () => {
    const parent = node([PARENT, 250, FOREIGN, '-e', IDLE], {
      env: { NODE_OPTIONS: '--import=data:text/javascript,process.env.PATH=0' },
    });
    expect((await answerOf(parent)).reason).toMatch(
      /^cannot start .* neither \/proc nor \/bin\/ps/,
    );
  });
});

if (IS_LINUX) {
  const posing = (POSE) => nodeUnder([], { ...preloading('posing.mjs'), POSE });

  describe('a child process, on Linux posing as macOS', () => itKeepsCaps(posing('darwin')));

  describe('a child process, on Linux posing as a German Windows', () => {
    const tasklist = `#!/bin/sh
      ps -o rss= -p "\${5#PID eq }" | sed -E 's/ *(.*)(...)/"node.exe","1","Console","1","\\1.\\2 K"\\r/'`;
    itKeepsCaps(posing('win32'), () => ({
      env: { SystemRoot: folderWith({ 'System32/tasklist.exe': tasklist }) },
    }));
  });

  describeWith('cvc5', 'cvc5', () =>
    describeBare('itself', (node) => {
      it('runs out of memory at its limit', async () => {
        const input = `(set-logic QF_BV) (declare-const x (_ BitVec 2048)) (declare-const y (_ BitVec 2048))
          (assert (= (bvmul x y) (bvadd x y (_ bv7 2048)))) (check-sat)`;
        const { stdout, stderr } = await node([PARENT, 100, 'cvc5', '--lang=smt2'], { input });
        expect(stdout + stderr).toMatch(/bad_alloc|out of memory/);
      });
    }),
  );
}
