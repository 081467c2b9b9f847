// Which files a change concerns. Thousands may have to be read, so this parses only the changed ones.
import { posix } from 'node:path';
import type TS from 'typescript';
import { cached, groupBy } from '../../language/collections.js';
import { isCodePath } from '../../language/kinds.js';
import { pathBeside } from '../../language/paths.js';
import { ts } from '../frontend/program/compiler.js';
import { foldersAround, isTypeScript } from '../frontend/program/sources.js';
import { hasModifier } from '../frontend/program/syntax.js';
import {
  bindingsOf,
  type ImportBinding,
  importedName,
  namesDeclaredBy,
  topLevelOf,
} from '../frontend/program/top-level.js';
import { effectsIn } from '../runtime/sandbox/loading/effects.js';
import { digestOf, isErased } from './erasure.js';
import { isInert, withoutLayout } from './fingerprint.js';
import type { SourceTree } from './source-tree.js';

const { Export, Default } = ts.ModifierFlags;

/** It also matches in comments and strings, which costs only time. */
const SPECIFIER = /\b(?:from|import|require)(?:\s|\(|\/\*.*?\*\/)*(['"`])([^'"`\n]{1,255})\1/g;
const WHOLE_IMPORT = /\*\s*(as\b|from\b|\/[/*])|\brequire\b|\bimport\s*[(/]/;
const SETTINGS = /\/(package|[jt]sconfig[^/]*)\.json$/;
const LOADING_KEYS = ['name', 'type', 'main', 'exports', 'imports'];

/** Whether more than comments, layout and types have changed. */
export function hasChanged(path: string, before: SourceTree, after: SourceTree): boolean {
  if (before.sources.read(path) === after.sources.read(path)) return false;
  const [old, now] = [before, after].map((version) => {
    const file = version.syntaxOf(path);
    return file ? erased(file, version) : withoutLayout(version.sources.read(path));
  });
  return old !== now;
}

function erased(file: TS.SourceFile, { settings }: SourceTree): string {
  const statements = file.statements.filter((one) => !isErased(one));
  const isUsed = ({ name }: ImportBinding) =>
    name !== undefined &&
    (statements.some((one) => effectsIn(one).used.has(name.text)) ||
      settings.jsxNamesOf(file).includes(name.text));
  const digests = statements.flatMap((one) => {
    if (!ts.isImportDeclaration(one))
      return `${hasModifier(one, Export)} ${hasModifier(one, Default)} ${digestOf(one)}`;
    // The compiler drops an import of which only types are used.
    const used = bindingsOf(one).filter(isUsed);
    const isDropped =
      used.length === 0 &&
      one.importClause &&
      isTypeScript(file.fileName) &&
      !settings.emitOptionsOf(file.fileName).verbatimModuleSyntax;
    const names = used.map((binding) => `${importedName(binding)} ${binding.name?.text}`).sort();
    return isDropped ? [] : [...names, digestOf(one.moduleSpecifier)];
  });
  return digests.join();
}

/** The changed files, those that they are settings of, and all that may import what has changed. */
export function concernedBy(
  changed: readonly string[],
  paths: readonly string[],
  before: SourceTree,
  after: SourceTree,
): Set<string> {
  const everywhere = [...after.config.setup, ...after.config.alias.values()];
  if (changed.length === 0) return new Set();
  const importers = importersAmong(paths, before, after);
  const found = new Set(
    changed.flatMap((path) => {
      const names = everywhere.includes(path) ? undefined : isolatedIn(path, before, after);
      if (!names) return [path];
      const maySee = (text = '') =>
        WHOLE_IMPORT.test(text) || names.some((name) => text.includes(name));
      return (importers.get(path) ?? []).filter((one) => maySee(after.sources.read(one)));
    }),
  );
  for (const path of found) {
    if (everywhere.includes(path) || changesLoading(path, before, after)) return new Set(paths);
    for (const importer of importers.get(path) ?? []) found.add(importer);
  }
  return new Set([...changed, ...found]);
}

/** The names of what has changed in a module, if it is only functions and literals that the rest does not name. */
function isolatedIn(path: string, before: SourceTree, after: SourceTree): string[] | undefined {
  const [old, now] = [before, after].map((version) => version.syntaxOf(path));
  if (!old || !now || [old, now].some((file) => !topLevelOf(file).isModule)) return undefined;
  const texts = [old, now].map(({ statements }) => statements.map((one) => one.getText()));
  const sets = texts.map((all) => new Set(all));
  const isKept = (text: string) => sets.every((all) => all.has(text));
  const [keptOld, kept] = texts.map((all) => all.filter(isKept).join('\n'));
  const edited = [...old.statements, ...now.statements].filter((one) => !isKept(one.getText()));
  const names = edited.flatMap((one) => namesDeclaredBy(one));
  const mentions = `${kept} ${after.settings.jsxNamesOf(now)}`;
  const isIsolated =
    keptOld === kept &&
    edited.every((one) => isInert(one) && !hasModifier(one, Default)) &&
    !names.some((name) => mentions.includes(name));
  return isIsolated ? names : undefined;
}

/** Of a `package.json`, most changes are to versions and scripts. */
function changesLoading(path: string, ...versions: SourceTree[]): boolean {
  if (!SETTINGS.test(path)) return false;
  const [old, now] = versions.map(({ sources }) => {
    const { config = {} } = ts.readConfigFile(path, sources.read);
    const isManifest = posix.basename(path) === 'package.json';
    return JSON.stringify(isManifest ? LOADING_KEYS.map((key) => config[key]) : config);
  });
  return old !== now;
}

function importersAmong(paths: readonly string[], before: SourceTree, after: SourceTree) {
  const stemOf = (path: string) => path.replace(/(\/index)?(\.d)?(\.([cm]?[jt]sx?|json))?\/?$/, '');
  const byStem = groupBy(paths, stemOf);
  const packages = new Set(paths.filter((one) => SETTINGS.test(one)).map(posix.dirname));
  const resolved = new Map<string, string | undefined>();
  const importers = new Map<string, string[]>();

  // The resolver is slow, so it is asked only about what a path does not tell, and once a package.
  function targetsOf(specifier: string, importer: string): string[] {
    const near = specifier.startsWith('.') ? pathBeside(importer, specifier) : undefined;
    const alike = near && byStem.get(stemOf(near));
    if (alike) return alike;
    const key = near ?? `${foldersAround(importer).find((one) => packages.has(one))} ${specifier}`;
    const resolve = () => after.resolve(specifier, importer) ?? before.resolve(specifier, importer);
    const target = cached(resolved, key, resolve);
    return target === undefined ? [] : [target];
  }

  for (const importer of paths.filter(isCodePath))
    for (const [, , specifier] of after.sources.read(importer)?.matchAll(SPECIFIER) ?? [])
      for (const target of targetsOf(specifier, importer))
        cached(importers, target, (): string[] => []).push(importer);
  return importers;
}
