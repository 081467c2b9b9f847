import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import {
  hasBody,
  hasModifier,
  isAccess,
  isAssignment,
  isWritten,
  nodesIn,
} from '../program/syntax.js';

export function classId(declaration: TS.ClassDeclaration): string {
  return `${declaration.getSourceFile().fileName}#${declaration.name?.text}`;
}

/** The names of the methods and accessors that an instance has. */
export function inheritedBy(instance: TS.Type): string[] {
  return instance
    .getProperties()
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Property))
    .map(({ name }) => name);
}

/** A namespace or a function may have the name of a class, and be declared before it. */
export function declarationOf({ symbol }: TS.Type): TS.Declaration | undefined {
  const all = symbol?.declarations ?? [];
  return all.find(ts.isClassDeclaration) ?? all.find(ts.isInterfaceDeclaration) ?? all[0];
}

export function isHidden(member: TS.Declaration): boolean {
  const name = ts.getNameOfDeclaration(member)?.getText() ?? '';
  return (
    hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier) || /^[#_[]/.test(name)
  );
}

/** Whether it is just a bundle of fields, with no method to keep them in step. */
export function isOpenClass(declaration: TS.ClassDeclaration): boolean {
  const members = declaration.members.flatMap((member): readonly TS.Declaration[] =>
    ts.isConstructorDeclaration(member) ? member.parameters : [member],
  );
  const isGuarded = (member: TS.Declaration): boolean =>
    isHidden(member) || changesThis(member) || hasModifier(member, ts.ModifierFlags.Readonly);
  return !declaration.heritageClauses && !members.some(isGuarded);
}

/** Whether it is a public method that looks as if it changes its instance. */
export function isChanging({ declarations = [] }: TS.Symbol): boolean {
  return declarations.some((one) => !isHidden(one) && changesThis(one));
}

/** Whether it is a getter or a method that plainly only looks at its instance. */
export function isReading({ valueDeclaration: member }: TS.Symbol): boolean {
  if (!member || !(ts.isGetAccessor(member) || ts.isMethodDeclaration(member))) return false;
  const LOOKING =
    /^(Math\.(?!random)\w+|Number|String|.*\.(to[A-Z]\w*|get\w*|has|at|join|reduce))$/;
  return nodesIn(member).every((node) =>
    ts.isCallExpression(node)
      ? LOOKING.test(node.expression.getText())
      : !ts.isDeleteExpression(node) && !(isAccess(node) && isWritten(node)),
  );
}

function changesThis(member: TS.Node): boolean {
  if (!ts.isMethodDeclaration(member) || !hasBody(member)) return false;
  const isOwn = (node: TS.Node): boolean => /^this[.[]/.test(node.getText());
  const ADDING = /\.(push|unshift|splice|add|set|put|insert|append|prepend|enqueue)\w*$/;
  return nodesIn(member).some((node) => {
    if (ts.isCallExpression(node)) return isOwn(node) && ADDING.test(node.expression.getText());
    if (ts.isPostfixUnaryExpression(node)) return isOwn(node.operand);
    return isAssignment(node) && isOwn(node.left);
  });
}
