// A driver passes only values of the declared types. A class that makes or changes another instance
// itself must do the same, or that instance may be one that no driver reaches.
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
  wrapped,
} from '../../frontend/program/syntax.js';

type Call = TS.CallExpression | TS.NewExpression;

const { TypeFlags: Flags } = ts;
const LITERAL = /^(-?\d+n?|true|false|null|'[^'\\]*'|"[^"\\]*"|\[\])$/;

/** The first place where the constructor, or a method of another instance, may get a value outside its type. */
export function illTypedCallIn(owner: TS.ClassDeclaration, project: Project): TS.Node | undefined {
  const { checker } = project;
  const code = nodesNamedBy(owner, checker);
  const typeOf = (node: TS.Node) => checker.getApparentType(checker.getTypeAtLocation(node));
  const isOwn = (type: TS.Type): boolean =>
    type.isUnionOrIntersection() ? type.types.some(isOwn) : type.symbol?.valueDeclaration === owner;
  const isClass = (node: TS.Node) => isOwn(typeOf(node)) && !!typeOf(node).getProperty('prototype');

  /** Under another type, the class could be called with anything. */
  const escapes = (node: TS.Node): boolean => {
    const isName = ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
    const isConstructor = isAccess(node) && keyOf(node) === 'constructor';
    if (!isConstructor && !(isName && !ts.isPartOfTypeNode(node) && isClass(node))) return false;
    const { parent } = wrapped(node);
    if (parent === owner || operatorOf(parent) === 'instanceof') return false;
    if (isAccess(parent)) return /^(bind|call|apply|prototype)$/.test(keyOf(parent) ?? 'bind');
    return isConstructor || !ts.isNewExpression(parent) || unwrapped(parent.expression) !== node;
  };
  const isInner = (call: Call): boolean => {
    const callee = unwrapped(call.expression);
    if (ts.isNewExpression(call)) return isClass(callee);
    const receiver = isAccess(callee) && unwrapped(callee.expression);
    if (!receiver || receiver.kind === ts.SyntaxKind.ThisKeyword) return false;
    return isOwn(typeOf(receiver)) && !isClass(receiver);
  };
  const isWellTyped = (call: Call): boolean => {
    const args: readonly TS.Expression[] = call.arguments ?? [];
    const { declaration } = checker.getResolvedSignature(call) ?? {};
    if (!declaration) return args.length === 0 && !owner.members.some(ts.isConstructorDeclaration);
    const isRequired = (one: TS.Node) =>
      ts.isParameter(one) && !one.dotDotDotToken && !checker.isOptionalParameter(one);
    if (declaration.parent !== owner || declaration.parameters.slice(args.length).some(isRequired))
      return false;
    return args.every((arg) => {
      const wanted = checker.getContextualType(arg);
      if (!wanted) return false;
      if (LITERAL.test(arg.getText()))
        return checker.isTypeAssignableTo(checker.getTypeAtLocation(arg), wanted);
      return isWide(checker.getNonNullableType(wanted), checker) && keepsToTypes(code, project);
    });
  };
  return code.find(
    (node) =>
      escapes(node) || (ts.isCallOrNewExpression(node) && isInner(node) && !isWellTyped(node)),
  );
}

/** TypeScript lets even `n++` take a value out of a narrower type, such as `0 | 1`. */
function isWide(type: TS.Type, checker: TS.TypeChecker): boolean {
  const element = checker.isArrayType(type) && type.getNumberIndexType();
  if (element) return isWide(element, checker);
  if (type.flags & (Flags.BigInt | Flags.Boolean | Flags.Number | Flags.String)) return true;
  // An unconstrained `T` without `null` is `T & {}`.
  const [first] = type.isIntersection() ? type.types : [type];
  return first.isTypeParameter() && !first.getConstraint();
}

/** Whether the code checks, and has none of the constructs by which a value escapes its type. */
function keepsToTypes(code: readonly TS.Node[], { checker, program }: Project): boolean {
  const isUnsound = (node: TS.Node): boolean => {
    if (ts.isAssertionExpression(node)) return !ts.isConstTypeReference(node.type);
    if (ts.isNonNullExpression(node) || ts.isTypePredicateNode(node)) return true;
    if (ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node))
      return node.exclamationToken !== undefined;
    // Beyond the end of an array there is `undefined`.
    if (ts.isArrayBindingPattern(node)) return true;
    if (ts.isElementAccessExpression(node)) return !isWritten(node);
    if (!isAccess(node) && !ts.isIdentifier(node) && !ts.isCallOrNewExpression(node)) return false;
    const type = checker.getTypeAtLocation(node);
    if ((type.getNumberIndexType() ?? type).flags & Flags.Any) return true;
    // A call may have changed a field since a test narrowed its type.
    const field = isAccess(node) && checker.getSymbolAtLocation(node);
    const declared = field && checker.getTypeOfSymbol(field);
    return !!declared && declared.isUnion() && !checker.isTypeAssignableTo(declared, type);
  };
  const isChecked = (file: TS.SourceFile) =>
    /\.[cm]?tsx?$/.test(file.fileName) &&
    !/@ts-(ignore|nocheck|expect-error)/.test(file.text) &&
    program.getSemanticDiagnostics(file).length === 0;
  return (
    !code.some(isUnsound) && [...new Set(code.map((one) => one.getSourceFile()))].every(isChecked)
  );
}
