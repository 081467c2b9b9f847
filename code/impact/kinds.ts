// Whether an export is something that can be called, and so compared.
import type TS from 'typescript';
import { unlessFaulty } from '../../language/errors.js';
import { ts } from '../frontend/program/compiler.js';
import { Project } from '../frontend/program/project.js';
import { isInPackage } from '../frontend/program/sources.js';
import { assignedIn, hasBody, nodesIn } from '../frontend/program/syntax.js';
import type { TopLevelValue } from './exports.js';
import type { SourceTree } from './source-tree.js';

/** An `object` holds functions of the project's own. `data` holds none, and has no behaviour. */
export type ExportKind = 'function' | 'class' | 'object' | 'data' | 'unknown';

const DEEPEST_METHOD = 3;

export function kindOfExport(version: SourceTree, definition: TopLevelValue): ExportKind {
  const value = assignedIn(definition.node) ?? definition.node;
  if (hasBody(value)) return 'function';
  if (ts.isClassLike(value)) return 'class';
  const isKey = (one: TS.Node) => ts.isPropertyAssignment(one.parent) && one.parent.name === one;
  const mayBeCode = (one: TS.Node) => hasBody(one) || (ts.isIdentifier(one) && !isKey(one));
  const isData = ts.isEnumDeclaration(value) || ts.isNamespaceExport(value);
  if (isData || !nodesIn(value).some(mayBeCode)) return 'data';
  return unlessFaulty(() => kindByType(version, definition)) ?? 'unknown';
}

/** Of `memoize(f)`, `{ f }` and the like. The checker is slow to start. */
function kindByType(
  { files, configPath }: SourceTree,
  { file, name, node }: TopLevelValue,
): ExportKind {
  const location = { path: file.fileName, name, files, config: configPath };
  const { checker, main } = new Project(location, name);
  const own = nodesIn(main).find(({ kind, end }) => kind === node.kind && end === node.end);
  if (!own) return 'unknown';
  const type = checker.getTypeAtLocation(ts.isExportAssignment(own) ? own.expression : own);
  if (type.getCallSignatures().length > 0 || type.symbol?.name === 'Function') return 'function';
  if (type.getConstructSignatures().length > 0) return 'class';
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'unknown';

  function hasCode(whole: TS.Type, depth: number): boolean {
    if (whole.getCallSignatures().length + whole.getConstructSignatures().length > 0) return true;
    const isOwn = (one: TS.Node) =>
      !one.getSourceFile().isDeclarationFile && !isInPackage(one.getSourceFile().fileName);
    const properties = whole
      .getProperties()
      .filter(({ declarations }) => declarations?.some(isOwn));
    const parts = [
      ...properties.map((one) => checker.getTypeOfSymbol(one)),
      ...checker.getIndexInfosOfType(whole).map((one) => one.type),
      ...((whole as TS.TypeReference).typeArguments ?? []),
    ];
    return depth > 0 && parts.some((one) => hasCode(one, depth - 1));
  }
  return hasCode(type, DEEPEST_METHOD) ? 'object' : 'data';
}
