import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { onTestFinished, vi } from 'vitest';

export const BIN = fileURLToPath(new URL('../../../dist/server/cli/main.js', import.meta.url));

export const MAX2 = `(declare-var x1 Int) (declare-var x2 Int) (declare-var o Int)
(query (= o (ite (< x1 x2) x2 x1)))
(grammar ((B Bool) (A Bool) (I Int))
  ((B Bool (true A (or A A))) (A Bool ((= I I) (< I I) (<= I I))) (I Int (x1 x2 o))))`;

/** Starts the built command, by default without cvc5. Await it, or read its `output` so far. */
export function tightspec(args, { env = {}, ...options } = {}, atEnd = onTestFinished) {
  const child = execa(process.execPath, [BIN, ...args], {
    reject: false,
    env: { TIGHTSPEC_CVC5: 'off', ...env },
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  atEnd(async () => {
    child.kill('SIGKILL');
    await child;
  });
  return Object.assign(child, { output });
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** A folder with these files, removed when the test ends. */
export function folderWith(files, atEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-'));
  atEnd(() => rmSync(folder, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { mode: 0o755 });
  }
  return folder;
}

/** With this environment the engine `paper` never ends, however fast the search becomes. */
export function hangingCvc5() {
  const script = '#!/bin/sh\n[ "$1" = --version ] && exit\nexec sleep 600\n';
  return { TIGHTSPEC_CVC5: join(folderWith({ cvc5: script }), 'cvc5') };
}

async function liveProcesses() {
  const { stdout } = await execa('ps', ['-e', '-ww', '-o', 'pid=,ppid=,stat=,args='], {
    lines: true,
  });
  return stdout
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), args }));
}

async function descendantsOf(root) {
  const all = await liveProcesses();
  const below = (pid) =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(root);
}

export async function survivorsOf(processes) {
  return (await liveProcesses()).filter(({ pid }) => processes.some((other) => other.pid === pid));
}

/** The descendants of a process, once the cvc5 of `hangingCvc5` is among them. */
export function untilHanging(root) {
  return eventually(async () => {
    const processes = await descendantsOf(root);
    if (!processes.some(({ args }) => args[0] === 'sleep')) throw new Error('cvc5 has not started');
    return processes;
  });
}
