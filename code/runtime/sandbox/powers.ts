// The last bits of `a ** b` depend on the engine, so the operator becomes a call.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { operatorOf } from '../../frontend/program/syntax.js';

/** The node's text, if that of its children has been through here. */
export function withV8Power(node: TS.Node, text: string): string {
  if (operatorOf(node) === '**') return ` __probe.raise(${text})`;
  if (isUpdate(node)) return `${text})`;
  if (node.kind === ts.SyntaxKind.AsteriskAsteriskToken) return ',';
  const isOperator = node.kind === ts.SyntaxKind.AsteriskAsteriskEqualsToken;
  return isOperator && isUpdate(node.parent)
    ? `=__probe.raise(${node.parent.left.getText()},`
    : text;
}

/** `a **= b`, where `a` can be evaluated twice. */
function isUpdate(node: TS.Node): node is TS.BinaryExpression {
  return operatorOf(node) === '**=' && /^[\w$#.[\]]+$/.test(node.getChildAt(0).getText());
}
