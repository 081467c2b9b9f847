import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { relative, sep } from 'node:path';

/** With forward slashes on every system. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/') || '.';
}

export function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isDirectory() ? 'folder' : stats?.isFile() ? 'file' : undefined;
  } catch {
    return undefined;
  }
}

/** Absent for anything but a file that can be read. */
export function bytesOf(path: string): Buffer | undefined {
  try {
    return kindOf(path) === 'file' ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** Whenever the process dies, the file has its old text or the new. A link and a mode stay. */
export function writeAtomically(path: string, text: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  const target = old ? realpathSync(path) : path;
  const draft = `${target}.${randomBytes(4).toString('hex')}.tmp`;
  const descriptor = openSync(draft, 'wx');
  try {
    if (old) fchmodSync(descriptor, old.mode);
    writeFileSync(descriptor, text);
    fsyncSync(descriptor);
    renameSync(draft, target);
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
}
