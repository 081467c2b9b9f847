// A proof takes a parameter with a sure default for one that is always given. That covers the
// calls which leave it out only if the default is among the values that the proof ranges over.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { hasBody, implementationOf, nodesIn, unwrapped } from '../program/functions.js';
import { isFallback } from '../program/operators.js';
import { declarationsOf } from '../program/reach.js';
import { wrapped } from '../program/state/places.js';
import { partsOfDefault, rootOf } from './defaults.js';
import { type RecordShape, type Shape, shapesIn, suppliedIn } from './shape.js';

/** The standard library's names that give integers, or are pure functions from integers to such. */
const STANDARD =
  /^(length|size|Number|Math|M(AX|IN)_SAFE_INTEGER|String|Boolean|abs|max|min|sign)$/;
const EXACT_OPERATOR = /^([-+*&|^<>]|[<>]=|[=!]==?|&&|\|\||\?\?)$/;

/**
 * False for `Infinity`, a fraction, a value of another type, or a function that may not be pure.
 * `visible` is the parameter as callers see it, which may be an overload's or a type's.
 */
export function isCoveredDefault(
  node: TS.ParameterDeclaration,
  visible: TS.Symbol,
  shape: Shape,
  checker: TS.TypeChecker,
): boolean {
  const shapes = [...shapesIn([shape])];
  const records = shapes.filter((one) => one.kind === 'record');
  const isDeclared = (property: TS.ObjectLiteralElement): boolean => {
    const { name } = property;
    const declares = ({ fields }: RecordShape) =>
      fields.some((key) => name && 'text' in name && key.name === name.text);
    if (shapes.some(({ kind }) => kind === 'dictionary' || kind === 'unknown')) return true;
    // The checker rules out further properties only in a literal that is written in place.
    const isInPlace = ts.findAncestor(property, (up) => up === node);
    return isInPlace ? records.some(declares) : records.every(declares);
  };
  // What is guessed for `any` need not have the default, unless that is `null` or has no values.
  const isGuessed = [...suppliedIn([shape])].some(({ kind }) => kind === 'unknown');
  const isCovered = (part: TS.Expression): boolean => {
    const isContainer =
      ts.isArrayLiteralExpression(part) ||
      ts.isObjectLiteralExpression(part) ||
      ts.isNewExpression(part);
    if (isGuessed && (shape.kind === 'unknown' ? part.getText() !== 'null' : !isContainer))
      return false;
    if (hasBody(part)) return isPure(part, checker);
    const asserted = checker.getTypeAtLocation(wrapped(part));
    const isAsserted = wrapped(part) !== part && wrapped(part) !== node.initializer;
    if (isAsserted && !checker.isTypeAssignableTo(checker.getTypeAtLocation(part), asserted))
      return false;
    if (ts.isNumericLiteral(part)) return Number.isSafeInteger(Number(part.text));
    if (ts.isNewExpression(part)) return /^(Set|Map|Array)$/.test(part.expression.getText());
    if (ts.isObjectLiteralExpression(part))
      return (
        !part.properties.some(({ name }) => name && hasEffect(name)) &&
        (records.length === 0 || part.properties.every(isDeclared))
      );
    if (ts.isConditionalExpression(part)) return !hasEffect(part.condition);
    if (ts.isTemplateExpression(part)) return !hasEffect(part);
    if (isFallback(part))
      return declarationsOf(rootOf(unwrapped(part.left)), checker).some(ts.isParameter);
    if (!ts.isIdentifier(part) && !ts.isPropertyAccessExpression(part)) return true;
    const name = ts.isIdentifier(part) ? part : part.name;
    const declarations = declarationsOf(name, checker);
    const [declaration] = declarations;
    if (ts.isEnumMember(declaration)) {
      const value = checker.getConstantValue(declaration);
      return typeof value === 'string' || Number.isSafeInteger(value);
    }
    if (declaration.getSourceFile().isDeclarationFile) return STANDARD.test(name.text);
    if (!ts.isFunctionDeclaration(declaration)) return true;
    const code = implementationOf(declarations.find(hasBody) ?? declaration, checker);
    return code !== undefined && isPure(code, checker);
  };
  return (
    hasOwnType(node, visible, checker) && (partsOfDefault(node, checker)?.every(isCovered) ?? false)
  );
}

/** An assertion, or JavaScript that nothing checks, can give it a default of another type. */
function hasOwnType(
  node: TS.ParameterDeclaration,
  visible: TS.Symbol,
  checker: TS.TypeChecker,
): boolean {
  const written = node.initializer as TS.Expression;
  const value = unwrapped(written);
  const isOwn = visible.valueDeclaration === node;
  const isChecked = isOwn && value === written && !(node.flags & ts.NodeFlags.JavaScriptFile);
  if (isChecked || hasBody(value)) return true;
  const type = isOwn ? checker.getTypeAtLocation(node) : checker.getTypeOfSymbol(visible);
  // A type parameter stands for its constraint, or for the part of it that an assumption names.
  const wanted = checker.getBaseConstraintOfType(type) ?? type;
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(value), wanted);
}

function hasEffect(root: TS.Node): boolean {
  return nodesIn(root).some((node) => {
    if (ts.isBinaryExpression(node)) return !EXACT_OPERATOR.test(node.operatorToken.getText());
    if (ts.isPrefixUnaryExpression(node)) return /^(\+|--)/.test(node.getText());
    return (
      ts.isPostfixUnaryExpression(node) ||
      ts.isDeleteExpression(node) ||
      ts.isCallLikeExpression(node)
    );
  });
}

/** Whether it only compares its own arguments and computes integers from them. */
function isPure(code: TS.FunctionLikeDeclaration, checker: TS.TypeChecker): boolean {
  const isOwn = (node: TS.Node): boolean =>
    ts.findAncestor(node, (up) => up === code) !== undefined;
  const body = code.body as TS.Node;
  const isPlain = (node: TS.Node): boolean => {
    if (ts.isNumericLiteral(node)) return Number.isSafeInteger(Number(node.text));
    if (!ts.isIdentifier(node)) return node.kind !== ts.SyntaxKind.ThisKeyword;
    const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (isProperty || ts.findAncestor(node, ts.isTypeNode)) return true;
    return declarationsOf(node, checker).some(isOwn);
  };
  const hasDefaults = code.parameters.some(({ initializer }) => initializer);
  return !hasDefaults && !hasEffect(body) && nodesIn(body).every(isPlain);
}
