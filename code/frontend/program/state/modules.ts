// The escape analysis between modules.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { type AccessPath, inside, under } from './access-path.js';
import type { Bindings } from './bindings.js';
import type { Escape } from './escape.js';
import { isAccess, keyOf, wrapped } from './places.js';

/** Each `exports` and `module.exports` of a file. */
export function exportsIn(file: TS.SourceFile, bindings: Bindings): TS.Node[] {
  const qualified = bindings
    .globalReferences('module', [file])
    .map((name) => wrapped(name).parent)
    .filter((node) => isAccess(node) && keyOf(node) === 'exports');
  return [...bindings.globalReferences('exports', [file]), ...qualified];
}

/** `path` starts at the exports of `file`, which the specifier names. */
export function followImport(
  flow: Escape,
  specifier: TS.StringLiteralLike,
  file: TS.SourceFile,
  path: AccessPath,
): void {
  const { parent } = specifier;
  const importer = specifier.getSourceFile();
  // The default export of CommonJS may be all its exports.
  const isWhole = flow.bindings.project.settings.formatOf(file.fileName) === 'commonjs';
  for (const all of isWhole ? [path, under('default', path) as AccessPath] : [path]) {
    if (ts.isImportDeclaration(parent)) {
      const { name, namedBindings: named } = parent.importClause ?? {};
      if (name) flow.variable(name, inside(all, 'default'));
      if (named && ts.isNamespaceImport(named)) flow.variable(named.name, all);
      else
        for (const { name, propertyName = name } of named?.elements ?? [])
          flow.variable(name, inside(all, propertyName.text));
    } else if (ts.isExportDeclaration(parent)) {
      const { exportClause: named } = parent;
      if (!named) flow.module(importer, all);
      else if (ts.isNamespaceExport(named)) flow.module(importer, under(named.name.text, all));
      else
        for (const { name, propertyName = name } of named.elements)
          flow.module(importer, under(name.text, inside(all, propertyName.text)));
    }
  }
  if (ts.isExternalModuleReference(parent)) flow.variable(parent.parent.name, path);
  if (!ts.isCallExpression(parent)) return;
  const isPromise = parent.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (isPromise && !ts.isAwaitExpression(parent.parent)) flow.leaks.add(parent);
  else flow.value(parent, path);
}
