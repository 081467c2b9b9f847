import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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

export function isRunning(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return /^\s*[^Z\s]/.test(stdout);
}

export async function expectToEnd(pid) {
  await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
}
