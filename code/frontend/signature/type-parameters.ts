// What a generic function's own text says that a type parameter is.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { hasBody, nodesIn } from '../program/syntax.js';
import { Usage } from './usage.js';

const OF_OBJECTS = /^(Partial|Required|Pick|Omit)$/;

/**
 * `keyed`: a caller names some of its keys, so it has to have known ones. `object`: its keys are
 * only listed or handed to a callback. Nothing: it is never taken for an object.
 */
export function objectRoleOf(
  type: TS.Type,
  checker: TS.TypeChecker,
): 'keyed' | 'object' | undefined {
  const declaration = type.symbol?.declarations?.find(ts.isTypeParameterDeclaration);
  const owner = declaration?.parent;
  if (!owner || !ts.isFunctionLike(owner)) return undefined;
  const { typeParameters = [], parameters } = owner as TS.SignatureDeclaration;
  const isIt = (node?: TS.Node): boolean => node?.getText() === declaration.name.text;
  const isKeyOf = (node: TS.Node): boolean =>
    ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword && isIt(node.type);
  const keyTypes = typeParameters
    .filter(({ constraint }) => constraint && nodesIn(constraint).some(isKeyOf))
    .map(({ name }) => name.text);
  const isKey = (node: TS.Node): boolean =>
    isKeyOf(node) || (ts.isTypeReferenceNode(node) && keyTypes.includes(node.getText()));
  const isGiven = (node: TS.Node): boolean =>
    ts.findAncestor(node, (up) => ts.isFunctionLike(up) || ts.isIndexedAccessTypeNode(up)) ===
    owner;
  const given = parameters.flatMap(({ type: written }) => (written ? nodesIn(written) : []));
  if (given.some((node) => isKey(node) && isGiven(node))) return 'keyed';
  const isOfObject = (node: TS.Node): boolean =>
    isKey(node) ||
    (ts.isTypeReferenceNode(node) &&
      OF_OBJECTS.test(node.typeName.getText()) &&
      isIt(node.typeArguments?.[0]));
  const isListed = (parameter: TS.ParameterDeclaration): boolean =>
    isIt(parameter.type) && new Usage(checker).of(parameter).kind === 'dictionary';
  const isObject =
    [...given, ...(owner.type ? nodesIn(owner.type) : [])].some(isOfObject) ||
    (hasBody(owner) && parameters.some(isListed));
  return isObject ? 'object' : undefined;
}

/** As written. The checker's own answer for `K extends keyof T` has forgotten T. */
export function constraintOf(type: TS.Type, checker: TS.TypeChecker): TS.Type | undefined {
  const written = type.symbol?.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
  return written && ts.isTypeOperatorNode(written)
    ? checker.getTypeFromTypeNode(written)
    : type.getConstraint();
}
