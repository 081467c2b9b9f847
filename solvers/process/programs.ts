import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';

/** The file that a name on the PATH, or a path, stands for, if it can be run without a shell. */
export function findProgram(name: string, env = process.env): string | undefined {
  const onPath = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const folders = basename(name) === name ? onPath : ['.'];
  const file = process.platform === 'win32' && !/\.(exe|com)$/i.test(name) ? `${name}.exe` : name;
  // Windows allows quotes around a folder.
  return folders.map((folder) => resolve(folder.replace(/^"(.*)"$/, '$1'), file)).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
