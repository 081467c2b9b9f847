// The uses of a number that make sense only for an integer.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { hasBody, unwrapped } from '../../frontend/program/syntax.js';
import { constantIn } from '../fuzzer/literals.js';
import { isRefusal, isValidation, ROUNDING } from './guards.js';

const { SyntaxKind: Kind } = ts;

/** By method, how many of its first arguments are places or counts. */
const PLACES: readonly [RegExp, number][] = [
  [/\.(slice|splice|toSpliced|substring|substr|subarray)$/, 2],
  [/\.(at|with|charAt|charCodeAt|codePointAt)$/, 1],
];
const COUNTING =
  /\.(repeat|padStart|padEnd|toFixed|toPrecision|toString|flat|fromCharCode|fromCodePoint)$|^(\w*Array|BigInt)$/;
const INTEGER_TEST = /^Number\.is(Safe)?Integer$/;
const COMPARISON = /^([<>]=?|[=!]==?)$/;
const BITWISE = /^([&|^]|<<|>>>?)=?$/;

/** The operands that the node uses as a place in a list or a text, or refuses unless they are integers. */
export function integersIn(node: TS.Node): readonly TS.Expression[] {
  if (ts.isElementAccessExpression(node)) return [node.argumentExpression];
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === Kind.PercentToken && isValidation(node) ? [node.left] : [];
  if (!ts.isCallExpression(node)) return [];
  const callee = node.expression.getText();
  if (INTEGER_TEST.test(callee) || ROUNDING.test(callee)) {
    const statement = ts.findAncestor(node, ts.isStatement);
    const isRefusing =
      statement && ts.isIfStatement(statement) && isRefusal(statement.thenStatement);
    return isRefusing ? node.arguments.slice(0, 1) : [];
  }
  return node.arguments.slice(0, PLACES.find(([method]) => method.test(callee))?.[1] ?? 0);
}

/** The operands that the node counts with, or takes the bits or the divisors of. */
export function countsIn(node: TS.Node): readonly TS.Expression[] {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return countedByCall(node);
  if (ts.isBinaryExpression(node)) return countedByOperator(node);
  if (isStep(node)) return [node.operand];
  if (ts.isForStatement(node) && node.incrementor && isStep(node.incrementor)) {
    const { condition } = node;
    return condition && ts.isBinaryExpression(condition) ? [condition.left, condition.right] : [];
  }
  return ts.isPropertyAssignment(node) && node.name.getText() === 'length'
    ? [node.initializer]
    : [];
}

/** The names that every call must pass `Number.isInteger` with, or else be refused. */
export function validatedBy(code: TS.Node): string[] {
  const statements =
    hasBody(code) && code.body && ts.isBlock(code.body) ? code.body.statements : [];
  const namesIn = (given: TS.Expression): string[] => {
    const node = unwrapped(given);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.BarBarToken)
      return [node.left, node.right].flatMap(namesIn);
    return /^!Number\.is(?:Safe)?Integer\(([\w$]+)\)$/.exec(node.getText())?.slice(1) ?? [];
  };
  return [...statements].flatMap((one) =>
    ts.isIfStatement(one) && isRefusal(one.thenStatement) ? namesIn(one.expression) : [],
  );
}

function countedByCall(node: TS.CallExpression | TS.NewExpression): readonly TS.Expression[] {
  const callee = node.expression.getText();
  const args = [...(node.arguments ?? [])];
  if (callee === 'Math.pow') return args.length === 2 ? digitsIn(args[0], args[1]) : [];
  if (COUNTING.test(callee)) return args.slice(0, 1);
  const isOwnName = (up: TS.Node): boolean =>
    (ts.isFunctionDeclaration(up) || ts.isVariableDeclaration(up)) && up.name?.getText() === callee;
  // A recursion that counts down.
  return ts.findAncestor(node, isOwnName) ? args.filter((arg) => /-\s*1$/.test(arg.getText())) : [];
}

function countedByOperator(node: TS.BinaryExpression): readonly TS.Expression[] {
  const sides = [node.left, node.right].map(unwrapped);
  const [left, right] = sides;
  const operator = node.operatorToken.getText();
  if (operator === '**') return digitsIn(left, right);
  // `x | 0` is a way to round.
  if (BITWISE.test(operator)) return constantIn(right) === 0 ? [] : sides;
  if (!COMPARISON.test(operator)) return [];
  if (sides.some((side) => /\.(length|size)$/.test(side.getText()))) return sides;
  const isDivisibility =
    operator.includes('=') &&
    ts.isBinaryExpression(left) &&
    left.operatorToken.kind === Kind.PercentToken &&
    constantIn(left.right) !== 1 &&
    constantIn(right) !== undefined;
  return isDivisibility ? [left.left, left.right] : [];
}

/** The exponent of `10 ** digits` or `2 ** bits`. */
function digitsIn(base: TS.Expression, exponent: TS.Expression): TS.Expression[] {
  return constantIn(base) === undefined ? [] : [exponent];
}

function isStep(node: TS.Node): node is TS.PrefixUnaryExpression | TS.PostfixUnaryExpression {
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && [Kind.PlusPlusToken, Kind.MinusMinusToken].includes(node.operator);
}
