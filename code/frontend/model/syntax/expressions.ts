import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { type Access, hasBody, isAccess, unwrapped } from '../../program/syntax.js';
import { readGlobal } from '../builtins/globals.js';
import { callMethod } from '../builtins/methods.js';
import { patternValue } from '../patterns/pattern.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { fieldOf } from '../types/join.js';
import { noteReceiver } from '../values/callbacks.js';
import { memberOf } from '../values/members.js';
import { constantValue, demand, isSomething } from '../values/variants.js';
import { invoke } from './calls.js';
import { instantiate, publicKey, readThis } from './classes.js';
import { literalValue, readArray, readObject, readTemplate, stepsFor } from './literals.js';
import { classNamed, functionValue, globalName, isQualifiedName, readName } from './names.js';
import { readBinary, readTest, readUnary } from './operators.js';

const { SyntaxKind: Kind } = ts;

const NAMES: Partial<Record<TS.SyntaxKind, string>> = {
  [Kind.TryStatement]: '`try`',
  [Kind.AwaitExpression]: '`await`',
  [Kind.OmittedExpression]: 'a hole in an array',
  [Kind.ClassDeclaration]: 'a class',
  [Kind.ClassExpression]: 'a class',
  [Kind.TaggedTemplateExpression]: 'a tagged template',
};

export function unsupported(node: TS.Node, path: Path): never {
  const words = Kind[node.kind].replace(/\B[A-Z]/g, ' $&').toLowerCase();
  path.at = node;
  return path.refuse(`${NAMES[node.kind] ?? `this ${words}`} is not translated`);
}

export function evaluate(node: TS.Expression, path: Path): SymValue {
  const value = perform(node, path);
  return value.fault ? path.refuse(`a value here ${value.fault}`) : value;
}

/** For an expression whose value is not used. */
export function perform(written: TS.Expression, path: Path): SymValue {
  const [node, outer] = [unwrapped(written), path.at];
  path.unit.step(node);
  path.at = node;
  const value = read(node, path);
  path.at = outer;
  return value;
}

function read(node: TS.Expression, path: Path): SymValue {
  const { unit } = path;
  if (ts.isIdentifier(node)) return readName(node, path);
  if (ts.isNumericLiteral(node)) return literalValue(Number(node.text), path);
  if (ts.isBigIntLiteral(node)) return constantValue(BigInt(node.text.slice(0, -1)), unit);
  if (ts.isStringLiteralLike(node)) return constantValue(node.text, unit);
  if (ts.isRegularExpressionLiteral(node)) return patternValue(node.text);
  if (node.kind === Kind.ThisKeyword) return readThis(node, path);
  if (node.kind === Kind.NullKeyword) return constantValue(null, unit);
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return constantValue(node.kind === Kind.TrueKeyword, unit);
  if (ts.isTemplateExpression(node)) return readTemplate(node, path);
  if (ts.isArrayLiteralExpression(node)) return readArray(node, path);
  if (ts.isObjectLiteralExpression(node)) return readObject(node, path);
  if (ts.isBinaryExpression(node)) return readBinary(node, path);
  if (hasBody(node)) return functionValue({ node, scope: path.around.scope });
  if (ts.isConditionalExpression(node)) {
    const [yes, no] = [node.whenTrue, node.whenFalse].map(
      (arm) => (inner: Path) => evaluate(arm, inner),
    );
    return choose(path, readTest(node.condition, path), yes, no);
  }
  if (ts.isNewExpression(node)) {
    const name = globalName(node.expression, path);
    const own = !name && classNamed(node.expression, path);
    if (own) {
      const args = path.inOrder(stepsFor(node.arguments ?? [], path));
      path.at = node;
      return instantiate(own, args, path);
    }
    const callee = name ? readGlobal(`new ${name}`, path) : evaluate(node.expression, path);
    if (!name) path.refuse('`new` of a function is not translated');
    return invoke(callee, path.inOrder(stepsFor(node.arguments ?? [], path)), path);
  }
  if (isLink(node)) return readChain(node, path, (value) => value);
  return readUnary(node, path) ?? unsupported(node, path);
}

type Link = Access | TS.CallExpression;
type Next = (value: SymValue, path: Path) => SymValue;

function isLink(node: TS.Node): node is Link {
  return isAccess(node) || ts.isCallExpression(node);
}

function isStatic(node: TS.Expression, path: Path): node is TS.PropertyAccessExpression {
  return (
    ts.isPropertyAccessExpression(node) &&
    (globalName(node, path) !== undefined || isQualifiedName(node, path))
  );
}

/** `next` is the rest of the chain, which a `?.` may skip. */
function readChain(node: Link, outer: Path, next: Next): SymValue {
  if (isStatic(node, outer)) {
    const name = globalName(node, outer);
    return next(name ? readGlobal(name, outer) : readName(node.name, outer), outer);
  }
  const callee = unwrapped(node.expression);
  if (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(callee) &&
    !isStatic(callee as TS.Expression, outer) &&
    !node.questionDotToken
  ) {
    if (ts.isOptionalChain(callee) && !ts.isOptionalChain(node))
      outer.refuse('calling an optional chain in parentheses is not translated');
    return withObject(callee, outer, (object, path) => {
      const before = demand(object, path);
      const [self, ...args] = path.inOrder([() => before, ...stepsFor(node.arguments, path)]);
      path.at = callee.name;
      // JavaScript has read the property before the arguments.
      const variants = path.unit.types.variantsOf(self.type);
      if (self !== before && variants.some((one) => fieldOf(one, callee.name.text)))
        path.refuse('the arguments may replace the function that is called');
      return next(callMethod(self, callee.name.text, args, path), path);
    });
  }
  return withObject(node, outer, (object, path) => {
    path.at = node;
    if (ts.isCallExpression(node) && isAccess(callee)) noteReceiver(object, path);
    if (ts.isCallExpression(node))
      return next(invoke(object, path.inOrder(stepsFor(node.arguments, path)), path), path);
    const [now, key] = path.inOrder([() => object, () => keyIn(node, path)]);
    return next(memberOf(now, key, path), path);
  });
}

export function keyIn(node: Access, path: Path): SymValue {
  return ts.isPropertyAccessExpression(node)
    ? constantValue(node.name.text, path.unit)
    : publicKey(evaluate(node.argumentExpression, path), path);
}

/** Runs `next` on what the link is applied to, unless a `?.` up to here skips the rest. */
export function withObject(link: Link, outer: Path, next: Next): SymValue {
  const guarded: Next = (given, path) => {
    if (!link.questionDotToken) return next(given, path);
    const object = path.share(given);
    return choose(
      path,
      isSomething(object, path),
      (inner) => next(demand(object, inner), inner),
      (inner) => constantValue(undefined, inner.unit),
    );
  };
  let before: TS.Expression = link.expression;
  while (ts.isNonNullExpression(before)) before = before.expression;
  const goesOn = ts.isOptionalChain(link) && ts.isOptionalChain(before) && isLink(before);
  return goesOn
    ? readChain(before as Link, outer, guarded)
    : guarded(evaluate(before, outer), outer);
}
