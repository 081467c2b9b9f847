import { createHash, randomBytes } from 'node:crypto';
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
import { basename, dirname, join, relative, sep } from 'node:path';

/** With forward slashes on every system, and accents composed as git composes them on a Mac. */
export function pathFrom(folder: string, path: string): string {
  const found = relative(folder, path).replaceAll(sep, '/') || '.';
  return process.platform === 'darwin' ? found.normalize() : found;
}

/**
 * An absolute path as the disk spells it. Windows and macOS find `SRC` for `src`, but a snapshot
 * that says so would be of no use on Linux.
 */
export function spelled(path: string): string {
  const [parent, name] = [dirname(path), basename(path)];
  if (parent === path) return path;
  const real = kindOf(path) ? basename(realPath(path)) : name;
  // A link keeps its own name.
  return join(spelled(parent), real.toLowerCase() === name.toLowerCase() ? real : name);
}

/** Some virtual drives of Windows cannot tell. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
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

export function hash(text: string | Buffer): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

/** Whenever the process dies, the file has its old text or the new. A link and a mode stay. */
export function writeAtomically(path: string, text: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  const target = old ? realpathSync(path) : path;
  const temporary = `${target}.${randomBytes(4).toString('hex')}.tmp`;
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      if (old) fchmodSync(descriptor, old.mode);
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      // Windows may refuse to rename a file that is open.
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
