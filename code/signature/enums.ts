import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { nodesIn } from '../program/functions.js';
import type { Project } from '../program/project.js';

const BITWISE = /^([&|^]|<<)=?$/;

/** The enum that this type is a numeric member of. */
export function enumOf(type: TS.Type): TS.EnumDeclaration | undefined {
  const isMember = type.isNumberLiteral() && type.flags & ts.TypeFlags.EnumLiteral;
  return isMember ? ts.findAncestor(type.symbol.valueDeclaration, ts.isEnumDeclaration) : undefined;
}

/** Whether the code combines or tests the enum's members as bits. */
export function isFlagSet(own: TS.EnumDeclaration, { main, checker }: Project): boolean {
  const isOwn = (operand: TS.Expression): boolean => {
    const its = checker.getTypeAtLocation(operand);
    return (its.isUnion() ? its.types : [its]).some((option) => enumOf(option) === own);
  };
  const isUse = (node: TS.Node): boolean =>
    ts.isBinaryExpression(node) &&
    BITWISE.test(node.operatorToken.getText()) &&
    (ts.findAncestor(node, ts.isEnumDeclaration) === own || [node.left, node.right].some(isOwn));
  return [...new Set([main, own.getSourceFile()])].flatMap(nodesIn).some(isUse);
}
