import { closeSync, existsSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../../solvers/process/cause.js';

/** More than an empty database and its journal need. */
const TRIAL_BYTES = 128 * 1024;

/**
 * What the system says against writing these files in a folder, if anything. SQLite reports all of
 * it as "unable to open" or "disk I/O error".
 */
export function obstacleIn(folder: string, files: readonly string[]): string | undefined {
  for (const file of files.filter(existsSync)) {
    try {
      closeSync(openSync(file, 'r+'));
    } catch (error) {
      return refusal(file, error);
    }
  }
  const trial = join(folder, `trial-${process.pid}.tmp`);
  try {
    writeFileSync(trial, Buffer.alloc(TRIAL_BYTES));
    return undefined;
  } catch (error) {
    return refusal(folder, error);
  } finally {
    if (existsSync(trial)) rmSync(trial);
  }
}

/** A failed write, in words that tell an operator what to change. */
export function refusal(path: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code !== 'EACCES' && code !== 'EPERM') return causeOf(error);
  const user = process.getuid ? `this user (uid ${process.getuid()})` : 'this user';
  return `${user} has no permission to write to ${path}`;
}
