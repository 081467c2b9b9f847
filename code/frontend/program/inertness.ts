// Whether loading a file does nothing but define its own names. This denies by default: it lists the
// forms that are harmless, by their text.
import type TS from 'typescript';
import { ts } from './compiler.js';
import { assignedIn, hasModifier, unwrapped } from './syntax.js';
import { topLevelOf } from './top-level.js';

/** Such a file matters only to code that names one of its exports. */
export function onlyDefines(file: TS.SourceFile): boolean {
  const refers = /^\s*\/\/\/\s*<reference\b/m.test(file.text);
  return topLevelOf(file).isModule && !refers && file.statements.every(isDefinition);
}

function isDefinition(node: TS.Node): boolean {
  const { name, modifiers } = node as Partial<TS.MethodDeclaration>;
  if ((name && ts.isComputedPropertyName(name)) || modifiers?.some(ts.isDecorator)) return false;
  if (ts.isImportDeclaration(node)) return node.importClause !== undefined;
  if (ts.isFunctionLike(node))
    return !node.parameters.some((one) => one.modifiers?.some(ts.isDecorator));
  if (ts.isClassLike(node)) {
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    return (
      (!base || isGlobal(base.types[0].expression, /Error$/)) && node.members.every(isDefinition)
    );
  }
  if (ts.isPropertyDeclaration(node))
    return !hasModifier(node, ts.ModifierFlags.Static) || isConstant(node.initializer);
  if (ts.isEnumDeclaration(node)) return node.members.every((one) => isConstant(one.initializer));
  if (ts.isVariableStatement(node)) {
    const { declarations } = node.declarationList;
    return declarations.every((one) => ts.isIdentifier(one.name) && isDefinition(one));
  }
  if (
    ts.isVariableDeclaration(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isExportAssignment(node)
  )
    return isConstant(assignedIn(node));
  if (ts.isShorthandPropertyAssignment(node)) return isConstant(node.name);
  return (
    ts.isExportDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isSemicolonClassElement(node) ||
    ts.isEmptyStatement(node)
  );
}

/** Whether working out its value runs none of the program's code, and reads nothing of another file. */
function isConstant(written?: TS.Expression): boolean {
  const node = written && unwrapped(written);
  if (!node || isArithmetic(node)) return true;
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isConstant);
  if (ts.isObjectLiteralExpression(node)) return node.properties.every(isDefinition);
  if (ts.isNewExpression(node) || ts.isCallExpression(node)) return isBuiltFromLiterals(node);
  if (!ts.isIdentifier(node)) return isDefinition(node);
  const declarations = topLevelOf(node.getSourceFile()).declared.get(node.text);
  const isOwn = (one: TS.Node) => ts.isSourceFile(one.parent);
  return declarations?.every(isOwn) ?? /^(undefined|NaN|Infinity)$/.test(node.text);
}

/** As in `new Set([1])`, `new Map([[1, 2]])` and `Object.freeze({})`, which call no getter or iterator of the program's. */
function isBuiltFromLiterals(node: TS.NewExpression | TS.CallExpression): boolean {
  const { expression: callee } = node;
  const args = (node.arguments ?? []).map(unwrapped);
  const isFreeze =
    ts.isPropertyAccessExpression(callee) &&
    callee.name.text === 'freeze' &&
    isGlobal(callee.expression, /^Object$/);
  const isEntry = (one: TS.Node) => isGlobal(callee, /Set$/) || ts.isArrayLiteralExpression(one);
  const isCollection =
    isGlobal(callee, /^(Weak)?(Map|Set)$/) &&
    args.every((one) => ts.isArrayLiteralExpression(one) && one.elements.every(isEntry));
  return (isFreeze || isCollection) && args.every(isConstant);
}

/** A literal, or operators on literals. */
function isArithmetic(written: TS.Expression): boolean {
  const node = unwrapped(written);
  if (ts.isPrefixUnaryExpression(node)) return isArithmetic(node.operand);
  if (ts.isBinaryExpression(node)) return isArithmetic(node.left) && isArithmetic(node.right);
  return ts.isLiteralExpression(node) || (ts.isToken(node) && !ts.isIdentifier(node));
}

function isGlobal(node: TS.Expression, names: RegExp): boolean {
  const { declared } = topLevelOf(node.getSourceFile());
  return ts.isIdentifier(node) && names.test(node.text) && !declared.has(node.text);
}
