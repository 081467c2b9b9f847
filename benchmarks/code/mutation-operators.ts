import type TS from 'typescript';
import { ts } from '../../code/frontend/program/compiler.js';
import { nodesIn } from '../../code/frontend/program/syntax.js';
import type { Mutator } from '../../code/runtime/sandbox/mutations.js';

type Change = readonly [TS.Node, string];

const MIX_UPS = [
  'min max',
  'floor ceil',
  'round trunc',
  'sqrt cbrt',
  'abs sign',
  'sin cos',
  'push unshift',
  'pop shift',
  'some every',
  'indexOf lastIndexOf',
  'find findLast',
  'findIndex findLastIndex',
  'reduce reduceRight',
  'map filter',
  'slice splice',
  'keys values',
  'add delete',
  'toUpperCase toLowerCase',
  'startsWith endsWith',
  'padStart padEnd',
  'trimStart trimEnd',
  'charAt charCodeAt',
].map((pair) => pair.split(' '));

/** Larger mistakes than the search's own mutants make, and none of the same kinds. */
export const heldOutOperators: Mutator = (node) =>
  [deleted, negated, swappedArguments, otherVariable, otherMethod, earlyExit, otherReturn].flatMap(
    (change) => change(node),
  );

function deleted(node: TS.Node): Change[] {
  const isRemovable =
    (ts.isExpressionStatement(node) && !ts.isStringLiteral(node.expression)) ||
    ts.isBreakOrContinueStatement(node) ||
    ts.isIterationStatement(node, false);
  return isRemovable ? [[node, ';']] : [];
}

function negated(node: TS.Node): Change[] {
  const test =
    ts.isIfStatement(node) || ts.isWhileStatement(node)
      ? node.expression
      : ts.isConditionalExpression(node) && node.condition;
  return test ? [[test, `!(${test.getText()})`]] : [];
}

function swappedArguments(node: TS.Node): Change[] {
  if (ts.isBinaryExpression(node) && /^(-|\/|%|\*\*|<<|>>)$/.test(node.operatorToken.getText())) {
    const { left, operatorToken, right } = node;
    return [[node, `((${right.getText()}) ${operatorToken.getText()} (${left.getText()}))`]];
  }
  if (!ts.isCallExpression(node) || node.arguments.length < 2) return [];
  const [first, second, ...rest] = node.arguments.map((arg) => arg.getText());
  return [[node, `${node.expression.getText()}(${[second, first, ...rest]})`]];
}

/** The variables that were declared just before and just after the right one. */
function otherVariable(node: TS.Node): Change[] {
  if (!ts.isIdentifier(node)) return [];
  const { parent } = node;
  const isName = 'name' in parent && parent.name === node;
  const isCallee = ts.isCallExpression(parent) && parent.expression === node;
  let scope: TS.Node | undefined;
  for (let up = parent; up.parent; up = up.parent) if (ts.isFunctionLike(up)) scope = up;
  if (isName || isCallee || !scope) return [];
  const names = nodesIn(scope)
    .filter((one) => ts.isParameter(one) || ts.isVariableDeclaration(one))
    .filter(({ name, pos }) => ts.isIdentifier(name) && pos < node.pos)
    .map(({ name }) => name.getText());
  const at = names.lastIndexOf(node.text);
  const others = at < 0 ? [] : [names[at - 1], names[at + 1]];
  return others.filter((name) => name && name !== node.text).map((name) => [node, name]);
}

function otherMethod(node: TS.Node): Change[] {
  if (!ts.isPropertyAccessExpression(node)) return [];
  const { name } = node;
  const other = MIX_UPS.find((pair) => pair.includes(name.text))?.find((one) => one !== name.text);
  return other ? [[name, other]] : [];
}

function earlyExit(node: TS.Node): Change[] {
  if (ts.isBreakOrContinueStatement(node)) {
    return [[node, ts.isBreakStatement(node) ? 'continue;' : 'break;']];
  }
  if (!ts.isIterationStatement(node, false)) return [];
  return [[node.statement, `{ ${node.statement.getText()}; break; }`]];
}

const DISTURB = `((v) => typeof v === 'number' ? -v : typeof v === 'boolean' ? !v
  : typeof v === 'string' || Array.isArray(v) ? v.slice(0, -1) : v)`;

function otherReturn(node: TS.Node): Change[] {
  const isBody = ts.isArrowFunction(node.parent) && node.parent.body === node && !ts.isBlock(node);
  const value = ts.isReturnStatement(node) ? node.expression : isBody && node;
  return value ? [[value, `${DISTURB}(${value.getText()})`]] : [];
}
