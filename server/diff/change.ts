// The two forms of `tightspec diff`, each as a `Change`.
import { accessSync, constants } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { CONFIG_NAME } from '../../code/frontend/program/config.js';
import { DISK } from '../../code/frontend/program/files.js';
import type { Change } from '../../code/impact/impact.js';
import { isCodePath } from '../../language/kinds.js';
import { pathIn, withSlashes } from '../../language/paths.js';
import { causeOf } from '../../solvers/process/cause.js';
import { UsageError } from '../options.js';
import type { ConfigFile } from '../project/config-file.js';
import { kindOf, pathFrom } from '../project/disk.js';
import { Selection } from '../project/selection.js';
import { isSourcePath } from '../project/walk.js';
import { readWorkingTree } from './git.js';

export interface ChangeToCompare extends Change {
  /** What has changed, but cannot be looked into. */
  readonly unread: readonly { readonly path: string; readonly reason: string }[];
}

const UNREADABLE = 'it is too large, or may not be read';
const SUBMODULE = 'it is a submodule, and both versions get its present files';
const LINK = 'it was a symbolic link to another place, which the old version does not follow';

/** The working tree against a revision. `wanted` are files, folders and globs, as the user typed them. */
export async function changeSince(
  revision: string,
  wanted: readonly string[],
  config?: ConfigFile,
): Promise<ChangeToCompare> {
  const { root, paths, submodules, links, ...tree } = await readWorkingTree(revision);
  // Today's settings of tightspec serve both versions.
  const edits = Object.entries(tree.overlay).filter(([path]) => basename(path) !== CONFIG_NAME);
  const short = (path: string) => path.slice(root.length + 1);
  const selection = wanted.length > 0 ? Selection.typed(root, wanted, paths.map(short)) : undefined;
  const named = wanted.filter(isCodePath).map(absolute);
  const isSelected = (path: string) =>
    (isSourcePath(short(path)) || (named.length === 1 && named[0] === path)) &&
    selection?.covers(short(path)) !== false &&
    !config?.excludes(path);
  const unknown = named.find((path) => kindOf(path) === 'file' && !paths.includes(path));
  if (unknown)
    throw new UsageError(`${pathFrom('.', unknown)} is ignored by git, or not in this repository`);
  const unreadable = edits
    .map(([path]) => path)
    .filter((path) => kindOf(path) === 'file' && DISK.read(path) === undefined);
  return {
    overlay: Object.fromEntries(edits.filter(([path]) => !unreadable.includes(path))),
    paths,
    selected: paths.filter(isSelected),
    named,
    unread: [
      ...unreadable.filter(isSelected).map((path) => ({ path, reason: UNREADABLE })),
      ...submodules.map((path) => ({ path, reason: SUBMODULE })),
      ...links.map((path) => ({ path, reason: LINK })),
    ],
  };
}

export function changeBetween(files: readonly string[]): ChangeToCompare {
  const [oldFile, path] = files.map((file) => {
    try {
      accessSync(file, constants.R_OK);
    } catch (error) {
      const hint = isCodePath(file) ? '' : '; for a revision, write `tightspec diff REF -- PATH`';
      throw new UsageError(`cannot read ${file}: ${causeOf(error)}${hint}`);
    }
    if (kindOf(file) !== 'file' || !isCodePath(file))
      throw new UsageError(`${file} is not a TypeScript or JavaScript file`);
    if (DISK.read(file) === undefined) throw new UsageError(`${file} is too large`);
    return absolute(file);
  });
  return { overlay: {}, paths: [], selected: [path], named: [path], oldFile, unread: [] };
}

/** As the compiler spells it: a link to a folder is followed. */
function absolute(path: string): string {
  return pathIn(DISK.real(withSlashes(resolve(dirname(path)))), basename(path));
}
