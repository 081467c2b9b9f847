// A driver passes only values of the declared types. A class that makes or changes another instance
// itself must do the same, or that instance may be one that no driver reaches. The translation
// checks the values that it computes. This checks the narrow types, and the code that no driver runs.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { declarationsOf, nodesNamedBy } from '../../frontend/program/reach.js';
import {
  callOf,
  hasModifier,
  isAccess,
  isWritten,
  keyOf,
  nodesIn,
  operatorOf,
  unwrapped,
  wrapped,
} from '../../frontend/program/syntax.js';
import { isHidden } from '../../frontend/signature/classes.js';

type Call = TS.CallExpression | TS.NewExpression;

const { TypeFlags: Flags } = ts;
const LITERAL = /^(-?\d+n?|true|false|null|'[^'\\]*'|"[^"\\]*"|\[\])$/;

const isStatic = (member: TS.ClassElement) => hasModifier(member, ts.ModifierFlags.Static);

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
    // So could a static method that is passed on.
    if (isAccess(parent) && typeOf(parent).getCallSignatures().length > 0 && !callOf(parent))
      return true;
    if (isAccess(parent)) return /^(bind|call|apply|prototype)$/.test(keyOf(parent) ?? 'bind');
    return isConstructor || !ts.isNewExpression(parent) || unwrapped(parent.expression) !== node;
  };
  const isInner = (call: Call): boolean => {
    const callee = unwrapped(call.expression);
    if (ts.isNewExpression(call)) return isClass(callee);
    const receiver = isAccess(callee) && unwrapped(callee.expression);
    if (!receiver) return false;
    if (receiver.kind === ts.SyntaxKind.ThisKeyword) return isClass(receiver);
    return isOwn(typeOf(receiver));
  };
  /** A parameter of a public static method, or an element of one, if the method only passes it on. */
  const isGiven = (node: TS.Node, member: TS.ClassElement): boolean => {
    const [declaration] = ts.isIdentifier(node) ? declarationsOf(node, checker) : [];
    if (!declaration || isHidden(member)) return false;
    const isPassed = ({ parent }: TS.Node) =>
      parent === declaration ||
      ts.isForOfStatement(parent) ||
      (ts.isCallOrNewExpression(parent) && isInner(parent));
    const uses = nodesIn(member).filter(
      (one) => ts.isIdentifier(one) && one.text === node.getText(),
    );
    const loop = declaration.parent.parent;
    const isFromCaller = ts.isParameter(declaration)
      ? declaration.parent === member && !declaration.initializer
      : ts.isForOfStatement(loop) && isGiven(loop.expression, member);
    return isFromCaller && uses.every((one) => isPassed(one) && !isWritten(one));
  };
  const isWellTyped = (call: Call): boolean => {
    const args: readonly TS.Expression[] = call.arguments ?? [];
    const { declaration } = checker.getResolvedSignature(call) ?? {};
    if (!declaration) return args.length === 0 && !owner.members.some(ts.isConstructorDeclaration);
    const isRequired = (one: TS.Node) =>
      ts.isParameter(one) && !one.dotDotDotToken && !checker.isOptionalParameter(one);
    if (declaration.parent !== owner || declaration.parameters.slice(args.length).some(isRequired))
      return false;
    const member = owner.members.find((one) => ts.findAncestor(call, (up) => up === one));
    return args.every((arg) => {
      const wanted = checker.getContextualType(arg);
      if (!wanted) return false;
      const isAssignable = checker.isTypeAssignableTo(checker.getTypeAtLocation(arg), wanted);
      if (LITERAL.test(arg.getText())) return isAssignable;
      if (!isWide(checker.getNonNullableType(wanted), checker)) return false;
      // No driver runs a static member, which may in turn run any code outside the class.
      if (!member) return !owner.members.some(isStatic);
      return !isStatic(member) || (isAssignable && isGiven(arg, member));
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
