// QuickJS gives a function's defaults and its body a copy each of a parameter, where V8 has one.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { functionAround, isLookedUp, isWritten, nodesIn } from '../../frontend/program/syntax.js';

/** Whether this is a default, or a computed key among parameters, that lets the two copies differ. */
export function sharesAssignedParameter(node: TS.Node): boolean {
  const owner = ownerOfDefault(node);
  if (!owner || !('body' in owner) || !owner.body) return false;
  const declared = owner.parameters.flatMap(({ name }) => namesBoundBy(name));
  const usesIn = (root: TS.Node) =>
    nodesIn(root)
      .filter(ts.isIdentifier)
      .filter(
        (name) => declared.includes(name.text) && isLookedUp(name) && !isShadowed(name, owner),
      );
  const own = usesIn(node);
  const inBody = own.length > 0 ? usesIn(owner.body) : [];
  return own.some((use) => {
    const others = inBody.filter(({ text }) => text === use.text);
    // A default that only reads has ended before the body starts, unless it is a closure.
    return isWritten(use)
      ? others.length > 0
      : functionAround(use) !== owner && others.some(isWritten);
  });
}

function ownerOfDefault(node: TS.Node): TS.SignatureDeclaration | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  const isKey = ts.isComputedPropertyName(parent);
  let holder = isKey ? parent.parent : parent;
  if (!ts.isParameter(holder) && !ts.isBindingElement(holder)) return undefined;
  if (!isKey && holder.initializer !== node) return undefined;
  while (ts.isBindingElement(holder)) holder = holder.parent.parent;
  return ts.isParameter(holder) ? holder.parent : undefined;
}

function namesBoundBy(name: TS.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((one) => (ts.isBindingElement(one) ? namesBoundBy(one.name) : []));
}

/** By a parameter of a function inside the owner. */
function isShadowed(use: TS.Identifier, owner: TS.Node): boolean {
  const binds = (up: TS.Node) =>
    ts.isFunctionLike(up) &&
    up.parameters.some(({ name }) => namesBoundBy(name).includes(use.text));
  return ts.findAncestor(use, binds) !== owner;
}
