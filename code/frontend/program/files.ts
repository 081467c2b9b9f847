import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { decodeSource, LIMITS, type ProblemInput } from '../../../language/index.js';
import { pathBeside, pathIn, withSlashes } from '../../../language/paths.js';
import { CONFIG_NAME } from './config.js';

/** The names in a folder. */
export interface Entries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

/** All that reading code can see. Paths are absolute, with forward slashes. */
export interface Files {
  read(path: string): string | undefined;
  /** Where a link leads. */
  real(path: string): string;
  list(folder: string): Entries;
}

/** The main file of a problem, and its surroundings. */
export interface Location {
  readonly path: string;
  /** What messages call the main file. The others are named relative to it. */
  readonly name: string;
  readonly files: Files;
  /** The path of the project's settings. They count only if they are among the input's own files. */
  readonly config?: string;
  /** The path of the user's vocabulary, from the main file's folder. */
  readonly vocabulary?: string;
}

/** A package's declarations and bundles are often larger than a problem may be. */
const LARGEST_FILE_BYTES = 8 * LIMITS.sourceBytes;

export const DISK: Files = {
  read(path) {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats?.isFile() || stats.size > LARGEST_FILE_BYTES) return undefined;
      // The kernel's own files claim to be empty, and some never end.
      if (stats.size === 0) return '';
      // Node reads plain UTF-8 in one step, which counts when a project's tests are searched.
      const text = readFileSync(path, 'utf8');
      const isPlain = !/^\uFEFF|^.?\0/s.test(text) && !text.includes('\uFFFD');
      return isPlain ? text : decodeSource(readFileSync(path));
    } catch {
      return undefined;
    }
  },
  real(path) {
    try {
      return withSlashes(realpathSync(path));
    } catch {
      return path;
    }
  },
  list(folder) {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      const names = (isFolder: boolean) =>
        entries.filter((entry) => entry.isDirectory() === isFolder).map(({ name }) => name);
      return { files: names(false), directories: names(true) };
    } catch {
      return { files: [], directories: [] };
    }
  },
};

/** Among the files that are given, `NAME` with this ending holds the path that `NAME` leads to. */
export const LINK_ENDING = '.symlink';

/** Deep enough that no `../` among a problem's files leads above the root. */
const IMAGINARY_FOLDER = '/_'.repeat(32);

/** Without `onDisk`, the input's own `files` are all there is. */
export function locate(input: ProblemInput, onDisk: boolean): Location {
  const name = input.file ?? 'problem';
  const file = withSlashes(name);
  const base = /\.([cm]?[jt]s|[jt]sx)$/.test(file)
    ? posix.basename(file)
    : `${posix.basename(file)}.${looksLikeJavaScript(input.source) ? 'js' : 'ts'}`;
  const folder = onDisk ? DISK.real(withSlashes(resolve(dirname(file)))) : IMAGINARY_FOLDER;
  const path = pathIn(folder, base);
  const given = new Map(
    Object.entries(input.files ?? {}).map(([key, text]) => [pathIn(folder, key), text]),
  ).set(path, input.source);
  const absent = new Set(input.absent?.map((key) => pathIn(folder, key)));
  const read = (wanted: string) =>
    given.get(wanted) ?? (onDisk && !absent.has(wanted) ? DISK.read(wanted) : undefined);
  const config = [...given.keys()].find((one) => posix.basename(one) === CONFIG_NAME);
  if (onDisk) return { path, name, config, files: { ...DISK, read } };
  const real = (link: string) => {
    const target = given.get(link + LINK_ENDING);
    return target === undefined ? link : pathBeside(link, target);
  };
  return {
    path,
    name,
    config,
    files: { read, real, list: (one) => entriesAmong([...given.keys()], one) },
  };
}

function entriesAmong(paths: readonly string[], folder: string): Entries {
  const inner = paths
    .filter((path) => path.startsWith(`${folder}/`))
    .map((path) => path.slice(folder.length + 1).split('/'));
  const names = (isFolder: boolean) => [
    ...new Set(inner.filter((parts) => parts.length > 1 === isFolder).map(([name]) => name)),
  ];
  return { files: names(false), directories: names(true) };
}

/** The compiler reads JSDoc types and CommonJS only in a file that is named as JavaScript. */
function looksLikeJavaScript(source: string): boolean {
  const code = source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '');
  const hasTypes = /[\w)\]?]\s*:\s*(readonly|number|string|boolean|bigint|any|unknown|[A-Z]\w*)\b/;
  const hasHabits = /@(param|returns?|type)\s*\{|\bmodule\.exports\b|^exports\.\w+\s*=/m;
  return hasHabits.test(source) && !hasTypes.test(code);
}
