// The names that a file declares, imports and exports, by its syntax alone.
import type TS from 'typescript';
import { ts } from './compiler.js';
import { hasModifier } from './syntax.js';

export interface TopLevel {
  /** Whether its exports are those of an ES module. Any statement of another file may set one. */
  readonly isModule: boolean;
  /** Statements, and the parts of imports that bind one name. */
  readonly declared: ReadonlyMap<string, readonly TS.Node[]>;
  /** Statements, and the parts of exports that give one name. */
  readonly exported: ReadonlyMap<string, readonly TS.Node[]>;
  /** Each `export * from`. */
  readonly stars: readonly TS.StringLiteral[];
}

const known = new WeakMap<TS.SourceFile, TopLevel>();

export function topLevelOf(file: TS.SourceFile): TopLevel {
  const topLevel = known.get(file) ?? read(file);
  known.set(file, topLevel);
  return topLevel;
}

function read(file: TS.SourceFile): TopLevel {
  const [declared, exported] = [new Map<string, TS.Node[]>(), new Map<string, TS.Node[]>()];
  const add = (map: typeof declared, name: string, node: TS.Node) =>
    map.set(name, [...(map.get(name) ?? []), node]);
  const stars: TS.StringLiteral[] = [];
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      for (const binding of bindingsOf(statement)) add(declared, binding.name?.text ?? '', binding);
    } else if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause } = statement;
      const parts = clause && ts.isNamedExports(clause) ? clause.elements : clause ? [clause] : [];
      for (const part of parts) add(exported, part.name.text, part);
      if (!clause) stars.push(statement.moduleSpecifier as TS.StringLiteral);
    } else {
      const names = namesDeclaredBy(statement);
      for (const name of names) add(declared, name, statement);
      if (ts.isExportAssignment(statement) || hasModifier(statement, ts.ModifierFlags.Default))
        add(exported, 'default', statement);
      else if (hasModifier(statement, ts.ModifierFlags.Export))
        for (const name of names) add(exported, name, statement);
    }
  }
  const { statements } = file;
  const isModule =
    (exported.size > 0 ||
      statements.some((one) => ts.isImportDeclaration(one) || ts.isExportDeclaration(one))) &&
    !statements.some((one) => ts.isExportAssignment(one) && one.isExportEquals) &&
    (exported.size > 0 || !/\bexports\b/.test(file.text));
  return { isModule, declared, exported, stars };
}

export type ImportBinding = TS.ImportClause | TS.NamespaceImport | TS.ImportSpecifier;

export function bindingsOf({ importClause: clause }: TS.ImportDeclaration): ImportBinding[] {
  const named = clause?.namedBindings;
  const others = named && ts.isNamedImports(named) ? named.elements : named ? [named] : [];
  return [...(clause?.name ? [clause] : []), ...others];
}

/** The `'./file'` of the import or export that holds the node. */
export function specifierOf(node: TS.Node): TS.StringLiteral | undefined {
  const holder = ts.findAncestor(node, isImportOrExport);
  return holder?.moduleSpecifier as TS.StringLiteral | undefined;
}

export function isImportOrExport(
  node: TS.Node,
): node is TS.ImportDeclaration | TS.ExportDeclaration {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

/** The name that the other file has for what this imports or passes on. A namespace has none. */
export function importedName(node: TS.Node): string | undefined {
  if (ts.isImportClause(node)) return 'default';
  return ts.isImportOrExportSpecifier(node) ? (node.propertyName ?? node.name).text : undefined;
}

/** A `var` belongs to the file from inside any block. */
export function namesDeclaredBy(node: TS.Node, isNested = false): string[] {
  if (ts.isVariableDeclarationList(node)) {
    const isVisible = !isNested || !(node.flags & ts.NodeFlags.BlockScoped);
    return isVisible ? node.declarations.flatMap(({ name }) => namesIn(name)) : [];
  }
  if (ts.isVariableStatement(node)) return namesDeclaredBy(node.declarationList, isNested);
  const { name } = node as TS.DeclarationStatement;
  if (name) return ts.isIdentifier(name) ? [name.text] : [];
  const names: string[] = [];
  if (!ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node))
    ts.forEachChild(node, (child) => void names.push(...namesDeclaredBy(child, true)));
  return names;
}

function namesIn(name: TS.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].filter(ts.isBindingElement).flatMap((one) => namesIn(one.name));
}
