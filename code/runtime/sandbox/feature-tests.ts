// Code that asks whether a global is there is told that it is not, and is not refused for asking.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isChoice, nodesIn } from '../../frontend/program/syntax.js';
import { OUTSIDE_GLOBALS } from './protocol.js';

/** `typeof process`, or `root.Buffer` where the code is ready for it to be missing. */
export function isFeatureTest(node: TS.Node): boolean {
  if (ts.isTypeOfExpression(node)) return namesGlobal(node.expression);
  if (!ts.isPropertyAccessExpression(node) || !namesGlobal(node)) return false;
  const value = outermost(node);
  const { parent } = value;
  if (!ts.isVariableDeclaration(parent)) return isTested(value);
  const name = parent.name.getText();
  return nodesIn(node.getSourceFile()).some(
    (use) => ts.isIdentifier(use) && use.text === name && isTested(use),
  );
}

function namesGlobal(node: TS.Node): boolean {
  const last = ts.isPropertyAccessExpression(node) ? node.name : node;
  const isNamed = ts.isIdentifier(last) && OUTSIDE_GLOBALS.includes(last.text);
  return isNamed && /^([\w$]+\??\.)*\w+$/.test(node.getText());
}

/** The largest expression that may have the node's value as its own. */
function outermost(node: TS.Node): TS.Node {
  const { parent } = node;
  const isPassedOn =
    ts.isParenthesizedExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (isChoice(parent) && parent.right === node);
  return isPassedOn ? outermost(parent) : node;
}

function isTested(node: TS.Node): boolean {
  const { parent } = node;
  return (
    ts.isIfStatement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken) ||
    (isChoice(parent) && parent.left === node)
  );
}
