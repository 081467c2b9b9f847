import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** The URL of a built module, as a string literal for a child's source. */
export function built(path) {
  return JSON.stringify(new URL(`../../../dist/${path}`, import.meta.url).href);
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function temporaryProgram(name, source) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, source, { mode: 0o755 });
  return path;
}

/** A zombie has ended, though it may never be reaped in a container. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export async function expectToEnd(pid) {
  await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
}
