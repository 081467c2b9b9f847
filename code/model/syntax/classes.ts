import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { hasBody, nodesIn } from '../../program/functions.js';
import type { Path } from '../state/path.js';
import { Scope, type Value } from '../state/value.js';
import { setMember } from '../values/members.js';
import { classOf, compose } from '../values/records.js';
import { type Alternative, constantValue, refined, truthValue } from '../values/variants.js';
import { callClosure } from './calls.js';
import { evaluate } from './expressions.js';
import { keyOf } from './literals.js';
import { functionAround, readName } from './names.js';

// An instance is a record with one more field, whose name tells its class.

function isStatic(member: TS.ClassElement): boolean {
  return Boolean(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
}

export function readThis(node: TS.Node, path: Path): Value {
  const owner = ts.findAncestor(
    node,
    (one) => ts.isPropertyDeclaration(one) || (ts.isFunctionLike(one) && !ts.isArrowFunction(one)),
  );
  const scope =
    owner && ts.isClassElement(owner) && !isStatic(owner) && path.around.scope?.find(owner);
  if (!scope) return path.refuse('`this` is translated only in an instance that the code makes');
  return refined(path.read(scope.cellOf(owner, 'this')), path);
}

export function instantiate(of: TS.ClassDeclaration, args: readonly Value[], path: Path): Value {
  const maker = of.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const isPlain =
    !functionAround(of) &&
    !of.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
    !of.members.some(
      (one) => ts.isSetAccessor(one) || (one.name && ts.isComputedPropertyName(one.name)),
    ) &&
    !nodesIn(of).some(
      (node) =>
        ts.isDecorator(node) ||
        (ts.isReturnStatement(node) && node.expression && functionAround(node) === maker),
    );
  if (!isPlain)
    path.refuse(
      'a class that is local, extends another, or has setters or decorators is not translated',
    );
  const mark = `class ${path.unit.types.idOf(of)}`;
  path.unit.classes.set(mark, of);
  const self = compose('object', new Map([[mark, truthValue('true')]]), path);
  return path.after(self, () => {
    if (!maker) return setFields(of, self, path);
    const prepare = (inner: Path): void => {
      for (const { name } of maker.parameters.filter((one) =>
        ts.isParameterPropertyDeclaration(one, maker),
      )) {
        const own = name as TS.Identifier;
        setMember(readThis(own, inner), keyOf(own, inner), readName(own, inner), inner);
      }
      setFields(of, readThis(maker, inner), inner);
    };
    callClosure({ node: maker }, args, path, { self, prepare });
  });
}

function setFields(of: TS.ClassDeclaration, first: Value, path: Path): void {
  const { around } = path;
  let self = first;
  for (const field of of.members.filter(ts.isPropertyDeclaration)) {
    const { name, initializer } = field;
    if (isStatic(field) || !initializer) continue;
    const scope = new Scope(field, undefined);
    const cell = scope.cellOf(field, 'this');
    path.slots.set(cell, self);
    path.around = { ...around, scope };
    const value = path.share(evaluate(initializer, path));
    path.around = around;
    setMember(path.read(cell), keyOf(name, path), value, path);
    self = path.read(cell);
    path.slots.delete(cell);
  }
}

/** Calls a method of an instance, or reads a getter if there are no `args`. Else gives nothing. */
export function useMember(
  { variant, value: self }: Alternative,
  key: string,
  args: readonly Value[] | undefined,
  path: Path,
): Value | undefined {
  if (variant.fields.some(({ name }) => name === key)) return undefined;
  const member = classOf(variant, path)?.members.findLast(
    (one) => !isStatic(one) && one.name && 'text' in one.name && one.name.text === key,
  );
  if (member && !args && ts.isPropertyDeclaration(member))
    return constantValue(undefined, path.unit);
  const isFit = member && (args ? ts.isMethodDeclaration(member) : ts.isGetAccessor(member));
  return isFit && hasBody(member)
    ? callClosure({ node: member }, args ?? [], path, { self })
    : undefined;
}
