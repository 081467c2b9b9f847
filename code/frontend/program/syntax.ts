// What the syntax alone says about a node.
import type TS from 'typescript';
import { ts } from './compiler.js';

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else
  enum eval export extends false finally for function if implements import in instanceof interface let
  new null package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/);

const { SyntaxKind: Kind } = ts;

export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression;

/** Whether a module may declare a variable of this name. An export's name can be any string. */
export function isVariableName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.includes(name);
}

export function isAccess(node: TS.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The property that an access or a property's name stands for, unless it is computed. */
export function keyOf(node: TS.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isElementAccessExpression(node)) return literalIn(node.argumentExpression);
  return ts.isMemberName(node) ? node.text : literalIn(node);
}

function literalIn(node: TS.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

/** The expression with the parentheses and type assertions around it. */
export function wrapped(node: TS.Node): TS.Node {
  const { parent } = node;
  const isWrapper = ts.isExpression(parent) && unwrapped(parent) !== parent;
  return isWrapper && !ts.isTypeNode(node) ? wrapped(parent) : node;
}

export function isAssignment(node: TS.Node): node is TS.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
}

/** Whether it is assigned, updated or deleted, also as a part of a pattern. */
export function isWritten(target: TS.Node): boolean {
  const node = wrapped(target);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === Kind.PlusPlusToken || parent.operator === Kind.MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  const isField =
    ts.isSpreadAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node);
  return isField ? isWritten(parent.parent) : ts.isDeleteExpression(parent);
}

/** Whether the identifier is looked up when the code runs. */
export function isReference(node: TS.Identifier): boolean {
  const isType = (up: TS.Node) => ts.isTypeNode(up) && !ts.isExpressionWithTypeArguments(up);
  return isLookedUp(node) && !ts.findAncestor(node, isType);
}

/** Whether the identifier is looked up in a scope, and neither declares nor names a property. */
export function isLookedUp(node: TS.Identifier): boolean {
  const parent: TS.Node & { name?: TS.Node; propertyName?: TS.Node; label?: TS.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

export function hasModifier(node: TS.Node, flag: TS.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as TS.Declaration) & flag) !== 0;
}

/** Whether it only tells the type checker of something that is made elsewhere. */
export function isAmbient(node: TS.Node): boolean {
  const isDeclared = (one: TS.Node) => hasModifier(one, ts.ModifierFlags.Ambient);
  return node.getSourceFile().isDeclarationFile || ts.findAncestor(node, isDeclared) !== undefined;
}

export function functionAround(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The function or the member of a class that gives `this` and `arguments` their values here. */
export function ownerOfThis(node: TS.Node): TS.Node | undefined {
  const isOwner = (up: TS.Node): boolean =>
    (ts.isClassElement(up) || (ts.isFunctionLike(up) && !ts.isArrowFunction(up))) &&
    node.pos >= ((up as TS.NamedDeclaration).name?.end ?? up.pos);
  return ts.findAncestor(node.parent, isOwner);
}

/** The statement of the top level that holds the node. */
export function statementOf(node: TS.Node): TS.Node {
  return ts.findAncestor(node, ({ parent }) => !parent?.parent) as TS.Node;
}

/** Whether it is a statement of the top level. */
export function isStatement(node: TS.Node): boolean {
  return ts.isSourceFile(node.parent);
}

/** The call that has the expression as its function. */
export function callOf(callee: TS.Node): TS.CallExpression | undefined {
  const { parent } = wrapped(callee);
  return ts.isCallExpression(parent) && parent.expression === wrapped(callee) ? parent : undefined;
}

/** Whether only its identity or its `typeof` is asked for. */
export function isCompared(node: TS.Node): boolean {
  const { parent } = wrapped(node);
  return /^[=!]==$/.test(operatorOf(parent)) || ts.isTypeOfExpression(parent);
}

export function assignedIn(node: TS.Node): TS.Expression | undefined {
  if (ts.isExportAssignment(node)) return unwrapped(node.expression);
  if (ts.isBinaryExpression(node)) return unwrapped(node.right);
  if (ts.isPropertyAccessExpression(node) && ts.isBinaryExpression(node.parent)) {
    return assignedIn(node.parent);
  }
  const isInitialised = ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node);
  return isInitialised && node.initializer ? unwrapped(node.initializer) : undefined;
}

/** The expression without parentheses, and without what only the type checker sees. */
export function unwrapped(node: TS.Expression): TS.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

export function hasBody(node: TS.Node): node is TS.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

/** The node and all that is inside it, in the order of the text. */
export function nodesIn(root: TS.Node): TS.Node[] {
  const found: TS.Node[] = [];
  const visit = (node: TS.Node): void => {
    found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** That of a binary expression, and else the empty string. */
export function operatorOf(node: TS.Node): string {
  return ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) ?? '') : '';
}

/** `a ?? b` or `a || b`. */
export function isFallback(node: TS.Node): node is TS.BinaryExpression {
  return /^(\?\?|\|\|)$/.test(operatorOf(node));
}

/** `a ?? b`, `a || b` or `a && b`. */
export function isChoice(node: TS.Node): node is TS.BinaryExpression {
  return isFallback(node) || operatorOf(node) === '&&';
}

/** It calls a function without naming it. */
export function isJsx(node: TS.Node): boolean {
  return ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
}

/** The syntax alone, without JSDoc. The compiler's declarations leave out where it keeps the faults. */
export function parseCode(
  path: string,
  text: string,
): TS.SourceFile & { readonly parseDiagnostics?: readonly TS.DiagnosticWithLocation[] } {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(path, text, options, true);
}
