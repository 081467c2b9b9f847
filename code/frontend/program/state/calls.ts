// The escape analysis at calls.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { aliasesOf, hasBody, implementationOf, nodesIn, unwrapped } from '../functions.js';
import { declarationsOf } from '../reach.js';
import {
  type AccessPath,
  ANY,
  ANYWHERE,
  copied,
  inside,
  type Key,
  RESULT,
  under,
} from './access-path.js';
import type { Bindings } from './bindings.js';
import {
  type Effect,
  ITERATES,
  ON_FIRST_ARGUMENT,
  ON_RECEIVER,
  READS_ARGUMENTS,
  SEARCHES,
} from './effects.js';
import type { Escape } from './escape.js';
import { type Access, isAccess, isWritten, keyOf, literalIn } from './places.js';

type Call = TS.CallExpression | TS.NewExpression;

/** The program's own functions that an expression may stand for. None if that is not known. */
export function implementationsOf(
  written: TS.Expression,
  bindings: Bindings,
): TS.FunctionLikeDeclaration[] {
  const node = unwrapped(written);
  if (hasBody(node)) return [node];
  const { checker } = bindings.project;
  if (isAccess(node))
    return declarationsOf(node, checker).flatMap((one) => implementationOf(one, checker) ?? []);
  const declared = ts.isIdentifier(node) ? declarationsOf(node, checker) : [];
  const isReassigned = declared
    .flatMap((one) => aliasesOf(one, checker))
    .flatMap((one) => ts.getNameOfDeclaration(one as TS.Declaration) ?? [])
    .some((name) => ts.isIdentifier(name) && bindings.reassignments(name).length > 0);
  return isReassigned ? [] : declared.flatMap((one) => implementationOf(one, checker) ?? []);
}

export function methodsNamed(key: string, bindings: Bindings): TS.FunctionLikeDeclaration[] {
  return definitionsOf(key, bindings).flatMap(
    (one) => implementationOf(one, bindings.project.checker) ?? [],
  );
}

/** The places that give some object a property of this name. */
function definitionsOf(key: Key, bindings: Bindings): TS.Node[] {
  const all = key === ANY ? [] : bindings.withKey(key);
  return all.filter((one) => (isAccess(one) ? isWritten(one) : !ts.isBindingElement(one)));
}

/** For a method that is not the program's own. */
export function followReceiver(flow: Escape, call: TS.CallExpression, name: Key, path: AccessPath) {
  const [first] = path.keys;
  const isCollection = first === ANY && path.end !== 'property';
  if (!isCollection) {
    const mayChange =
      path.end === 'property'
        ? first === RESULT || name?.startsWith('__define')
        : name !== first && name !== 'hasOwnProperty';
    if (mayChange) flow.leaks.add(call);
    else flow.value(call.expression, inside(path, name));
    return;
  }
  const effect = name === ANY ? undefined : ON_RECEIVER.get(name);
  if (name === ANY || !effect) {
    flow.leaks.add(call);
    return;
  }
  if (/^(test|exec)$/.test(name) && flow.keepsLastIndex) flow.changes.add(call);
  if (ITERATES.test(name) && call.arguments.length > 0) {
    const element = inside(path, ANY);
    const elements = name.startsWith('reduce')
      ? [element && ANYWHERE, element, undefined]
      : [element, element];
    followCallback(flow, call.arguments[0], /sort/i.test(name) ? elements : [...elements, path]);
  }
  followEffect(flow, call, effect, ANY, path);
  // A method that changes a copy gives back that copy, or some of its elements.
  if (effect === 'changes' && path.keys.length > 0)
    flow.value(call, /^(pop|shift)$/.test(name) ? inside(path, ANY) : path);
}

export function followArgument(flow: Escape, call: Call, argument: TS.Node, path: AccessPath) {
  const { bindings } = flow;
  const args: readonly TS.Node[] = call.arguments ?? [];
  const index = args.indexOf(argument);
  const isPlaced = !args.slice(0, index + 1).some(ts.isSpreadElement);
  const global = builtInName(call.expression, bindings);
  if (READS_ARGUMENTS.test(global)) return;
  // A replacer is given the object itself, and an heir gives it back as its prototype.
  const isLent =
    global === 'JSON.stringify'
      ? args.length > 1 && !/^(null|undefined)$/.test(args[1].getText())
      : global === 'Object.create' && path.end !== 'property';
  const effect = index === 0 && isPlaced && !isLent ? ON_FIRST_ARGUMENT.get(global) : undefined;
  if (effect) {
    const mapper = global === 'Array.from' && call.arguments?.[1];
    if (mapper) followCallback(flow, mapper, [inside(path, ANY)]);
    followEffect(flow, call, effect, literalIn(args[1]), path);
    if (effect !== 'changes') return;
    flow.define(call, literalIn(args[1]), path);
    flow.value(call, path);
    return;
  }
  if (global === 'Object.assign' && isPlaced && !inside(path, ANY)) return;
  const callee = unwrapped(call.expression);
  const given = args.map((_, i) => (i === index ? path : undefined));
  const code = ts.isCallExpression(call) ? functionsOf(callee, bindings) : [];
  for (const one of code) followParameters(flow, one, given);
  if (code.length > 0 && isPlaced) return;
  const method =
    isAccess(callee) && isPlaced ? builtInMethod(callee, argument, path, bindings) : '';
  if (SEARCHES.test(method)) return;
  const isCallback = ITERATES.test(method) && index === 0;
  if (method === 'concat') {
    flow.value(call, copied(path));
    flow.value(call, under(ANY, path));
  } else if (!isCallback || (method.startsWith('reduce') && inside(path, RESULT)))
    flow.leaks.add(argument);
  else if (method === 'map') flow.value(call, under(ANY, inside(path, RESULT)));
  else if (method === 'flatMap') flow.value(call, inside(path, RESULT) && ANYWHERE);
}

/** The code of a function that is written out or named. A method can be replaced in many ways. */
function functionsOf(callee: TS.Expression, bindings: Bindings): TS.FunctionLikeDeclaration[] {
  return isAccess(unwrapped(callee)) ? [] : implementationsOf(callee, bindings);
}

/** The dotted name of a global function that the program has no namesake of, or else nothing. */
function builtInName(callee: TS.Expression, bindings: Bindings): string {
  const name = bindings.globalName(callee) ?? '';
  const key = name.split('.').at(-1) ?? '';
  const isRival = (one: TS.Node): boolean =>
    isAccess(one) || (!ts.isClassLike(one.parent) && methodsNamed(key, bindings).length > 0);
  return name && definitionsOf(key, bindings).some(isRival) ? '' : name;
}

/** The name of a method that is surely JavaScript's own, or else nothing. */
function builtInMethod(
  method: Access,
  argument: TS.Node,
  path: AccessPath,
  bindings: Bindings,
): string {
  const { checker } = bindings.project;
  const name = keyOf(method) ?? '';
  const isTrusted =
    checker.isArrayLikeType(checker.getTypeAtLocation(method.expression)) &&
    declarationsOf(method, checker).some(bindings.project.isLibrary);
  // In code without types, what is asked to search for a pattern is taken for a string, and what is
  // given a constructor, as in `xs.map(Number)`, for an array.
  const isUsual = namesPattern(argument, checker) || path.keys[0] === 'prototype';
  return (isTrusted || isUsual) && definitionsOf(name, bindings).length === 0 ? name : '';
}

/** By its text, since a cast can give any object the type `RegExp`. */
function namesPattern(node: TS.Node, checker: TS.TypeChecker): boolean {
  const [declaration] = ts.isIdentifier(node) ? declarationsOf(node, checker) : [];
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer)
    return false;
  const value = unwrapped(declaration.initializer);
  const isMade = ts.isNewExpression(value) && value.expression.getText() === 'RegExp';
  const isConstant = (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && (isMade || ts.isRegularExpressionLiteral(value));
}

function followEffect(flow: Escape, call: Call, effect: Effect, key: Key, path: AccessPath) {
  if (effect === 'changes') flow.write(call, key, path);
  else if (effect === 'same') flow.value(call, path);
  else if (effect === 'part') flow.value(call, inside(path, key));
  else if (effect === 'copy') flow.value(call, copied(path));
  else if (effect === 'rearranged') flow.value(call, inside(path, ANY) && ANYWHERE);
}

type Given = readonly (AccessPath | undefined)[];

function followCallback(flow: Escape, callback: TS.Expression, given: Given): void {
  if (!given.some(Boolean) || READS_ARGUMENTS.test(builtInName(callback, flow.bindings))) return;
  const code = functionsOf(callback, flow.bindings);
  if (code.length === 0) flow.leaks.add(callback);
  for (const one of code) followParameters(flow, one, given);
}

function followParameters(flow: Escape, code: TS.FunctionLikeDeclaration, given: Given): void {
  const all = nodesIn(code).find((node) => ts.isIdentifier(node) && node.text === 'arguments');
  if (all) flow.leaks.add(all);
  const parameters = code.parameters.filter(({ name }) => keyOf(name) !== 'this');
  for (const [i, { name, dotDotDotToken }] of parameters.entries()) {
    const paths = dotDotDotToken ? given.slice(i).map((path) => under(ANY, path)) : [given[i]];
    for (const path of paths) flow.variable(name, path);
  }
}
