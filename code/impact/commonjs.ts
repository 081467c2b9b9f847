import type TS from 'typescript';
import { ts } from '../frontend/program/compiler.js';
import { assignedIn, isAccess, keyOf, operatorOf, unwrapped } from '../frontend/program/syntax.js';

/**
 * What a statement such as `exports.f = …` or `module.exports = { f }` exports, each with the node
 * that gives its value. A whole export is `default`.
 */
export function commonJsExportsOf(statement: TS.Node): [name: string, TS.Node][] | undefined {
  if (ts.isExportAssignment(statement) && statement.isExportEquals)
    return partsOf(statement.expression);
  if (!ts.isExpressionStatement(statement)) return undefined;
  const targets: TS.Expression[] = [];
  let value = statement.expression;
  for (; ts.isBinaryExpression(value) && operatorOf(value) === '='; value = value.right)
    targets.push(value.left);
  const found = targets.flatMap((target): [string, TS.Node][] => {
    if (target.getText() === 'module.exports') return partsOf(value);
    const isPart = isAccess(target) && /^(module\.)?exports$/.test(target.expression.getText());
    const name = isPart ? keyOf(target) : undefined;
    return name === undefined ? [] : [[name, unwrapped(value)]];
  });
  return found.length > 0 ? found : undefined;
}

function partsOf(whole: TS.Expression): [string, TS.Node][] {
  const value = unwrapped(whole);
  if (!ts.isObjectLiteralExpression(value)) return [['default', value]];
  const names = value.properties.map(({ name }) => name && keyOf(name));
  if (names.includes(undefined)) return [['default', value]];
  return value.properties.map((one, i) => [names[i] as string, assignedIn(one) ?? one]);
}
