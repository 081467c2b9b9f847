// Which code surely changes no object. A driver leaves out the calls of such members, so this must
// never be wrong. `signature/purity.ts` asks the same for the tests, and there a guess will do.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { aliasesOf, implementationOf } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import {
  callOf,
  hasBody,
  isAccess,
  isAssignment,
  isWritten,
  keyOf,
  nodesIn,
  unwrapped,
} from '../../frontend/program/syntax.js';

/** The built-ins that change neither their receiver nor their arguments. */
const READING =
  /^(\w*Error|Array|Map|Set|String|Number|Boolean|at|concat|entries|every|filter|find\w*|flat\w*|forEach|from|get|has|includes|indexOf|is[A-Z]\w*|join|keys|lastIndexOf|map|reduce\w*|slice|some|stringify|to[A-Z]\w*|values|abs|ceil|floor|max|min|round|sqrt|log)$/;
/** The methods that operators and built-ins call. */
const IMPLICIT = /^(valueOf|toString|toLocaleString|toJSON)$/;
/** The built-ins that give an object code under a name that is not written beside it. */
const DEFINING = /^(defineProperty|defineProperties|fromEntries|Proxy|Reflect)$/;
/** The names of built-in methods. An array fits the type of a class that has only such methods. */
const BUILT_IN = [Array, Map, Set, Date, RegExp]
  .flatMap(({ prototype }) => Object.entries(Object.getOwnPropertyDescriptors(prototype)))
  .flatMap(([key, { value }]) => (typeof value === 'function' ? key : []));

/** A function that some object has as a property. */
interface PropertyCode {
  /** Absent if it is computed. */
  readonly key?: string;
  /** Absent if it is not written out. */
  readonly code?: TS.Node;
}

/** An object need not be of its declared class, so a property is resolved by its name alone. */
export class EffectAnalysis {
  /** JavaScript lets even the name of a declared function be given another value. */
  private readonly reassigned: ReadonlySet<TS.Node>;
  private readonly properties: readonly PropertyCode[];
  /** Those that may run without being named. */
  private readonly implicit: readonly PropertyCode[];

  constructor(
    private readonly project: Project,
    private readonly owner: TS.ClassDeclaration,
  ) {
    const nodes = project.program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile)
      .flatMap(nodesIn);
    const written = nodes.filter(ts.isIdentifier).filter(isWritten);
    this.reassigned = new Set(written.flatMap((one) => this.declared(one)));
    this.properties = nodes.flatMap((node) => this.propertyCodeAt(node) ?? []);
    const iterables = this.properties.flatMap(({ key, code }) => (key ? [] : (code?.parent ?? [])));
    this.implicit = this.properties.filter(({ key, code }) => {
      if (key === undefined || IMPLICIT.test(key)) return true;
      if (code && ts.isGetAccessor(code)) return code.parent !== owner;
      return /^(next|return)$/.test(key) && iterables.some((one) => one === code?.parent);
    });
  }

  /** Whether the member, and all that it may run, changes nothing but the arrays that it makes. */
  isReadOnly(member: TS.ClassElement): boolean {
    const seen = new Set<TS.Node>();
    return [{ code: member }, ...this.implicit].every(({ code }) => this.onlyReads(code, seen));
  }

  /** Whether its type says that it may be a function. */
  isCallable(node: TS.Node, own = this.project.checker.getTypeAtLocation(node)): boolean {
    const type = this.project.checker.getBaseConstraintOfType(own) ?? own;
    return (type.isUnion() ? type.types : [type]).some(
      (one) => one.symbol?.name === 'Function' || one.getCallSignatures().length > 0,
    );
  }

  /** A cast can hide a function, so it also counts where one is expected. */
  private mayBeFunction(written: TS.Expression): boolean {
    const { checker } = this.project;
    const mayBe = (node: TS.Node) =>
      (checker.getTypeAtLocation(node).flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) !== 0 ||
      this.isCallable(node);
    const expected = checker.getContextualType(written);
    return (
      [written, unwrapped(written)].some(mayBe) ||
      (!!expected && this.isCallable(written, expected))
    );
  }

  /** A parameter whose value is written at each call. That of an inner function may come from a list. */
  private isCallback(node: TS.Node, code: TS.Node): boolean {
    if (!ts.isParameter(node) || node.initializer || node.parent !== code) return false;
    const isInner = ts.findAncestor(code.parent, ts.isFunctionLike) !== undefined;
    const isAssigned = nodesIn(code).some(
      (one) =>
        ts.isIdentifier(one) &&
        one.text === node.name.getText() &&
        (isWritten(one) || this.declared(one).length > 1),
    );
    return !isInner && !isAssigned && !ts.isConstructorDeclaration(code) && this.isCallable(node);
  }

  private propertyCodeAt(node: TS.Node): PropertyCode | undefined {
    if (ts.isMethodDeclaration(node) || ts.isGetAccessor(node))
      return node.body && { key: keyOf(node.name), code: node };
    if (ts.isIdentifier(node) && DEFINING.test(node.text) && this.isBuiltIn(node)) return {};
    const held = (name: TS.Node, written: TS.Expression, value = unwrapped(written)) => {
      const code = hasBody(value) ? value : this.bodiesOf(value)[0];
      return this.mayBeFunction(written) ? { key: keyOf(name), code } : undefined;
    };
    if (isAssignment(node) && isAccess(node.left)) return held(node.left, node.right);
    if (ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node))
      return node.initializer && held(node.name, node.initializer);
    const isNamed =
      ts.isShorthandPropertyAssignment(node) ||
      ts.isParameterPropertyDeclaration(node, node.parent);
    return isNamed ? held(node.name, node.name as TS.Identifier) : undefined;
  }

  private isBuiltIn(node: TS.Node): boolean {
    return this.declared(node).some((one) => this.project.isLibrary(one));
  }

  private declared(node: TS.Node) {
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    return declarationsOf(name, this.project.checker);
  }

  private bodiesOf(node: TS.Node): TS.Node[] {
    return this.declared(node)
      .filter((one) => !ts.isVariableDeclaration(one) || isConstant(one))
      .filter((one) => !aliasesOf(one, this.project.checker).some((to) => this.reassigned.has(to)))
      .flatMap((one) => implementationOf(one, this.project.checker) ?? []);
  }

  private onlyReads(code: TS.Node | undefined, seen: Set<TS.Node>): boolean {
    if (!code || seen.has(code)) return code !== undefined;
    seen.add(code);
    const all = (codes: readonly (TS.Node | undefined)[]) =>
      codes.every((one) => this.onlyReads(one, seen));
    const named = (key?: string) =>
      this.properties.filter((one) => one.key === key).map((one) => one.code);
    const isOwnArray = (one: TS.Node) =>
      isNewArray(one) && ts.findAncestor(one, (up) => up === code);
    const isNew = (node: TS.Expression): boolean =>
      ts.isArrayLiteralExpression(unwrapped(node)) ||
      (ts.isIdentifier(node) && this.declared(node).some(isOwnArray));
    const isHarmless = (callee: TS.Expression): boolean => {
      // The user's iterators are among the implicit ones.
      if (ts.isElementAccessExpression(callee) && callee.getText().endsWith('[Symbol.iterator]'))
        return this.isBuiltIn(callee.argumentExpression);
      const [first] = this.declared(callee);
      if (!first) return false;
      const key = keyOf(callee) ?? '';
      const isOfNew = isAccess(callee) && callOf(callee) && isNew(callee.expression);
      const isHarmlessBuiltIn = Boolean(isOfNew) || READING.test(key);
      if (this.project.isLibrary(first)) return isHarmlessBuiltIn;
      const mayBeBuiltIn =
        isAccess(callee) &&
        callee.expression.kind !== ts.SyntaxKind.ThisKeyword &&
        BUILT_IN.includes(key);
      if (mayBeBuiltIn && !isHarmlessBuiltIn) return false;
      return this.bodiesOf(callee).length > 0 || this.isCallback(first, code);
    };
    // A function that is passed on gets its own callbacks from calls that are not seen here.
    const takesCallback = (one?: TS.Node) =>
      one && hasBody(one) && one.parameters.some((own) => this.isCallback(own, one));
    const isHarmlessArgument = (written: TS.Expression, node = unwrapped(written)): boolean =>
      ts.isFunctionLike(node) ||
      !this.mayBeFunction(written) ||
      (isHarmless(node) && ![...this.bodiesOf(node), ...named(keyOf(node))].some(takesCallback));
    return nodesIn(code).every((node) => {
      if (ts.isCallOrNewExpression(node))
        return (
          isHarmless(unwrapped(node.expression)) &&
          (node.arguments ?? []).every((one) => isHarmlessArgument(one))
        );
      // As in `this[key]` and `const { key } = this`, a getter may run without being named.
      if (node.kind === ts.SyntaxKind.ThisKeyword && !ts.isPropertyAccessExpression(node.parent))
        return all(this.owner.members.filter(ts.isGetAccessor));
      if (isAccess(node))
        return isNew(node.expression) || (!isWritten(node) && all(named(keyOf(node))));
      if (ts.isBindingElement(node)) return all(named(keyOf(node.propertyName ?? node.name)));
      if (ts.isMemberName(node)) return all(this.bodiesOf(node));
      return !ts.isTaggedTemplateExpression(node);
    });
  }
}

function isConstant(node: TS.VariableDeclaration): boolean {
  return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

function isNewArray(node: TS.Node): boolean {
  if (!ts.isVariableDeclaration(node) || !node.initializer) return false;
  return isConstant(node) && ts.isArrayLiteralExpression(node.initializer);
}
