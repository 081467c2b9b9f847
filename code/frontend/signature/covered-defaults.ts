// A proof takes a parameter with a sure default for one that is always given. That covers the
// calls which leave it out only if the default is among the values that the proof ranges over.
// Types can be wrong, so this goes by the text alone, and knows only the forms that it lists.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { Project } from '../program/project.js';
import { stateOf } from '../program/state/state.js';
import { assignedIn, keyOf, unwrapped } from '../program/syntax.js';
import { valueOfMember } from './enums.js';
import { includes } from './overloads.js';
import {
  BOOLEAN,
  type FunctionShape,
  isUndefined,
  NULL,
  NUMBER,
  optionsOf,
  type Shape,
} from './shape.js';

const { SyntaxKind: Kind } = ts;

/** The shapes of the parameters that may be read, by their names. */
export type Earlier = ReadonlyMap<string, Shape>;

/** Whether the default has no effect, and its value is one of the shape's. */
export function isCoveredDefault(
  written: TS.Expression,
  shape: Shape,
  earlier: Earlier,
  project: Project,
): boolean {
  const node = unwrapped(written);
  // What is guessed for `any` need not have the default, unless that is `null`.
  if (shape.kind === 'unknown') return node.kind === Kind.NullKeyword;
  const scalar = scalarOf(node, earlier) ?? constantAt(node, project);
  return scalar
    ? includes(shape, scalar)
    : optionsOf(shape).some((option) => isLiteralOf(node, option, project));
}

/** Whether it writes out an object of the shape, which is no union, with no further property. */
function isLiteralOf(node: TS.Expression, shape: Shape, project: Project): boolean {
  const fits = (part: TS.Expression | undefined, wanted: Shape | undefined): boolean =>
    !!part &&
    !!wanted &&
    wanted.kind !== 'unknown' &&
    isCoveredDefault(part, wanted, new Map(), project);
  if (ts.isArrowFunction(node)) return shape.kind === 'function' && isPure(node, shape);
  if (ts.isNewExpression(node)) {
    const name = stateOf(project).bindings.globalName(node.expression) ?? '';
    return /^(Set|Map)$/.test(name) && !node.arguments?.length && shape.kind === name.toLowerCase();
  }
  if (ts.isArrayLiteralExpression(node)) {
    const { elements } = node;
    if (shape.kind === 'tuple')
      return (
        elements.length === shape.items.length &&
        elements.every((item, i) => fits(item, shape.items[i]))
      );
    return (
      shape.kind === 'array' &&
      elements.length >= (shape.minLength ?? 0) &&
      elements.every((item) => fits(item, shape.element))
    );
  }
  if (!ts.isObjectLiteralExpression(node)) return false;
  if (shape.kind !== 'record') return shape.kind === 'dictionary' && node.properties.length === 0;
  const keys = node.properties.map(({ name }) => name && keyOf(name));
  const shapeAt = (key?: string) => shape.fields.find(({ name }) => name === key)?.shape;
  return (
    !shape.maker &&
    !keys.includes('__proto__') &&
    shape.fields.every(({ name, isOptional }) => isOptional || keys.includes(name)) &&
    node.properties.every((one, i) => fits(assignedIn(one), shapeAt(keys[i])))
  );
}

/** As in `() => {}` and `(a, b) => a - b`. */
function isPure(code: TS.ArrowFunction, { parameters, result }: FunctionShape): boolean {
  const { body, modifiers } = code;
  const isPlain = ({ name, initializer, dotDotDotToken }: TS.ParameterDeclaration, i: number) =>
    ts.isIdentifier(name) && !initializer && !dotDotDotToken && i < parameters.length;
  if (modifiers || !code.parameters.every(isPlain)) return false;
  if (ts.isBlock(body)) return body.statements.length === 0 && isUndefined(result);
  const given = new Map(code.parameters.map(({ name }, i) => [keyOf(name) ?? '', parameters[i]]));
  const value = scalarOf(body, given);
  return value !== undefined && result.kind !== 'unknown' && includes(result, value);
}

/** An operand, or one sum, difference or comparison of two. So no number grows to `Infinity`. */
function scalarOf(written: TS.Expression, earlier: Earlier): Shape | undefined {
  const node = unwrapped(written);
  if (!ts.isBinaryExpression(node)) return operandOf(node, earlier);
  const [left, right] = [node.left, node.right].map((side) => operandOf(unwrapped(side), earlier));
  const operator = node.operatorToken.getText();
  if (!left || !right) return undefined;
  if (/^([<>]=?|[=!]==?)$/.test(operator)) return BOOLEAN;
  const isSum = /^[-+]$/.test(operator) && includes(NUMBER, left) && includes(NUMBER, right);
  return isSum ? NUMBER : undefined;
}

/** A literal, a parameter that is a primitive, or the length of one that is a list. */
function operandOf(node: TS.Expression, earlier: Earlier): Shape | undefined {
  const isLength = ts.isPropertyAccessExpression(node) && node.name.text === 'length';
  const name = isLength ? node.expression : node;
  const shape = ts.isIdentifier(name) ? earlier.get(name.text) : undefined;
  if (!shape) return literalOf(node);
  const kinds = isLength ? /^(array|tuple|string)$/ : /^(constant|number|bigint|string|boolean)$/;
  if (!optionsOf(shape).every(({ kind }) => kinds.test(kind))) return undefined;
  return isLength ? NUMBER : shape;
}

function literalOf(node: TS.Expression): Shape | undefined {
  const text = node.getText();
  if (ts.isStringLiteralLike(node)) return { kind: 'constant', value: node.text };
  if (/^(0|-?[1-9][\d_]{0,14})$/.test(text))
    return { kind: 'constant', value: Number(text.replaceAll('_', '')) };
  if (/^-?\d+n$/.test(text)) return { kind: 'constant', value: BigInt(text.slice(0, -1)) };
  if (/^(true|false)$/.test(text)) return { kind: 'constant', value: text === 'true' };
  return text === 'null' ? NULL : undefined;
}

/** A `const` that is given a literal, or a member of an enum that nothing changes. */
function constantAt(node: TS.Expression, project: Project): Shape | undefined {
  const state = stateOf(project);
  const name = ts.isPropertyAccessExpression(node) ? node.expression : node;
  const { bindings, modules } = state;
  if (/^Number\.M(AX|IN)_SAFE_INTEGER$/.test(bindings.globalName(node) ?? '')) return NUMBER;
  const own = bindings.constantNamed(name) as TS.NamedDeclaration | undefined;
  const imported = modules.heldWhole.size === 0 && modules.imports.get(own?.name as TS.Identifier);
  const declaration = imported ? imported[0] : own;
  if (!declaration || ts.findAncestor(declaration, ts.isModuleBlock)) return undefined;
  if (name === node) {
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    const given = isConstant ? assignedIn(declaration) : undefined;
    return given && literalOf(given);
  }
  const isFixed =
    ts.isEnumDeclaration(declaration) &&
    bindings.declarationsOf(declaration.name).length === 1 &&
    state.mutations(declaration).places.length === 0;
  const member = isFixed && declaration.members.find((one) => keyOf(one.name) === keyOf(node));
  const value = member ? valueOfMember(member, project.checker) : undefined;
  const isWhole = typeof value === 'string' || Number.isSafeInteger(value);
  return isWhole ? { kind: 'constant', value } : undefined;
}
