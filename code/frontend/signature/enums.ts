import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { Project } from '../program/project.js';
import { keyOf, nodesIn } from '../program/syntax.js';

const BITWISE = /^([&|^]|<<)=?$/;

/** The enum that this type is a numeric member of. */
export function enumOf(type: TS.Type): TS.EnumDeclaration | undefined {
  const isMember = type.isNumberLiteral() && type.flags & ts.TypeFlags.EnumLiteral;
  return isMember ? ts.findAncestor(type.symbol.valueDeclaration, ts.isEnumDeclaration) : undefined;
}

/** An enum also maps its numbers back to names, which may overwrite a member such as `NaN`. */
export function valueOfMember(member: TS.EnumMember, checker: TS.TypeChecker) {
  const name = keyOf(member.name);
  const isKept = name !== undefined && name !== '__proto__' && name !== `${Number(name)}`;
  return isKept ? checker.getConstantValue(member) : undefined;
}

/** Whether the code combines or tests the enum's members as bits. */
export function isFlagSet(own: TS.EnumDeclaration, { main, checker }: Project): boolean {
  const isOwn = (operand: TS.Expression): boolean =>
    enumsIn(checker.getTypeAtLocation(operand)).includes(own);
  const isUse = (node: TS.Node): boolean =>
    ts.isBinaryExpression(node) &&
    BITWISE.test(node.operatorToken.getText()) &&
    (ts.findAncestor(node, ts.isEnumDeclaration) === own || [node.left, node.right].some(isOwn));
  return [...new Set([main, own.getSourceFile()])].flatMap(nodesIn).some(isUse);
}

/** Whether the code takes some computed `number` for a value of an enum, which need be no member. */
export function computesEnum(code: readonly TS.Node[], checker: TS.TypeChecker): boolean {
  return code.flatMap(nodesIn).some((node) => {
    if (!ts.isExpression(node)) return false;
    const { parent } = node;
    const isUpdated = ts.isBinaryExpression(parent)
      ? parent.left === node && /^([-+*/%]|\*\*)=$/.test(parent.operatorToken.getText())
      : ts.isPostfixUnaryExpression(parent) ||
        (ts.isPrefixUnaryExpression(parent) && /^(\+\+|--)/.test(parent.getText()));
    const own = checker.getTypeAtLocation(node);
    const isComputed = own.flags & (ts.TypeFlags.Number | ts.TypeFlags.Any);
    const wanted = isUpdated ? own : isComputed ? checker.getContextualType(node) : undefined;
    return wanted !== undefined && enumsIn(wanted).length > 0;
  });
}

function enumsIn(type: TS.Type): TS.EnumDeclaration[] {
  return (type.isUnion() ? type.types : [type]).flatMap((option) => enumOf(option) ?? []);
}
