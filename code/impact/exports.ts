// What a file exports, and where each export is declared.
import type TS from 'typescript';
import { memoized } from '../../language/collections.js';
import { ts } from '../frontend/program/compiler.js';
import { assignedIn, nodesIn } from '../frontend/program/syntax.js';
import { importedName, specifierOf, topLevelOf } from '../frontend/program/top-level.js';
import { effectsIn, isActive } from '../runtime/sandbox/loading/effects.js';
import { commonJsExportsOf } from './commonjs.js';
import { isErased } from './erasure.js';
import type { SourceTree } from './source-tree.js';

/** A value of a top level, in the file that declares it. */
export interface TopLevelValue {
  readonly file: TS.SourceFile;
  /** The file's own name for it, or else that of the export. */
  readonly name: string;
  readonly node: TS.Node;
  /** Where its `MentionGraph` starts. */
  readonly roots: readonly TS.Node[];
}

/** The file's exports that are values, by name. */
export const exportsIn = memoized((file: TS.SourceFile): Map<string, readonly TS.Node[]> => {
  const found = new Map<string, readonly TS.Node[]>();
  for (const [name, nodes] of topLevelOf(file).exported) {
    const values = nodes.filter((one) => !ts.findAncestor(one, isErased));
    if (values.length > 0) found.set(name, values);
  }
  for (const [name, node] of file.statements.flatMap((one) => commonJsExportsOf(one) ?? []))
    found.set(name, [node]);
  // What `Object.assign(exports, …)` or a UMD wrapper exports has no name here, but must not be lost.
  const others = topLevelOf(file).isModule ? [] : file.statements.filter(setsExportsOtherwise);
  if (others.length > 0 && !found.has('default')) found.set('default', others);
  return found;
});

function setsExportsOtherwise(statement: TS.Node): boolean {
  const isCandidate = isActive(statement) && !commonJsExportsOf(statement);
  return isCandidate && effectsIn(statement).names.has('exports');
}

/** Those of `export *` too. */
export function namesExportedBy(version: SourceTree, file: TS.SourceFile): string[] {
  const inner = [...starred(version, file)].flatMap((one) => [...exportsIn(one).keys()]);
  return [...exportsIn(file).keys(), ...inner.filter((name) => name !== 'default')];
}

function starred(version: SourceTree, start: TS.SourceFile): Set<TS.SourceFile> {
  const files = new Set([start]);
  for (const file of files)
    for (const star of topLevelOf(file).stars) files.add(version.fileOf(star) ?? start);
  return files;
}

/** Through any re-exports. */
export function exported(
  version: SourceTree,
  start: TS.SourceFile,
  name: string,
  seen = new Set<TS.Node>(),
): TopLevelValue | undefined {
  const isOwn = name === 'default' || exportsIn(start).has(name);
  const file = isOwn ? start : [...starred(version, start)].find((one) => exportsIn(one).has(name));
  const roots = file && exportsIn(file).get(name);
  if (!roots || seen.has(roots[0])) return undefined;
  const [node] = roots;
  const local = localNameOf(node);
  const [binding = node] = (local && topLevelOf(file).declared.get(local)) || [];
  const [specifier, imported] = [specifierOf(binding), importedName(binding)];
  const from = specifier && version.fileOf(specifier);
  const passedOn = from && imported && exported(version, from, imported, seen.add(node));
  if (passedOn) return passedOn;
  if (local && !specifier && topLevelOf(file).declared.has(local)) return declared(file, local);
  const own = name === 'default' ? nameOf(assignedIn(node) ?? node) : undefined;
  return definition(file, own ?? name, roots);
}

/** Exported or not. */
export function declared(file: TS.SourceFile, name: string): TopLevelValue | undefined {
  const nodes = topLevelOf(file).declared.get(name) ?? [];
  const roots = nodes.filter((one) => !isErased(one) && !specifierOf(one));
  return roots.length > 0 ? definition(file, name, roots) : undefined;
}

function definition(file: TS.SourceFile, name: string, roots: readonly TS.Node[]): TopLevelValue {
  const [first] = roots;
  const variables = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const node = variables.find((one) => nameOf(one) === name) ?? first;
  return { file, name, node, roots };
}

/** In CommonJS, code can reach any export of its own file through `exports` or `this`. */
export function rootsOfDefinition(version: SourceTree, { file, roots }: TopLevelValue): TS.Node[] {
  const reachesExports = (node: TS.Node) =>
    node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === 'exports');
  const own = () =>
    [...version.mentions.closureOf(roots)].filter((one) => one.getSourceFile() === file);
  const isWhole = !topLevelOf(file).isModule && own().flatMap(nodesIn).some(reachesExports);
  return [...roots, ...(isWhole ? [...exportsIn(file).values()].flat() : [])];
}

/** The `f` of `export { f as g }`, `export default f` and `module.exports = { f }`. */
function localNameOf(node: TS.Node): string | undefined {
  if (ts.isExportSpecifier(node)) return specifierOf(node) ? undefined : importedName(node);
  if (ts.isShorthandPropertyAssignment(node)) return node.name.text;
  const value = assignedIn(node) ?? node;
  return ts.isIdentifier(value) ? value.text : undefined;
}

function nameOf(node: TS.Node): string | undefined {
  const { name } = node as TS.NamedDeclaration;
  return name && ts.isIdentifier(name) && !ts.isExportSpecifier(node) ? name.text : undefined;
}
