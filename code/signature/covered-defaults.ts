// A proof takes a parameter with a sure default for one that is always given. That covers the
// calls which leave it out only if the default is among the values that the proof ranges over.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { assignedIn, hasBody, implementationOf, nodesIn, unwrapped } from '../program/functions.js';
import { isFallback } from '../program/operators.js';
import type { Project } from '../program/project.js';
import { declarationsOf } from '../program/reach.js';
import { isPrimitive } from '../program/state/access-path.js';
import { keyOf, wrapped } from '../program/state/places.js';
import { stateOf } from '../program/state/state.js';
import { partsOfDefault, rootOf } from './defaults.js';
import { optionsOf, type Shape } from './shape.js';

/** The standard library's names that give integers, or are pure functions from integers to such. */
const STANDARD =
  /^(length|size|Number|Math|M(AX|IN)_SAFE_INTEGER|String|Boolean|abs|max|min|sign)$/;
const EXACT_OPERATOR = /^([-+*&|^<>]|[<>]=|[=!]==?|&&|\|\||\?\?)$/;
const PLAIN_SYNTAX = [
  ts.isBlock,
  ts.isIfStatement,
  ts.isReturnStatement,
  ts.isParenthesizedExpression,
  ts.isConditionalExpression,
  ts.isBinaryExpression,
  ts.isPrefixUnaryExpression,
  ts.isPropertyAccessExpression,
  (node: TS.Node) => ts.isToken(node) && node.kind !== ts.SyntaxKind.ThisKeyword,
];

/**
 * False for `Infinity`, a fraction, a value of another type, or a function that may not be pure.
 * `visible` is the parameter as callers see it, which may be an overload's or a type's.
 */
export function isCoveredDefault(
  node: TS.ParameterDeclaration,
  visible: TS.Symbol,
  shape: Shape,
  project: Project,
): boolean {
  const { checker } = project;
  const isCovered = (part: TS.Expression): boolean => {
    if (hasBody(part)) return isPure(part, checker);
    const asserted = checker.getTypeAtLocation(wrapped(part));
    const isAsserted = wrapped(part) !== part && wrapped(part) !== node.initializer;
    if (isAsserted && !checker.isTypeAssignableTo(checker.getTypeAtLocation(part), asserted))
      return false;
    if (ts.isNumericLiteral(part)) return Number.isSafeInteger(Number(part.text));
    if (ts.isConditionalExpression(part)) return !hasEffect(part.condition);
    if (ts.isTemplateExpression(part)) return !hasEffect(part);
    if (isFallback(part))
      return declarationsOf(rootOf(unwrapped(part.left)), checker).some(ts.isParameter);
    if (!ts.isIdentifier(part) && !ts.isPropertyAccessExpression(part)) return true;
    const name = ts.isIdentifier(part) ? part : part.name;
    const declarations = declarationsOf(name, checker);
    const [declaration] = declarations;
    if (mayChange(declaration, project)) return false;
    if (ts.isEnumMember(declaration)) {
      const value = checker.getConstantValue(declaration);
      return typeof value === 'string' || Number.isSafeInteger(value);
    }
    if (declaration.getSourceFile().isDeclarationFile) return STANDARD.test(name.text);
    if (!ts.isFunctionDeclaration(declaration)) return true;
    const code = implementationOf(declarations.find(hasBody) ?? declaration, checker);
    return code !== undefined && isPure(code, checker);
  };
  const written = node.initializer as TS.Expression;
  // What is guessed for `any` need not have the default, unless that is `null`.
  if (shape.kind === 'unknown') return written.getText() === 'null';
  return (
    hasOwnType(node, visible, checker) &&
    (partsOfDefault(node, checker)?.every(isCovered) ?? false) &&
    hasForm(written, shape, project)
  );
}

function mayChange(declaration: TS.Declaration, project: Project): boolean {
  const state = stateOf(project);
  if (ts.isFunctionDeclaration(declaration)) return state.reassignments(declaration).length > 0;
  return (
    ts.isVariableDeclaration(declaration) &&
    !project.isLibrary(declaration) &&
    state.mutations(declaration).places.length > 0
  );
}

/** Whether each object in it is of the kind that the shape has there, with no further property. */
function hasForm(written: TS.Expression, shape: Shape, project: Project): boolean {
  const { checker } = project;
  const value = unwrapped(written);
  const fits = (part: TS.Expression, wanted?: Shape) =>
    wanted !== undefined && hasForm(part, wanted, project);
  const options = optionsOf(shape);
  const type = checker.getTypeAtLocation(value);
  if (ts.isConditionalExpression(value))
    return fits(value.whenTrue, shape) && fits(value.whenFalse, shape);
  if (isFallback(value)) return fits(value.right, shape);
  if (isPrimitive(checker.getBaseConstraintOfType(type) ?? type)) return shape.kind !== 'unknown';
  if (type.getCallSignatures().length > 0) return options.some(({ kind }) => kind === 'function');
  if (ts.isNewExpression(value)) {
    const name = stateOf(project).bindings.globalName(value.expression) ?? '';
    return (
      /^(Set|Map|Array)$/.test(name) && options.some(({ kind }) => kind === name.toLowerCase())
    );
  }
  if (ts.isArrayLiteralExpression(value))
    return options.some((one) =>
      one.kind === 'tuple'
        ? value.elements.every((item, i) => fits(item, one.items[i]))
        : (one.kind === 'array' || one.kind === 'iterable') &&
          value.elements.every((item) => fits(item, one.element)),
    );
  if (ts.isObjectLiteralExpression(value))
    return options.some(
      (one) =>
        (one.kind === 'record' || one.kind === 'dictionary') &&
        value.properties.every((field) => {
          const key = field.name && !hasEffect(field.name) ? keyOf(field.name) : '__proto__';
          const wanted =
            one.kind === 'record' ? one.fields.find(({ name }) => name === key)?.shape : one.value;
          return (
            key !== '__proto__' && ts.isPropertyAssignment(field) && fits(field.initializer, wanted)
          );
        }),
    );
  const [declaration] = declarationsOf(value, checker);
  const given = declaration && assignedIn(declaration);
  return given !== undefined && fits(given, shape);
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
  const body = code.body as TS.Node;
  const isPlain = (node: TS.Node): boolean => {
    if (ts.isNumericLiteral(node)) return Number.isSafeInteger(Number(node.text));
    if (!ts.isIdentifier(node)) return PLAIN_SYNTAX.some((is) => is(node));
    const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    // A key of a table has no declaration of its own, and may be missing.
    return declarationsOf(node, checker).some((one) =>
      isProperty ? ts.isPropertySignature(one) : one.parent === code,
    );
  };
  const areNames = code.parameters.every(
    ({ name, initializer }) => ts.isIdentifier(name) && !initializer,
  );
  return areNames && !hasEffect(body) && nodesIn(body).every(isPlain);
}
