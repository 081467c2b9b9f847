// A constant object of which one field needs the outside world keeps its other fields.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import { awaits } from './effects.js';

const { factory } = ts;

/**
 * The statement, with each computed field of its object literals tried on its own. It is the very
 * same statement if it has none.
 */
export function withFieldsApart(statement: TS.Statement): TS.Statement {
  const isDeclaration = ts.isVariableStatement(statement) || ts.isExportAssignment(statement);
  return isDeclaration && !awaits(statement) ? (visit(statement) as TS.Statement) : statement;
}

function visit(node: TS.Node): TS.Node {
  if (ts.isObjectLiteralExpression(node)) {
    const properties = node.properties.map(attempted);
    if (properties.every((one, i) => one === node.properties[i])) return node;
    return probe('trapFields', factory.updateObjectLiteralExpression(node, properties));
  }
  const isTransparent =
    ts.isVariableStatement(node) ||
    ts.isVariableDeclarationList(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isExportAssignment(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    (ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze');
  return isTransparent ? ts.visitEachChild(node, visit, undefined) : node;
}

function attempted(field: TS.ObjectLiteralElementLike): TS.ObjectLiteralElementLike {
  const isShort = ts.isShorthandPropertyAssignment(field);
  if (!isShort && !ts.isPropertyAssignment(field)) return field;
  const value = isShort ? field.name : field.initializer;
  // A function or a class takes its name from the field.
  const isNamed = ts.isFunctionLike(value) || ts.isClassExpression(value);
  if (isNamed || ts.isLiteralExpression(value) || /__proto__/.test(field.name.getText()))
    return field;
  const body = visit(value) as TS.Expression;
  const thunk = factory.createArrowFunction(undefined, undefined, [], undefined, undefined, body);
  return factory.createPropertyAssignment(field.name, probe('attempt', thunk));
}

function probe(name: string, argument: TS.Expression): TS.Expression {
  return factory.createCallExpression(factory.createIdentifier(`__probe.${name}`), [], [argument]);
}
