import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import { isAccess, isWritten, nodesIn, unwrapped } from '../../frontend/program/syntax.js';
import type { SymbolicValue } from '../../infer/cases/symbolic.js';

/** The value of each variable, by its declaration. */
export type Bindings = Map<TS.Node, SymbolicValue>;

export const CHANGING_METHOD =
  /^(push|pop|shift|unshift|splice|fill|copyWithin|add|append|delete|clear|set\w*)$/;

export function declarationOf(name: TS.Node, checker: TS.TypeChecker): TS.Node | undefined {
  const { parent } = name;
  if (!ts.isShorthandPropertyAssignment(parent)) return declarationsOf(name, checker)[0];
  const symbol = checker.getShorthandAssignmentValueSymbol(parent);
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations?.[0];
}

/** The `a` of `a.b[c]`. */
export function rootOf(given: TS.Expression): TS.Expression {
  const node = unwrapped(given);
  return isAccess(node) ? rootOf(node.expression) : node;
}

/** Those of the variables that the code assigns, or changes a part of. */
export function changedBy(code: TS.Node, bindings: Bindings, checker: TS.TypeChecker): TS.Node[] {
  const isChanging = (node: TS.Node) =>
    ts.isPropertyAccessExpression(node) &&
    ts.isCallExpression(node.parent) &&
    (CHANGING_METHOD.test(node.name.text) ||
      (/^(sort|reverse)$/.test(node.name.text) && ts.isExpressionStatement(node.parent.parent)));
  const changed = nodesIn(code)
    .filter((node) => isAccess(node) || ts.isIdentifier(node))
    .filter((node) => isWritten(node) || isChanging(node))
    .flatMap((node) => declarationOf(rootOf(node), checker) ?? []);
  return [...new Set(changed)].filter((one) => bindings.has(one));
}

/** Whether the code can be left otherwise than at its end. */
export function mayLeave(code: TS.Node, isJump: (node: TS.Node) => boolean): boolean {
  const visit = (node: TS.Node): boolean =>
    isJump(node) || (!ts.isFunctionLike(node) && ts.forEachChild(node, visit) === true);
  return visit(code);
}
