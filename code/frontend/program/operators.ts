// The operators whose value is one of their operands.
import type TS from 'typescript';
import { ts } from './compiler.js';

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

/** `a ?? b` or `a || b`. */
export function isFallback(node: TS.Node): node is TS.BinaryExpression {
  return hasOperator(node, [QuestionQuestionToken, BarBarToken]);
}

/** `a ?? b`, `a || b` or `a && b`. */
export function isChoice(node: TS.Node): node is TS.BinaryExpression {
  return hasOperator(node, [QuestionQuestionToken, BarBarToken, AmpersandAmpersandToken]);
}

function hasOperator(node: TS.Node, operators: readonly TS.SyntaxKind[]): boolean {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}
