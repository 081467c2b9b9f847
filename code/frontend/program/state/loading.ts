// Which code may run while the files load. No assumption can excuse what that code does.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import {
  assignedIn,
  hasModifier,
  isAssignment,
  isJsx,
  isReference,
  nodesIn,
  statementOf,
  unwrapped,
} from '../syntax.js';
import type { NameIndex } from './bindings.js';
import { isForEffect, type Modules, runsOnce } from './modules.js';

/** The statements that do more than declare something, and all that they can name. */
export class Loading {
  /** The files whose exports that code may hold as one object, each with a place where it does. */
  readonly exposed = new Map<TS.SourceFile, TS.Node>();
  readonly statements = new Set<TS.Node>();

  constructor(
    private readonly bindings: NameIndex,
    private readonly modules: Modules,
  ) {
    for (const file of bindings.files)
      for (const one of file.statements) if (!this.isInert(one)) this.statements.add(one);
    for (const statement of this.statements) this.follow(statement);
  }

  includes(node: TS.Node): boolean {
    return this.statements.has(statementOf(node));
  }

  private follow(statement: TS.Node): void {
    const { bindings, modules } = this;
    const file = statement.getSourceFile();
    const { reads, faults } = modules.commonExportsOf(file);
    for (const node of nodesIn(statement)) {
      if (isJsx(node) || reads.includes(node) || faults.includes(node))
        this.expose(file.fileName, node);
      if (!ts.isIdentifier(node) || !isReference(node)) continue;
      for (const name of bindings.declarationsOf(node))
        for (const one of modules.imports.get(name) ?? [name])
          this.statements.add(statementOf(one));
    }
    for (const { specifier, target } of bindings.project.graph.importsIn(file.fileName)) {
      if (target && statementOf(specifier) === statement && !isForEffect(specifier))
        this.expose(target, specifier);
    }
  }

  private expose(path: string, place: TS.Node): void {
    for (const file of this.bindings.filesLoadedBy(path)) {
      this.exposed.set(file, place);
      for (const statement of file.statements) this.statements.add(statement);
    }
  }

  /** Whether running it calls none of the program's code, and changes nothing that exists. */
  private isInert(node: TS.Node): boolean {
    const all = (parts: readonly (TS.Node | undefined)[]) =>
      parts.every((part) => !part || this.isInert(part));
    const { name, modifiers } = node as Partial<TS.MethodDeclaration>;
    const isComputed = name && ts.isComputedPropertyName(name);
    const isIterator =
      isComputed &&
      ts.isClassLike(node.parent) &&
      this.bindings.globalName(name.expression) === 'Symbol.iterator';
    if ((isComputed && !isIterator) || modifiers?.some(ts.isDecorator)) return false;
    if (ts.isAccessor(node) && !ts.isClassLike(node.parent)) return false;
    if (ts.isFunctionLike(node))
      return !node.parameters.some((one) => one.modifiers?.some(ts.isDecorator));
    if (ts.isClassLike(node)) {
      const base = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
      return all([...node.members, ...base.map(({ expression }) => expression)]);
    }
    if (ts.isPropertyDeclaration(node))
      return !hasModifier(node, ts.ModifierFlags.Static) || all([node.initializer]);
    if (ts.isVariableStatement(node)) return all(node.declarationList.declarations);
    if (ts.isVariableDeclaration(node))
      return this.isRequire(node) || (ts.isIdentifier(node.name) && all([assignedIn(node)]));
    if (ts.isExportAssignment(node) || ts.isPropertyAssignment(node))
      return all([assignedIn(node)]);
    if (ts.isObjectLiteralExpression(node)) return all(node.properties);
    if (ts.isArrayLiteralExpression(node)) return all(node.elements.map(unwrapped));
    if (ts.isIfStatement(node) || ts.isBlock(node) || ts.isExpressionStatement(node))
      return this.isExport(node);
    return (
      ts.isToken(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isShorthandPropertyAssignment(node) ||
      ts.isSemicolonClassElement(node) ||
      ts.isImportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      ts.isExportDeclaration(node)
    );
  }

  /** As in `exports.f = f`, which may stand under the question whether there is a `module`. */
  private isExport(node: TS.Node): boolean {
    if (ts.isIfStatement(node)) return !node.elseStatement && this.isExport(node.thenStatement);
    if (ts.isBlock(node))
      return node.statements.length > 0 && node.statements.every((one) => this.isExport(one));
    if (!ts.isExpressionStatement(node) || !isAssignment(node.expression)) return false;
    const { left, right } = node.expression;
    return (
      /^(module\.exports|(module\.)?exports\.\w+)$/.test(this.bindings.globalName(left) ?? '') &&
      this.modules.commonExportsOf(node.getSourceFile()).faults.length === 0 &&
      runsOnce(node) &&
      this.isInert(unwrapped(right))
    );
  }

  /** As in `const { a, b: c } = require('./file')`. */
  private isRequire({ name, initializer }: TS.VariableDeclaration): boolean {
    return (
      /^\{?[\w$\s,:]+\}?$/.test(name.getText()) &&
      /^require\((['"])[^'"]*\1\)$/.test(initializer?.getText() ?? '') &&
      this.bindings.globalName((initializer as TS.CallExpression).expression) === 'require'
    );
  }
}
