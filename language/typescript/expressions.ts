import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { readAssignment, readUpdate } from './assignments.js';
import { readCall } from './calls.js';
import { readChoice, readLogical } from './choices.js';
import { assumePresent, constantValue, convert, explicit, withoutNullish } from './conversions.js';
import { Frame, type Value } from './frame.js';
import { readArray, readObject } from './literals.js';
import { readMember } from './members.js';
import { readBinary, readUnary } from './operators.js';
import type { Variable } from './scope.js';
import { bare, isNamed, type NodeOf, refuse, unsupported } from './syntax.js';
import {
  type ArrayType,
  BIGINT,
  BOOLEAN,
  isInteger,
  isPrimitive,
  NUMBER,
  showType,
  type Type,
} from './types.js';

/** An expression, which may be absent. `hint` is the type that it will be converted to. */
export function read(node: Node, frame: Frame, hint?: Type): Value {
  switch (node.type) {
    case 'NumericLiteral':
      if (Number.isSafeInteger(node.value)) return natural(`${node.value}`);
      return refuse(node, 'a `number` must be an integer below 2^53; scale it, or use a bigint');
    case 'BigIntLiteral':
      return { term: `${BigInt(node.value)}`, type: BIGINT };
    case 'BooleanLiteral':
      return { term: `${node.value}`, type: BOOLEAN };
    case 'NullLiteral':
      return constantValue(null, frame, hint);
    case 'StringLiteral':
      return constantValue(node.value, frame, hint);
    case 'Identifier':
      return readName(node, frame, hint);
    case 'ArrayExpression':
      return readArray(node, frame, hint);
    case 'ObjectExpression':
      return readObject(node, frame, hint);
    case 'MemberExpression':
      return readMember(node, frame);
    case 'OptionalMemberExpression':
      return explicit(readMember(node, frame), frame, node);
    case 'CallExpression':
      return readCall(node, frame, hint);
    case 'UnaryExpression':
      return readUnary(node, frame);
    case 'BinaryExpression':
      return readBinary(node, frame);
    case 'LogicalExpression':
      return readLogical(node, frame, hint);
    case 'ConditionalExpression':
      return readChoice(node, frame, hint);
    case 'AssignmentExpression':
      return readAssignment(node, frame);
    case 'UpdateExpression':
      return readUpdate(node, frame);
    case 'SequenceExpression':
      return node.expressions.map((part) => frame.hold(read(part, frame))).at(-1) as Value;
    case 'TSNonNullExpression':
      return readSomething(node.expression, frame);
    case 'TSSatisfiesExpression':
      return read(node.expression, frame, hint);
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const { typeAnnotation: type, expression } = node;
      const isConst = type.type === 'TSTypeReference' && isNamed(type.typeName, 'const');
      if (isConst) return read(expression, frame, hint);
      return readAs(expression, frame.unit.annotations.read(type), frame);
    }
    default:
      return unsupported(node);
  }
}

export function natural(term: Sexp): Value {
  return { term, type: NUMBER, isNatural: true };
}

/** An expression in the given type, or in its own. */
export function readAs(node: Node, type: Type | undefined, frame: Frame): Value {
  const value = read(node, frame, type);
  return convert(value, type ?? value.type, frame, node);
}

function readSomething(node: Node, frame: Frame): Value {
  const value = read(node, frame);
  const type = withoutNullish(value.type, frame);
  // An object stays as it is, because reading a property of null is undefined anyway.
  return type.kind === 'union' || type === value.type ? value : convert(value, type, frame, node);
}

export function asInteger(value: Value, frame: Frame, at: Node): Value {
  const type = withoutNullish(value.type, frame);
  if (isInteger(type)) return convert(value, type, frame, at);
  return refuse(at, `expected a number, but this is ${showType(value.type)}`, 'sort');
}

export function asArray(value: Value, frame: Frame, at: Node): Value & { type: ArrayType } {
  const type = withoutNullish(value.type, frame);
  if (type.kind === 'array') return { ...convert(value, type, frame, at), type };
  return refuse(at, `expected an array, but this is ${showType(value.type)}`, 'sort');
}

/** The local variable that an expression is, if it is one that has a value. */
export function variableOf(node: Node, frame: Frame): Variable | undefined {
  const name = bare(node);
  const binding = name.type === 'Identifier' ? frame.around.scope.find(name.name) : undefined;
  return binding?.kind === 'variable' && frame.slots.has(binding) ? binding : undefined;
}

/** An expression that is only looked into, so that no new reference to it remains. */
export function borrow(node: Node, frame: Frame): Value {
  const variable = variableOf(node, frame);
  return variable ? { ...(frame.slots.get(variable) as Value), isOwned: false } : read(node, frame);
}

export function borrowArray(node: Node, frame: Frame): Value & { type: ArrayType } {
  const array = asArray(borrow(node, frame), frame, node);
  return { ...frame.hold(array, 'array'), type: array.type };
}

function readName(node: NodeOf<'Identifier'>, frame: Frame, hint?: Type): Value {
  const { scope } = frame.around;
  const binding = scope.find(node.name);
  const name = quoted(node.name);
  if (!binding) {
    if (node.name === 'undefined') return constantValue(undefined, frame, hint);
    if (node.name === 'Infinity' || node.name === 'NaN') {
      refuse(node, `${name} is not an integer; start from an element, or from \`undefined\``);
    }
    return refuse(node, `${name} is not defined in this file, nor a supported built-in`, 'name');
  }
  if (binding.kind === 'function') refuse(node, `the function ${name} can only be called`);
  if (binding.kind === 'opaque') {
    refuse(
      node,
      `${name} is an import, a class or an enum; use this file's functions and constants`,
    );
  }
  if (scope.isTopLevel(binding)) return readConstant(binding, node, frame);
  if (!frame.slots.has(binding)) refuse(node, `${name} may have no value yet; give it one first`);
  const value = borrow(node, frame);
  frame.share(binding);
  return value;
}

const constantsInHand = new WeakSet<Variable>();

function readConstant(constant: Variable, at: Node, frame: Frame): Value {
  const { id, init } = constant.declarator ?? {};
  const { unit } = frame;
  if (!init || id?.type !== 'Identifier' || constantsInHand.has(constant)) {
    const hint = 'make it a plain `const` or a parameter';
    return refuse(at, `${quoted(constant.name)} is state outside the function; ${hint}`);
  }
  constantsInHand.add(constant);
  try {
    const inner = new Frame({ ...frame.around, scope: unit.scope });
    const { term, type, isNatural } = assumePresent(
      readAs(init, unit.annotations.on(id), inner),
      frame,
    );
    if (!isPrimitive(type)) unit.assumptions.add('constants');
    return { term: inner.wrap(term), type, isNatural };
  } finally {
    constantsInHand.delete(constant);
  }
}
