// Which definition of the old version is which of the new.
import { posix } from 'node:path';
import type TS from 'typescript';
import { groupBy } from '../../language/collections.js';
import { specifierOf, topLevelOf } from '../frontend/program/top-level.js';
import { declared, exported, exportsIn, namesExportedBy, type TopLevelValue } from './exports.js';
import type { SourceTree } from './source-tree.js';

/** One export of one file. At least one version has it. */
export interface ExportPair {
  /** The file that exports it: today's, if it is still exported. */
  readonly path: string;
  readonly exportedAs: string;
  readonly before?: TopLevelValue;
  readonly after?: TopLevelValue;
}

export interface Offering {
  /** Whether what the file passes on from others counts too. */
  readonly hasReexports: boolean;
  /** Whether a name counts even though the file does not export it. */
  isAskedFor(name: string): boolean;
}

/** The exports of a file in both versions, by name. */
export function pairsIn(
  [before, after]: readonly SourceTree[],
  [oldPath, path]: readonly string[],
  offering: Offering,
): ExportPair[] {
  const old = definitionsIn(before, oldPath, offering);
  const now = definitionsIn(after, path, offering);
  return [...new Set([...old.keys(), ...now.keys()])].map((exportedAs) => ({
    path: now.has(exportedAs) ? path : oldPath,
    exportedAs,
    before: old.get(exportedAs),
    after: now.get(exportedAs),
  }));
}

function definitionsIn(version: SourceTree, path: string, { hasReexports, isAskedFor }: Offering) {
  const file = version.syntaxOf(path);
  const found = new Map<string, TopLevelValue>();
  if (!file) return found;
  const add = (name: string, one?: TopLevelValue) => one && found.set(name, one);
  for (const name of [...topLevelOf(file).declared.keys()].filter(isAskedFor))
    add(name, declared(file, name));
  for (const name of hasReexports ? namesExportedBy(version, file) : ownNamesIn(file))
    add(name, exported(version, file, name));
  return found;
}

function ownNamesIn(file: TS.SourceFile): string[] {
  return [...exportsIn(file)].flatMap(([name, [node]]) => (specifierOf(node) ? [] : [name]));
}

/** Each pair of definitions once, with a lost export joined to the one new export of its name. */
export function matched(pairs: readonly ExportPair[]): ExportPair[] {
  const isOwn = ({ path, before, after }: ExportPair) => (after ?? before)?.file.fileName === path;
  const rank = (one: ExportPair) => (isOwn(one) ? 0 : 2) + Number(one.exportedAs === 'default');
  const idOf = (one?: TopLevelValue) => one && `${one.file.fileName}#${one.name}`;
  const sorted = pairs.toSorted((a, b) => rank(a) - rank(b));
  const kept = sorted.filter(({ before, after }) => before && after);
  const successors = new Set(kept.map(({ after }) => idOf(after)));
  const lost = new Set(sorted.filter(({ after }) => !after));
  const added = new Set(sorted.filter(({ before }) => !before));
  const baseOf = ({ path }: ExportPair) => posix.basename(path).replace(/\.\w+$/, '');
  const nameOf = ({ exportedAs, before, after }: ExportPair) =>
    exportedAs === 'default' ? (after ?? before)?.name : exportedAs;
  // Any two files may have a default export that has no name.
  const keys = [
    (one: ExportPair) => `${isOwn(one)} ${nameOf(one)} ${baseOf(one)}`,
    (one: ExportPair) => (nameOf(one) === 'default' ? one : `${isOwn(one)} ${nameOf(one)}`),
  ];
  for (const keyOf of keys) {
    const candidates = groupBy<ExportPair, unknown>([...added], keyOf);
    for (const [key, gone] of groupBy<ExportPair, unknown>([...lost], keyOf)) {
      const [successor, ...others] = candidates.get(key) ?? [];
      // A file that only changes the form of an export breaks those that import it.
      if (!successor || others.length > 0 || gone.some(({ path }) => path === successor.path))
        continue;
      for (const one of gone) kept.push({ ...successor, before: one.before });
      for (const one of gone) lost.delete(one);
      successors.add(idOf(successor.after));
      added.delete(successor);
    }
  }
  const all = [
    ...kept,
    ...lost,
    ...[...added].filter((one) => isOwn(one) && !successors.has(idOf(one.after))),
  ];
  return [...groupBy(all, ({ before, after }) => `${idOf(before)} ${idOf(after)}`).values()].map(
    ([first]) => first,
  );
}
