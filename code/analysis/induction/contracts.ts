// A line of a method's contract as a claim about objects. What it says of `this` is saved before the call.
import type TS from 'typescript';
import { ProblemError } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { callOf, isLookedUp, operatorOf } from '../../frontend/program/syntax.js';
import type { ObjectClaim } from './driver.js';
import type { ClassOperations } from './operations.js';

/** That the JavaScript is true of each call of the method that returns. */
export interface ContractLine {
  readonly method: string;
  readonly typescript: string;
}

/** Throws a `ProblemError` unless it speaks only of primitives, and of observers that take nothing. */
export function claimOfLine(line: ContractLine, operations: ClassOperations): ObjectClaim {
  const { method, typescript } = line;
  const fail = (): never => {
    throw new ProblemError('unsupported', 'this line has no form as a claim');
  };
  const parameters = operations.parametersOf(method);
  const names = parameters.map(({ name }) => name);
  const isPlain = parameters.every(
    (one) => one.isPrimitive && /^(?!s$|result$)\w+$/.test(one.name),
  );
  if (!isPlain || !operations.hasMethod(method)) fail();
  const saved: string[] = [];

  const observed = (node: TS.PropertyAccessExpression, isAfter: boolean): string => {
    const call = callOf(node);
    const kind = operations.observerKind(node.name.text);
    if (!kind || call?.arguments.length) fail();
    const code = `s.${node.name.text}${call ? '()' : ''}`;
    if (isAfter) return code;
    // The call may change the very array that the observer has given.
    saved.push(`var $old${saved.length} = ${kind === 'list' ? `[...${code}]` : code};`);
    return `$old${saved.length - 1}`;
  };
  const written = (node: TS.Node): string => {
    const member = ts.isCallExpression(node) ? node.expression : node;
    const owner = ts.isPropertyAccessExpression(member) ? member.expression.getText() : '';
    if (owner === 'this' || owner === 'after.this')
      return observed(member as TS.PropertyAccessExpression, owner !== 'this');
    const isTaken = ts.isIdentifier(node) && isLookedUp(node) && /^(s|after)$/.test(node.text);
    if (isTaken || node.kind === ts.SyntaxKind.ThisKeyword) fail();
    const sides = ts.isBinaryExpression(node) ? [node.left, node.right].flatMap(stringified) : [];
    if (sides.length === 2 && operatorOf(node) === '===' && isPositive(node))
      // The right side may change the array whose JSON the left has already made.
      return `$same((${written(sides[0])}).slice(), ${written(sides[1])})`;
    let [code, at] = ['', node.getStart()];
    node.forEachChild((child) => {
      code += typescript.slice(at, child.getStart()) + written(child);
      at = child.end;
    });
    return code + typescript.slice(at, node.end);
  };

  const [only, other] = ts.createSourceFile(
    '',
    typescript,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
  const holds =
    only && !other && ts.isExpressionStatement(only) ? written(only.expression) : fail();
  return {
    variables: names.map((name, index) => ({ name, member: method, index })),
    steps: [...saved, { returns: `var result = s.${method}(${names.join(', ')})` }],
    holds,
  };
}

/** Whether the line stays true if this part becomes so. Arrays that differ may have one JSON. */
function isPositive({ parent }: TS.Node): boolean {
  const isJunction = ts.isParenthesizedExpression(parent) || /^(&&|\|\|)$/.test(operatorOf(parent));
  return isJunction ? isPositive(parent) : ts.isExpressionStatement(parent);
}

/** A contract compares arrays of primitives by their JSON. */
function stringified(node: TS.Expression): readonly TS.Expression[] {
  const isJson = ts.isCallExpression(node) && node.expression.getText() === 'JSON.stringify';
  return isJson && node.arguments.length === 1 ? node.arguments : [];
}
