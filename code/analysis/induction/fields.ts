// The fields that hold an object's whole state, so that no call tells apart two objects that agree on them.
// The driver's translation refuses a write to anything else, such as a variable of the module.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { nodesNamedBy } from '../../frontend/program/reach.js';
import {
  isAccess,
  isWritten,
  keyOf,
  nodesIn,
  operatorOf,
  unwrapped,
  wrapped,
} from '../../frontend/program/syntax.js';

export interface StateField {
  /** As it is declared, with any `#`. */
  readonly name: string;
  readonly isList: boolean;
  /** Whether it has no initializer, and so may be absent. */
  readonly mayBeAbsent: boolean;
}

const { BigIntLike, BooleanLike, NumberLike, StringLike, Null, Undefined, TypeParameter } =
  ts.TypeFlags;
const PRIMITIVE = BigIntLike | BooleanLike | NumberLike | StringLike | Null | Undefined;
/** The built-ins that give an array which nothing else holds yet. */
const RETURNS_NEW_ARRAY =
  /^(Array|from|of|slice|concat|filter|map|toReversed|toSorted|toSpliced|with)$/;

/** Nothing, unless each is declared, and holds a primitive or an array of them that is its own. */
export function stateFieldsOf(
  owner: TS.ClassDeclaration,
  project: Project,
): StateField[] | undefined {
  const { checker } = project;
  const optionsOf = (type: TS.Type) => (type.isUnion() ? type.types : [type]);
  const isPrimitive = (type: TS.Type) =>
    optionsOf(type).every(({ flags }) => flags & (PRIMITIVE | TypeParameter));
  const isArray = (node: TS.Node) => checker.isArrayType(checker.getTypeAtLocation(node));
  const isNew = (written: TS.Expression, node = unwrapped(written)): boolean => {
    if (!ts.isCallOrNewExpression(node)) return ts.isArrayLiteralExpression(node);
    const callee = node.expression;
    const declaration = checker.getResolvedSignature(node)?.declaration;
    if (!declaration || !project.isLibrary(declaration) || !isArray(node)) return false;
    const key = keyOf(callee) ?? '';
    return key === 'fill' && isAccess(callee)
      ? isNew(callee.expression)
      : RETURNS_NEW_ARRAY.test(key);
  };
  const code = nodesNamedBy(owner, checker);
  if (code.some(tellsZerosApart) || nodesIn(owner).some((one) => letsThisEscape(one, code)))
    return undefined;
  const writes = code.filter(isAccess).filter(isWritten);
  const instance = checker.getTypeAtLocation(owner);
  const declared = instance.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);

  const fields = declared.map((symbol): StateField | undefined => {
    const node = symbol.valueDeclaration;
    if (!node || !(ts.isPropertyDeclaration(node) || ts.isParameter(node))) return undefined;
    const [name, type] = [node.name.getText(), checker.getTypeOfSymbol(symbol)];
    const initializer = ts.isParameter(node) ? (node.name as TS.Identifier) : node.initializer;
    const field = { name, isList: !isPrimitive(type), mayBeAbsent: !initializer };
    if (!field.isList) return field;
    const element = checker.isArrayType(type) && type.getNumberIndexType();
    // `===` tells an array from its copy, if any other place has it.
    const isOwn =
      (!initializer || isNew(initializer)) &&
      writes
        .filter((one) => keyOf(one) === keyOf(node.name))
        .every(
          ({ parent }) =>
            operatorOf(parent) === '=' && isNew((parent as TS.BinaryExpression).right),
        );
    return element && isPrimitive(element) && isOwn ? field : undefined;
  });
  // A cast can add a field that the class does not declare.
  const isDeclared = (one: (typeof writes)[number]) => {
    const holder = unwrapped(one.expression);
    return (!isThis(holder) && isArray(holder)) || declared.some(({ name }) => name === keyOf(one));
  };
  const isWhole = writes.every(isDeclared) && fields.every((one) => one !== undefined);
  return isWhole ? fields : undefined;
}

function isThis(node: TS.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Under another name and type, the object could get any field. Only a caller may be given it. */
function letsThisEscape(node: TS.Node, code: readonly TS.Node[]): boolean {
  if (!isThis(node)) return false;
  const { parent } = wrapped(node);
  const method = ts.isReturnStatement(parent) && ts.findAncestor(parent, ts.isFunctionLike);
  if (!method || !ts.isMethodDeclaration(method)) return !isAccess(parent);
  return code
    .filter(isAccess)
    .filter((one) => keyOf(one) === keyOf(method.name))
    .some(({ parent: call }) => !ts.isExpressionStatement(call.parent));
}

/** Fields are compared by `===`, for which `-0` is `0`, and a member that only reads is not translated. */
function tellsZerosApart(node: TS.Node): boolean {
  if (!ts.isBinaryExpression(node)) return keyOf(node) === 'toLocaleString';
  const operator = operatorOf(node);
  if (operator.startsWith('/')) return !ts.isNumericLiteral(node.right);
  return operator.startsWith('**') && ![node.left, node.right].some(ts.isNumericLiteral);
}
