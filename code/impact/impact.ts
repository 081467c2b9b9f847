// Change impact analysis: the exports whose behaviour a change could reach. It runs no code.
import { ProblemError, type ProblemErrorData, quoted } from '../../language/errors.js';
import { DISK } from '../frontend/program/files.js';
import { exportsIn, rootsOfDefinition, type TopLevelValue } from './exports.js';
import { Fingerprints } from './fingerprint.js';
import { concernedBy, hasChanged } from './importers.js';
import { type ExportKind, kindOfExport } from './kinds.js';
import { type ExportPair, matched, pairsIn } from './matching.js';
import { SourceTree } from './source-tree.js';

/** The new version is on the disk. All paths are absolute. */
export interface Change {
  /** The old text of each file that differs, or `null` if it was not there. */
  readonly overlay: Readonly<Record<string, string | null>>;
  /** The code and the JSON files of both versions. */
  readonly paths: readonly string[];
  /** The files whose exports are wanted. */
  readonly selected: readonly string[];
  /** Those of them that were named one by one, and so count with all that they pass on. */
  readonly named: readonly string[];
  /** In place of an overlay: the old version of the one selected file is another file. */
  readonly oldFile?: string;
  readonly config?: string;
  readonly function?: string;
}

export interface DefinitionSite {
  readonly path: string;
  readonly line: number;
  readonly name: string;
}

export interface ReachedExport extends Pick<ExportPair, 'path' | 'exportedAs'> {
  readonly kind: Exclude<ExportKind, 'data'>;
  readonly before?: DefinitionSite;
  readonly after?: DefinitionSite;
}

export interface Impact {
  readonly exports: readonly ReachedExport[];
  /** The changed files that do not parse, or malformed settings. Nothing is said of their exports. */
  readonly faults: readonly (ProblemErrorData & { readonly isOld: boolean })[];
}

export function impactOf(change: Change): Impact {
  const { overlay, paths, oldFile, config, function: wanted } = change;
  const after = new SourceTree(DISK, config);
  const read = (path: string) => (path in overlay ? (overlay[path] ?? undefined) : DISK.read(path));
  const before = new SourceTree({ ...DISK, read }, config, after);
  const versions = [before, after];
  const selected = new Set(change.selected);
  const changed = Object.keys(overlay).filter((path) => hasChanged(path, before, after));
  const concerned = oldFile ? selected : concernedBy(changed, paths, before, after);

  const faults: Impact['faults'][number][] = [];
  function pairsOf(path: string): ExportPair[] {
    const both = [oldFile ?? path, path];
    const files = versions.map((version, i) => version.syntaxOf(both[i]));
    const isEdited = oldFile !== undefined || path in overlay;
    const [oldFault, fault] = versions.map((version, i) => version.faultIn(both[i]));
    const found = fault ?? oldFault;
    if (found && isEdited && selected.has(path)) faults.push({ ...found, isOld: !fault });
    if (found && isEdited) return [];
    const isScript =
      oldFile !== undefined && files.every((one) => !one || exportsIn(one).size === 0);
    return pairsIn(versions, both, {
      hasReexports: isEdited || change.named.includes(path),
      isAskedFor: (name) => isScript || name === wanted,
    });
  }
  const isWanted = ({ exportedAs, before, after }: ExportPair) =>
    wanted === undefined || [exportedAs, before?.name, after?.name].includes(wanted.split('.')[0]);
  const isSelected = ({ path, before }: ExportPair) =>
    [path, before?.file.fileName].some((one) => one && (selected.has(one) || one === oldFile));

  const files = [...concerned].filter((path) => selected.has(path) || path in overlay);
  const pairs = matched(files.flatMap(pairsOf)).filter(isSelected).filter(isWanted);
  if (wanted !== undefined && pairs.length + faults.length === 0) {
    const mentioning = change.selected.filter((path) => after.sources.read(path)?.includes(wanted));
    if (!mentioning.flatMap(pairsOf).some(isWanted))
      throw new ProblemError('name', `neither version has a function ${quoted(wanted)}`);
  }

  const prints = versions.map((version) => new Fingerprints(version));
  function isReached({ before: old, after: now }: ExportPair): boolean {
    if (!old || !now) return true;
    const isUnconcerned = !oldFile && !concerned.has(now.file.fileName);
    if (isUnconcerned && old.node === now.node) return false;
    const [first, second] = [old, now].map((one, i) =>
      prints[i].of(one.file.fileName, rootsOfDefinition(versions[i], one)),
    );
    return first !== second;
  }
  const exports = pairs.filter(isReached).flatMap((pair): ReachedExport[] => {
    const [old, now] = [pair.before, pair.after].map((one, i) => {
      const kind = one && kindOfExport(versions[i], one);
      return one && kind && kind !== 'data' ? { kind, site: siteOf(one) } : undefined;
    });
    const { kind } = (old?.kind === 'function' ? now : old) ?? old ?? now ?? {};
    const { path, exportedAs } = pair;
    return kind ? [{ path, exportedAs, kind, before: old?.site, after: now?.site }] : [];
  });
  const [[malformed], [wasMalformed]] = [after, before].map(({ sources }) =>
    sources.faults.values(),
  );
  const fault = malformed ?? wasMalformed;
  return fault
    ? { exports: [], faults: [{ ...fault, code: 'syntax', isOld: !malformed }] }
    : { exports, faults };
}

function siteOf({ file, name, node }: TopLevelValue): DefinitionSite {
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return { path: file.fileName, line: line + 1, name };
}
