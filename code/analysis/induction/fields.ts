// The fields that hold all that an object is, so that equal content leaves no call a difference to find.
// The driver's translation refuses a write to anything else, such as a variable of the module.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { nodesNamedBy } from '../../frontend/program/reach.js';
import {
  isAccess,
  isWritten,
  keyOf,
  operatorOf,
  unwrapped,
} from '../../frontend/program/syntax.js';

export interface StateField {
  /** As it is declared, with any `#`. */
  readonly name: string;
  readonly isList: boolean;
}

const { BigIntLike, BooleanLike, NumberLike, StringLike, Null, Undefined, TypeParameter } =
  ts.TypeFlags;
const PRIMITIVE = BigIntLike | BooleanLike | NumberLike | StringLike | Null | Undefined;
/** The built-ins that give an array which nothing else holds yet. */
const MAKING = /^(Array|from|of|slice|concat|filter|map|toReversed|toSorted|toSpliced|with)$/;

/** Nothing, unless each is declared, and holds a primitive or an array of them that is its own. */
export function stateFieldsOf(
  owner: TS.ClassDeclaration,
  project: Project,
): StateField[] | undefined {
  const { checker } = project;
  const optionsOf = (type: TS.Type) => (type.isUnion() ? type.types : [type]);
  const isPrimitive = (type: TS.Type) =>
    optionsOf(type).every(({ flags }) => flags & (PRIMITIVE | TypeParameter));
  const isNew = (written: TS.Expression, node = unwrapped(written)): boolean => {
    if (!ts.isCallOrNewExpression(node)) return ts.isArrayLiteralExpression(node);
    const callee = node.expression;
    const declaration = checker.getResolvedSignature(node)?.declaration;
    if (!declaration || !project.isLibrary(declaration)) return false;
    const key = keyOf(callee) ?? '';
    return key === 'fill' && isAccess(callee) ? isNew(callee.expression) : MAKING.test(key);
  };
  const writes = nodesNamedBy(owner, checker).filter(isAccess).filter(isWritten);
  const instance = checker.getTypeAtLocation(owner);
  const declared = instance.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);

  const fields = declared.map((symbol): StateField | undefined => {
    const node = symbol.valueDeclaration;
    if (!node || !(ts.isPropertyDeclaration(node) || ts.isParameter(node))) return undefined;
    const [name, type] = [node.name.getText(), checker.getTypeOfSymbol(symbol)];
    const initializer = ts.isParameter(node) ? (node.name as TS.Identifier) : node.initializer;
    // `in` tells a field that was never set from one that is `undefined`.
    if (!initializer && optionsOf(type).some(({ flags }) => flags & Undefined)) return undefined;
    if (isPrimitive(type)) return { name, isList: false };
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
    return element && isPrimitive(element) && isOwn ? { name, isList: true } : undefined;
  });
  // A cast can add a field that the class does not declare.
  const isDeclared = (one: (typeof writes)[number]) => {
    const holder = checker.getTypeAtLocation(unwrapped(one.expression));
    return checker.isArrayType(holder) || declared.some(({ name }) => name === keyOf(one));
  };
  const isWhole = writes.every(isDeclared) && fields.every((one) => one !== undefined);
  return isWhole ? fields : undefined;
}
