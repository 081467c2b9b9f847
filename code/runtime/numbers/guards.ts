// Guard clauses and rounding, which tell what kind of number the code has in mind.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn, unwrapped } from '../../frontend/program/syntax.js';
import { constantIn } from '../fuzzer/literals.js';

export const ROUNDING = /^Math\.(floor|ceil|round|trunc)$/;
const CLAMPING = /^Math\.(min|max)$/;
const RANGING = /^([<>]=?|&&|\|\|)$/;
const REFUSAL = /^(|false|null|undefined|NaN|-1|\[\])$/;

/** As in `if (n !== Math.floor(n)) throw …` or `if (n % 1) return false`, which ask for an integer. */
export function isValidation(node: TS.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (!statement || !ts.isIfStatement(statement)) return false;
  const isLeaving = nodesIn(statement.thenStatement).some(isRefusal);
  return isLeaving && /Math\.(floor|ceil|round|trunc)|% 1\b/.test(node.getText());
}

/** Whether the statement ends by throwing, or by returning a value that stands for no answer. */
export function isRefusal(node: TS.Node): boolean {
  const last = statementsOf(node).at(-1) ?? node;
  return (
    ts.isThrowStatement(last) ||
    (ts.isReturnStatement(last) && REFUSAL.test(last.expression?.getText() ?? ''))
  );
}

/** Whether what follows the statement is skipped. */
export function isExit(node: TS.Node): boolean {
  const last = statementsOf(node).at(-1) ?? node;
  return (
    ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last)
  );
}

export function statementsOf(node: TS.Node): readonly TS.Node[] {
  return ts.isBlock(node) ? node.statements : [node];
}

/** As in `p < 0 || p > 1` or `Math.max(0, Math.min(1, t))`: between those lies no integer. */
export function shareIn(node: TS.Node): TS.Expression | undefined {
  const [sides, bounds] = [[] as TS.Expression[], new Set<number>()];
  const visit = (part: TS.Expression): void => {
    const inner = unwrapped(part);
    const constant = constantIn(inner);
    const isClamp = ts.isCallExpression(inner) && CLAMPING.test(inner.expression.getText());
    if (constant !== undefined) bounds.add(constant);
    else if (isClamp) inner.arguments.forEach(visit);
    else if (ts.isBinaryExpression(inner) && RANGING.test(inner.operatorToken.getText()))
      [inner.left, inner.right].forEach(visit);
    else sides.push(inner);
  };
  if (ts.isExpression(node)) visit(node);
  const isOne = new Set(sides.map((side) => side.getText())).size === 1;
  return isOne && bounds.size === 2 && bounds.has(0) && bounds.has(1) ? sides[0] : undefined;
}

export function isRounded(node: TS.Node): boolean {
  const isRounding = (up: TS.Node) =>
    ts.isCallExpression(up) && ROUNDING.test(up.expression.getText());
  return ts.findAncestor(node, isRounding) !== undefined;
}
