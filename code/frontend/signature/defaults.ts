// What a parameter's default says about the values that the code can meet.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { declarationsOf } from '../program/reach.js';
import { isFallback, unwrapped } from '../program/syntax.js';

const { Any, BigIntLike, NumberLike, Undefined, Unknown, Void } = ts.TypeFlags;
const { NonPrimitive, Object: ObjectType, TypeParameter } = ts.TypeFlags;
const { SyntaxKind: Kind } = ts;

/** Constants can be defined by one another. */
const DEEPEST = 16;
const KEYWORDS = [Kind.TrueKeyword, Kind.FalseKeyword, Kind.NullKeyword];
const ARITHMETIC = [Kind.PlusToken, Kind.MinusToken, Kind.AsteriskToken];

/**
 * Whether a call that leaves the parameter out is just a call with some value of its type. It is
 * not if the default may be `undefined` or `NaN`, and then leaving it out is a case of its own.
 * Types cannot tell: `xs[0]`, `table.key` and `parseInt(s)` are all a `number`. So only the forms
 * that are named here are sure.
 */
export function hasSureDefault(node: TS.ParameterDeclaration, checker: TS.TypeChecker): boolean {
  return partsOfDefault(node, checker) !== undefined && !sharesArgument(node, checker);
}

/** The default and all that it is made from, if each has a sure form. */
function partsOfDefault(
  { initializer }: TS.ParameterDeclaration,
  checker: TS.TypeChecker,
): TS.Expression[] | undefined {
  const found: TS.Expression[] = [];
  const isSure = (written: TS.Expression, depth: number): boolean => {
    found.push(unwrapped(written));
    const parts = depth < DEEPEST ? sourcesOf(unwrapped(written), checker) : undefined;
    return parts?.every((part) => isSure(part, depth + 1)) ?? false;
  };
  return initializer && isSure(initializer, 0) ? found : undefined;
}

/** Whether the default holds an object of another argument, as `out = p` does. No copy is like it. */
export function sharesArgument(node: TS.ParameterDeclaration, checker: TS.TypeChecker): boolean {
  return objectsKeptBy(node, checker).some(ts.isParameter);
}

/** The declarations of the variables whose objects the default holds, and does not copy. */
function objectsKeptBy(node: TS.ParameterDeclaration, checker: TS.TypeChecker): TS.Declaration[] {
  const isObject = (type: TS.Type): boolean =>
    type.isUnionOrIntersection()
      ? type.types.some(isObject)
      : (type.flags & (ObjectType | NonPrimitive | TypeParameter)) !== 0 &&
        type.getCallSignatures().length === 0;
  return (partsOfDefault(node, checker) ?? []).flatMap((part) => {
    const value = isFallback(part) ? unwrapped(part.left) : part;
    const type = checker.getTypeAtLocation(value);
    const kept = ts.isSpreadElement(part.parent) ? (type.getNumberIndexType() ?? type) : type;
    const root = rootOf(value);
    const isKept = !ts.isPropertyAccessExpression(part.parent) && isObject(kept);
    return isKept && ts.isIdentifier(root) ? declarationsOf(root, checker) : [];
  });
}

/** The `a` of `a.b.c`. */
function rootOf(value: TS.Expression): TS.Expression {
  return ts.isPropertyAccessExpression(value) ? rootOf(unwrapped(value.expression)) : value;
}

/** The expressions that make this one sure if they all are, or `undefined` if none do. */
type Sources = readonly TS.Expression[] | undefined;

function sourcesOf(value: TS.Expression, checker: TS.TypeChecker): Sources {
  if (ts.isLiteralExpression(value) || KEYWORDS.includes(value.kind)) return [];
  if (ts.isFunctionLike(value) || ts.isTemplateExpression(value)) return [];
  if (ts.isNewExpression(value)) return value.arguments?.length ? undefined : [];
  if (ts.isArrayLiteralExpression(value)) return value.elements;
  if (ts.isSpreadElement(value)) return [value.expression];
  if (ts.isObjectLiteralExpression(value)) {
    const fields = value.properties.filter(ts.isPropertyAssignment);
    if (fields.length < value.properties.length) return undefined;
    return fields.map(({ initializer }) => initializer);
  }
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse];
  if (ts.isPrefixUnaryExpression(value))
    return value.operator === Kind.MinusToken ? ifNumeric([value.operand], checker) : undefined;
  if (ts.isBinaryExpression(value) && ARITHMETIC.includes(value.operatorToken.kind))
    return ifNumeric([value.left, value.right], checker);
  if (ts.isIdentifier(value) || ts.isPropertyAccessExpression(value))
    return sourcesOfName(value, checker);
  return isFallback(value) ? [value.right] : undefined;
}

/** Arithmetic on anything but numbers can give `NaN`. */
function ifNumeric(operands: readonly TS.Expression[], checker: TS.TypeChecker): Sources {
  const all = operands.flatMap((operand) => flagsOf(operand, checker));
  return all.every((flags) => flags & (NumberLike | BigIntLike)) ? operands : undefined;
}

/** Of each type that the value may have. */
function flagsOf(value: TS.Expression, checker: TS.TypeChecker): TS.TypeFlags[] {
  const type = checker.getTypeAtLocation(value);
  return (type.isUnion() ? type.types : [type]).map(({ flags }) => flags);
}

function sourcesOfName(
  value: TS.Identifier | TS.PropertyAccessExpression,
  checker: TS.TypeChecker,
): Sources {
  const [name, owners] = ts.isIdentifier(value) ? [value, []] : [value.name, [value.expression]];
  if (flagsOf(value, checker).some((flags) => flags & (Any | Unknown | Undefined | Void)))
    return undefined;
  const [declaration] = declarationsOf(name, checker);
  if (!declaration || name.text === 'NaN' || ts.isIndexSignatureDeclaration(declaration))
    return undefined;
  if (declaration.getSourceFile().isDeclarationFile) return owners;
  if (ts.isFunctionDeclaration(declaration) || ts.isEnumMember(declaration)) return [];
  if (ts.isPropertySignature(declaration) || ts.isPropertyAssignment(declaration)) return owners;
  if (ts.isParameter(declaration)) return declaration.initializer ? [declaration.initializer] : [];
  const isConstant =
    ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  return isConstant && declaration.initializer ? [declaration.initializer] : undefined;
}

/** In JavaScript, `by = null` says what may be missing, and nothing of what may be given. */
export function isPlaceholder(node: TS.ParameterDeclaration): boolean {
  const text = node.initializer?.getText() ?? '';
  const isUntyped = node.flags & ts.NodeFlags.JavaScriptFile && !ts.getJSDocType(node);
  return Boolean(isUntyped) && /^(null|undefined|void 0)$/.test(text);
}
