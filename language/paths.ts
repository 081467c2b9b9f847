// Paths as problems, snapshots and TypeScript's compiler have them: with forward slashes, and read
// by the same rules on every system.
import { posix } from 'node:path';

/** A drive, as in `C:/`, or a share, as in `//host/`. `posix` takes neither for a root. */
const WINDOWS_ROOT = /^(?:[a-z]:(?=\/)|\/\/[^/]+)/i;

export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

function isAbsolute(path: string): boolean {
  return posix.isAbsolute(path) || WINDOWS_ROOT.test(path);
}

/** Where a path leads from a folder, without needless `.` and `..`. */
export function pathIn(folder: string, path: string): string {
  const wanted = withSlashes(path);
  const start = withSlashes(folder).replace(/\/?$/, '/');
  const whole = isAbsolute(wanted) || folder === '' ? wanted : start + wanted;
  const [root = ''] = WINDOWS_ROOT.exec(whole) ?? [];
  return root + posix.normalize(whole.slice(root.length));
}

/** Where a path leads from the folder of a file. */
export function pathBeside(file: string, path: string): string {
  return pathIn(posix.dirname(withSlashes(file)), path);
}
