// Outside ES modules, JavaScript has old forms that TypeScript's checker reads in another way.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { functionAround, hasModifier, isReference, nodesIn, operatorOf } from '../syntax.js';

export function hasModuleSyntax({ statements }: TS.SourceFile): boolean {
  return statements.some((one) =>
    ts.isExportAssignment(one)
      ? !one.isExportEquals
      : ts.isImportDeclaration(one) || hasModifier(one, ts.ModifierFlags.Export),
  );
}

export function scriptFormsIn(file: TS.SourceFile): TS.Node[] {
  return hasModuleSyntax(file) ? [] : nodesIn(file).filter(isScriptForm);
}

function isScriptForm(node: TS.Node): boolean {
  const { parent } = node;
  // This starts a comment.
  if (ts.isBinaryExpression(node))
    return operatorOf(node) === '<' && node.getSourceFile().text.startsWith('!--', node.right.pos);
  if (ts.isReturnStatement(node)) return !functionAround(node);
  if (ts.isFunctionDeclaration(node)) return ts.isIfStatement(parent) || isUsedOutsideBlock(node);
  if (ts.isVariableDeclaration(node) && node.initializer && ts.isForInStatement(parent.parent))
    return true;
  if (!ts.isIdentifier(node) || (parent as TS.NamedDeclaration).name !== node) return false;
  // Of two parameters with one name, the last counts.
  if (ts.isParameter(parent))
    return parent.parent.parameters.some(
      ({ name }) => name !== node && ts.isIdentifier(name) && name.text === node.text,
    );
  // A `var` of this name starts as the arguments.
  const isVariable = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
  return isVariable && node.text === 'arguments';
}

/** A function in a block is also assigned to a `var`, which hides what has its name further out. */
function isUsedOutsideBlock(node: TS.FunctionDeclaration): boolean {
  const { name, parent } = node;
  if (ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isFunctionLike(parent.parent))
    return false;
  return nodesIn(functionAround(node) ?? node.getSourceFile())
    .filter(ts.isIdentifier)
    .filter(({ pos, end }) => end <= parent.pos || parent.end <= pos)
    .some((use) => use.text === name?.text && isReference(use));
}
