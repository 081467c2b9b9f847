import { basename, posix, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import { byCodeUnits } from '../../language/collections.js';
import { isCodePath } from '../../language/kinds.js';
import { UsageError } from '../options.js';
import { kindOf, pathFrom, spelled } from './disk.js';
import { isSource, sourcesIn } from './walk.js';

/** A file or a folder, or a glob below a folder. */
interface Part {
  readonly base: string;
  readonly glob: string;
  matches(below: string): boolean;
}

/** Files, folders and globs, as paths from the snapshot's folder. */
export class Selection {
  private readonly parts: readonly Part[];

  /** The paths start at `start`. */
  constructor(
    private readonly root: string,
    paths: readonly string[],
    start = root,
  ) {
    this.parts = paths.map((path) => {
      // A name such as `[id].ts` is no pattern if it is there.
      const { base, glob } = kindOf(resolve(start, path))
        ? { base: path, glob: '' }
        : picomatch.scan(path.replaceAll(sep, '/'));
      const matches = glob === '' ? () => true : picomatch([glob, `${glob}/**`]);
      return { base: pathFrom(spelled(root), spelled(resolve(start, base))), glob, matches };
    });
  }

  /** What a user has typed. Each path must lead somewhere, if only to one of the `known` files. */
  static typed(root: string, paths: readonly string[], known: readonly string[]): Selection {
    for (const path of paths) {
      if (path.trim() === '') throw new UsageError('a path must not be empty');
      if (path.startsWith('!'))
        throw new UsageError(`cannot leave out ${path.slice(1)} with "!"; name the paths to take`);
      const one = new Selection(root, [path], '.');
      if (kindOf(path) || known.some((file) => one.covers(file))) continue;
      if (one.parts[0].glob === '')
        throw new UsageError(`cannot read ${path}: no such file or directory`);
      if (one.files().length === 0)
        throw new UsageError(`no TypeScript or JavaScript file matches ${path}`);
    }
    // A shell expands `src/*` to tests and to other files too.
    const wanted = paths.filter(
      (path) =>
        kindOf(path) !== 'file' || (paths.length > 1 ? isSource(basename(path)) : isCodePath(path)),
    );
    if (wanted.length > 0) return new Selection(root, wanted, '.');
    throw new UsageError(`${paths[0]} is not a TypeScript or JavaScript source file`);
  }

  /** Those that are there, and that no other contains. */
  get paths(): string[] {
    const there = this.parts.filter(({ base }) => kindOf(resolve(this.root, base)));
    const outer = new Set(there.flatMap(({ base, glob }) => (glob === '' ? [base] : [])));
    const isInside = ({ base, glob }: Part) =>
      [...outer].some(
        (other) => (other !== base || glob !== '') && below(other, base) !== undefined,
      );
    return [
      ...new Set(
        there.filter((part) => !isInside(part)).map(({ base, glob }) => posix.join(base, glob)),
      ),
    ];
  }

  /** By its path alone, so that a file which is gone counts too. */
  covers(file: string): boolean {
    return this.parts.some(({ base, matches }) => {
      const rest = below(base, file);
      return rest !== undefined && matches(rest);
    });
  }

  files(): string[] {
    const { root } = this;
    const found = this.parts.flatMap(({ base, matches }) => {
      const path = resolve(root, base);
      const kind = kindOf(path);
      if (kind !== 'folder') return kind ? [base] : [];
      return [...sourcesIn(path)]
        .filter((file) => matches(pathFrom(path, file)))
        .map((file) => pathFrom(root, file));
    });
    return [...new Set(found)].sort(byCodeUnits);
  }
}

/** The path from the base, if it is the base or inside it. */
function below(base: string, path: string): string | undefined {
  if (path === base) return '';
  const prefix = base === '.' ? '' : `${base}/`;
  const rest = path.startsWith(prefix) ? path.slice(prefix.length) : '..';
  return /^\.\.(\/|$)/.test(rest) ? undefined : rest;
}
