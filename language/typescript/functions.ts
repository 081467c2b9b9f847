import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { admitsUndefined, constantValue, convert } from './conversions.js';
import { applied } from './datatypes.js';
import { readAs } from './expressions.js';
import { andThen, type Exit, fill, leave } from './flow.js';
import { Frame, Locals, type Surroundings, type Value } from './frame.js';
import { initialise } from './patterns.js';
import { type NamedFunction, Scope, type Variable } from './scope.js';
import { readBlock, readReturn } from './statements.js';
import { type FunctionNode, keyOf, nodesIn, refuse, unsupported, writesIn } from './syntax.js';
import { BIGINT, BOOLEAN, type Field, isPrimitive, NUMBER, type Type } from './types.js';
import type { Unit } from './unit.js';

/** A function that has been translated, or is being. */
export interface Translated {
  readonly name: string;
  readonly parameters: readonly Field[];
  /** The variables of enclosing functions that it reads. Each call passes their present values. */
  readonly captured: readonly Variable[];
  readonly returns: Surroundings['returns'];
  /** Whether nothing else refers to what it returns. */
  returnsOwned: boolean;
}

const translated = new WeakMap<NamedFunction, Translated>();

export function translateFunction(fn: NamedFunction, unit: Unit): Translated {
  const known = translated.get(fn);
  if (known) return known;
  const { node } = fn;
  const parameters = node.params.map((parameter, i) => ({
    name: keyOf(patternOf(parameter)) ?? `argument${i + 1}`,
    type: typeOfParameter(parameter, unit),
  }));
  const returns = {
    node,
    type: node.returnType ? unit.annotations.read(node.returnType) : undefined,
  };
  const captured = capturedBy(fn);
  // A function without parameters is written as a bare name, which no variable may hide.
  const name = unit.names.fresh(parameters.length > 0 ? fn.name : `${fn.name}.value`);
  const result = { name, parameters, captured, returns, returnsOwned: false };
  translated.set(fn, result);

  const locals = new Locals(fn.name, unit);
  const frame = new Frame({ unit, locals, scope: fn.scope, jumps: new Map(), returns });
  const args = parameters.map((parameter) => frame.unknown(parameter.name, parameter.type));
  for (const variable of captured)
    frame.slots.set(variable, frame.unknown(variable.name, variable.type as Type));
  const written = [...args, ...frame.slots.values()].map(({ term, type }) => [
    term,
    frame.sortOf(type),
  ]);
  try {
    const { value, exits } = readBody(node, args, frame, returns);
    const changed = captured.find((v) =>
      exits.some(({ slots }) => slots.get(v)?.term !== frame.slots.get(v)?.term),
    );
    if (changed)
      refuse(
        node,
        `this changes ${quoted(changed.name)}, which is outside it; return the new value`,
      );
    result.returnsOwned = value.isOwned === true;
    unit.definitions.push({
      name,
      parameters: written,
      sort: frame.sortOf(value.type),
      body: value.term,
      node,
    });
    return result;
  } catch (error) {
    translated.delete(fn);
    throw error;
  }
}

function patternOf(parameter: Node): Node {
  return parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
}

const LITERAL_TYPES = new Map([
  ['NumericLiteral', NUMBER],
  ['BigIntLiteral', BIGINT],
  ['BooleanLiteral', BOOLEAN],
]);

function typeOfParameter(parameter: Node, unit: Unit): Type {
  if (parameter.type === 'RestElement') unsupported(parameter);
  const fallback = parameter.type === 'AssignmentPattern' ? parameter.right : undefined;
  const type = unit.annotations.on(parameter) ?? LITERAL_TYPES.get(fallback?.type ?? '');
  if (!type) refuse(parameter, 'this parameter needs a type, such as `: number`', 'sort');
  if (fallback && admitsUndefined(type))
    refuse(parameter, 'with a default, leave `undefined` out of the type');
  return type;
}

function capturedBy(root: NamedFunction): Variable[] {
  const functions = new Set([root]);
  const variables = new Set<Variable>();
  for (const { node, scope } of functions) {
    for (const part of nodesIn(node)) {
      const binding = part.type === 'Identifier' ? scope.find(part.name) : undefined;
      if (!binding || scope.isTopLevel(binding)) continue;
      if (binding.kind === 'function') functions.add(binding);
      if (binding.kind === 'variable' && binding.type) variables.add(binding);
    }
  }
  return [...variables];
}

/** What the body of a function or a callback returns for these arguments, and where it does. */
export function readBody(
  node: FunctionNode,
  args: readonly Value[],
  outer: Frame,
  returns: Surroundings['returns'],
): { value: Value; exits: readonly Exit[] } {
  if (node.async || node.generator)
    refuse(node, 'async functions and generators are not supported');
  const scope = new Scope(outer.around.scope);
  for (const parameter of node.params) scope.addVariables(parameter);
  const frame = outer.fork({ scope, jumps: new Map(), returns });
  for (const [i, parameter] of node.params.entries()) {
    initialise(
      patternOf(parameter),
      args[i] ?? refuse(parameter, 'nothing is passed for this'),
      frame,
    );
  }
  const { body } = node;
  const flow =
    body.type === 'BlockStatement' ? readBlock(body.body, frame) : readReturn(body, frame.fork());
  const { code, exits } = andThen(flow, frame, (end) => {
    if (admitsUndefined(returns.type)) return readReturn(undefined, end);
    // An exhaustive `switch` never gets here. Anything else returns what its type rules out.
    frame.unit.assumptions.add('narrowing');
    return leave(end, 'throw');
  });
  const type =
    returns.type ?? refuse(node, 'this returns no value, so there is nothing to describe');
  for (const exit of exits) fill(exit, exit.value?.term ?? frame.thrown(type));
  const isOwned = exits.every(({ value }) => !value || value.isOwned);
  return {
    value: { term: frame.wrap(code), type, isOwned },
    exits: exits.filter(({ value }) => value),
  };
}

/** `args` are the arguments that are written; the defaults supply the rest. */
export function callFunction(
  fn: NamedFunction,
  args: readonly Value[],
  frame: Frame,
  at: Node,
): Value {
  const { name, parameters, captured, returns, returnsOwned } = translateFunction(fn, frame.unit);
  const type =
    returns.type ??
    refuse(fn.node, `${quoted(fn.name)} calls itself; declare its return type`, 'sort');
  const scope = new Scope(fn.scope);
  const inner = frame.fork({ scope });
  const hasDefaults = args.length < parameters.length;
  const terms = parameters.map((parameter, i): Sexp => {
    const written = fn.node.params[i];
    const fallback = written.type === 'AssignmentPattern' ? written.right : undefined;
    if (fallback && (writesIn(fallback).changed.size > 0 || admitsUndefined(args[i]?.type))) {
      refuse(at, `pass ${quoted(parameter.name)} a value here, or nothing at all`);
    }
    if (!args[i] && !fallback && !admitsUndefined(parameter.type)) {
      refuse(at, `${quoted(fn.name)} needs a value for ${quoted(parameter.name)}`, 'arity');
    }
    const given =
      args[i] ??
      (fallback ? readAs(fallback, parameter.type, inner) : constantValue(undefined, inner));
    const value = convert(given, parameter.type, inner, at);
    if (!hasDefaults) return value.term;
    const held = inner.hold(value);
    scope.addVariables(written);
    initialise(patternOf(written), held, inner);
    return held.term;
  });
  const outer = captured.map((variable) => {
    if (!isPrimitive(type)) frame.share(variable);
    const slot = frame.slots.get(variable);
    return (
      slot?.term ?? refuse(at, `${quoted(variable.name)} may have no value yet; give it one first`)
    );
  });
  return { term: inner.wrap(applied(name, [...terms, ...outer])), type, isOwned: returnsOwned };
}
