// A proof takes a parameter with a sure default for one that is always given. That covers the
// calls which leave it out only if the default is among the values that the proof ranges over.
// Types can be wrong, so this goes by the text alone, and knows only the forms that it lists.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { assignedIn, hasBody, unwrapped } from '../program/functions.js';
import { isChoice } from '../program/operators.js';
import type { Project } from '../program/project.js';
import { declarationsOf } from '../program/reach.js';
import { keyOf } from '../program/state/places.js';
import { stateOf } from '../program/state/state.js';
import { includes } from './overloads.js';
import { hasUnknown } from './rewrite.js';
import {
  BOOLEAN,
  isNullish,
  isUndefined,
  NULL,
  NUMBER,
  optionsOf,
  type Shape,
  STRING,
  unionOf,
  without,
} from './shape.js';

const { SyntaxKind: Kind } = ts;

/** Constants can be defined by one another. */
const DEEPEST = 16;

interface Scope {
  readonly project: Project;
  /** The parameters that may be read, by their declarations. */
  readonly parameters: ReadonlyMap<TS.Node | undefined, Shape>;
  readonly depth: number;
}

/** False for `Infinity`, a fraction, a value of another type, or a function that may not be pure. */
export function isCoveredDefault(
  node: TS.ParameterDeclaration,
  shape: Shape,
  earlier: Scope['parameters'],
  project: Project,
): boolean {
  const written = node.initializer as TS.Expression;
  // What is guessed for `any` need not have the default, unless that is `null`.
  if (shape.kind === 'unknown') return written.getText() === 'null';
  return fits(written, shape, { project, parameters: earlier, depth: 0 });
}

/** Whether it has no effect, and its value is one of the shape's, with no further property. */
function fits(written: TS.Node, wanted: Shape | undefined, scope: Scope): boolean {
  const value = unwrapped(written as TS.Expression);
  if (!wanted || wanted.kind === 'unknown' || scope.depth > DEEPEST) return false;
  const known = shapeOf(value, scope);
  if (known) return includes(wanted, known) && (isScalar(known) || !hasUnknown(wanted));
  if (ts.isConditionalExpression(value))
    return (
      shapeOf(value.condition, scope) !== undefined &&
      [value.whenTrue, value.whenFalse].every((arm) => fits(arm, wanted, scope))
    );
  const source = sourceOf(value, scope);
  if (source) return fits(source, wanted, { ...scope, depth: scope.depth + 1 });
  return optionsOf(wanted).some((option) => makes(value, option, scope));
}

/** Whether it writes out an object of the shape, which is no union. */
function makes(value: TS.Node, shape: Shape, scope: Scope): boolean {
  if (hasBody(value)) return shape.kind === 'function' && isPure(value, shape, scope);
  if (ts.isNewExpression(value)) {
    const name = stateOf(scope.project).bindings.globalName(value.expression) ?? '';
    const isEmpty = /^(Set|Map|Array)$/.test(name) && !value.arguments?.length;
    return isEmpty && shape.kind === name.toLowerCase() && !('minLength' in shape);
  }
  if (ts.isArrayLiteralExpression(value)) {
    const { elements } = value;
    if (shape.kind === 'tuple')
      return (
        elements.length === shape.items.length &&
        elements.every((item, i) => fits(item, shape.items[i], scope))
      );
    return (
      (shape.kind === 'array' || shape.kind === 'iterable') &&
      elements.length >= (shape.minLength ?? 0) &&
      elements.every((item) =>
        ts.isSpreadElement(item)
          ? shape.kind === 'array' && fits(item.expression, shape, scope)
          : fits(item, shape.element, scope),
      )
    );
  }
  if (!ts.isObjectLiteralExpression(value)) return false;
  if (shape.kind !== 'record' && shape.kind !== 'dictionary') return false;
  const fields = shape.kind === 'record' ? shape.fields : [];
  const keys = value.properties.map(({ name }) => name && keyOf(name));
  const wantedAt = (key?: string): Shape | undefined => {
    if (key === undefined || key === '__proto__') return undefined;
    if (shape.kind === 'record') return fields.find(({ name }) => name === key)?.shape;
    return shape.key.kind === 'number' ? undefined : shape.value;
  };
  return (
    fields.every(({ name, isOptional }) => isOptional || keys.includes(name)) &&
    value.properties.every(
      (one, i) => ts.isPropertyAssignment(one) && fits(one.initializer, wantedAt(keys[i]), scope),
    )
  );
}

/** Whether it only computes a value of the callback's result from the callback's arguments. */
function isPure(
  code: TS.FunctionLikeDeclaration,
  { parameters, result }: Extract<Shape, { kind: 'function' }>,
  outer: Scope,
): boolean {
  const given = new Map(code.parameters.map((one, i) => [one, parameters[i]]));
  const scope = { ...outer, parameters: given };
  const isPlain = (node: TS.Node): boolean => {
    if (ts.isBlock(node)) return node.statements.every(isPlain);
    if (ts.isReturnStatement(node)) return !!node.expression && isPlain(node.expression);
    if (!ts.isIfStatement(node)) return fits(node, result, scope);
    const arms = [node.thenStatement, node.elseStatement ?? []].flat();
    return shapeOf(node.expression, scope) !== undefined && arms.every(isPlain);
  };
  const body = code.body as TS.Node;
  const [last] = ts.isBlock(body) ? body.statements.slice(-1) : [];
  return (
    !code.asteriskToken &&
    !(ts.getCombinedModifierFlags(code) & ts.ModifierFlags.Async) &&
    code.parameters.every(
      (one) => /^(?!this$)\w+$/.test(one.name.getText()) && !one.initializer && !one.dotDotDotToken,
    ) &&
    (!ts.isBlock(body) || last?.kind === Kind.ReturnStatement || isUndefined(result)) &&
    isPlain(body)
  );
}

/** Of an expression without effects that makes no object. */
function shapeOf(written: TS.Node, scope: Scope): Shape | undefined {
  const node = unwrapped(written as TS.Expression);
  const { project, parameters, depth } = scope;
  const of = (part: TS.Node) => shapeOf(part, scope);
  if (depth > DEEPEST) return undefined;
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (ts.isBigIntLiteral(node)) return constant(BigInt(node.text.slice(0, -1)));
  if (node.kind === Kind.NullKeyword) return NULL;
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return constant(node.kind === Kind.TrueKeyword);
  if (ts.isTemplateExpression(node))
    return node.templateSpans.every((span) => isScalar(of(span.expression))) ? STRING : undefined;
  if (ts.isPrefixUnaryExpression(node)) {
    const operand = of(node.operand);
    if (node.operator === Kind.ExclamationToken) return operand && BOOLEAN;
    if (node.operator !== Kind.MinusToken || !isNumber(operand)) return undefined;
    return operand?.kind === 'constant' ? constant(-Number(operand.value)) : NUMBER;
  }
  if (ts.isBinaryExpression(node)) return shapeOfOperation(node, of(node.left), of(node.right));
  const [declaration] = declarationsOf(node, project.checker);
  if (ts.isIdentifier(node) && parameters.has(declaration)) return parameters.get(declaration);
  const source = sourceOf(node, scope);
  if (source) return shapeOf(source, { ...scope, depth: depth + 1 });
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  if (/^Number\.M(AX|IN)_SAFE_INTEGER$/.test(stateOf(project).bindings.globalName(node) ?? ''))
    return NUMBER;
  if (declaration && ts.isEnumMember(declaration)) {
    const value = project.checker.getConstantValue(declaration);
    const { places } = stateOf(project).patchesOfMember(declaration.parent, node.name.text);
    return value === undefined || places.length > 0 ? undefined : constant(value);
  }
  const [owner, key] = [of(node.expression), node.name.text];
  if (owner?.kind === 'record') return owner.fields.find(({ name }) => name === key)?.shape;
  const isSize = /^((array|tuple|string)\.length|(set|map)\.size)$/.test(`${owner?.kind}.${key}`);
  return isSize ? NUMBER : undefined;
}

function shapeOfOperation(node: TS.BinaryExpression, left?: Shape, right?: Shape) {
  if (!left || !right) return undefined;
  const operator = node.operatorToken.getText();
  if (isChoice(node)) return unionOf([operator === '&&' ? left : without(left, isNullish), right]);
  if (/^[-+*]$/.test(operator)) return isNumber(left) && isNumber(right) ? NUMBER : undefined;
  // Objects would be compared by their identity.
  return /^([<>]=?|[=!]==?)$/.test(operator) && isScalar(left) && isScalar(right)
    ? BOOLEAN
    : undefined;
}

/** The text that gives a function, a constant or a field of one its value, if nothing changes it. */
function sourceOf(value: TS.Node, scope: Scope): TS.Node | undefined {
  if (ts.isPropertyAccessExpression(value)) {
    const owner = sourceOf(unwrapped(value.expression), scope);
    const fields = owner && ts.isObjectLiteralExpression(owner) ? [...owner.properties] : [];
    const field = fields.findLast(({ name }) => name && keyOf(name) === value.name.text);
    return field && fields.every(({ name }) => name && keyOf(name)) ? assignedIn(field) : undefined;
  }
  const state = stateOf(scope.project);
  const declarations = ts.isIdentifier(value) ? declarationsOf(value, scope.project.checker) : [];
  const declaration = declarations.findLast(hasBody) ?? declarations.at(0);
  if (!declaration || state.reassignments(declaration).length > 0) return undefined;
  if (ts.isFunctionDeclaration(declaration)) return declaration;
  const given =
    declaration.parent?.flags & ts.NodeFlags.Const ? assignedIn(declaration) : undefined;
  const isObject = given && nestingOf(given) > 0;
  return isObject && state.mutations(declaration, nestingOf(given) - 1).places.length > 0
    ? undefined
    : given;
}

/** How many objects may lie around one another in its value. */
function nestingOf(written: TS.Expression): number {
  const node = unwrapped(written);
  if (ts.isLiteralExpression(node) || ts.isPrefixUnaryExpression(node) || hasBody(node)) return 0;
  if (ts.isBinaryExpression(node)) return isChoice(node) ? Infinity : 0;
  if (ts.isToken(node) && !ts.isIdentifier(node)) return 0;
  if (ts.isArrayLiteralExpression(node)) return 1 + Math.max(0, ...node.elements.map(nestingOf));
  if (!ts.isObjectLiteralExpression(node)) return Infinity;
  const values = node.properties.map(assignedIn);
  return 1 + Math.max(0, ...values.map((one) => (one ? nestingOf(one) : Infinity)));
}

function constant(value: string | number | bigint | boolean): Shape | undefined {
  const isForeign = typeof value === 'number' && !Number.isSafeInteger(value);
  return isForeign ? undefined : { kind: 'constant', value };
}

function isNumber(shape: Shape | undefined): boolean {
  return shape !== undefined && includes(NUMBER, shape);
}

function isScalar(shape: Shape | undefined): boolean {
  const kinds = shape && optionsOf(shape).map(({ kind }) => kind);
  return kinds?.every((kind) => /^(constant|number|bigint|string|boolean)$/.test(kind)) ?? false;
}
