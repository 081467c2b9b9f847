// An escape analysis. It follows a value forwards through variables, objects, calls and modules,
// whatever the order in which they run. A use that it does not know is a leak.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { unwrapped } from '../functions.js';
import { isChoice } from '../operators.js';
import {
  type AccessPath,
  ANY,
  copied,
  inside,
  type Key,
  mayBeSame,
  RESULT,
  under,
} from './access-path.js';
import type { Bindings } from './bindings.js';
import { followArgument, followReceiver, implementationsOf, methodsNamed } from './calls.js';
import { ON_RECEIVER } from './effects.js';
import { exportsIn, followImport } from './modules.js';
import {
  type Access,
  functionAround,
  hasModifier,
  isAccess,
  isAssignment,
  isWritten,
  keyOf,
  receiversIn,
  wrapped,
} from './places.js';

const { SyntaxKind: Kind } = ts;

const LONGEST_PATH = 6;

/** The nodes that only look at their operands. */
const INSPECTIONS = new Set([
  Kind.ExpressionStatement,
  Kind.IfStatement,
  Kind.WhileStatement,
  Kind.DoStatement,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.SwitchStatement,
  Kind.CaseClause,
  Kind.PrefixUnaryExpression,
  Kind.PostfixUnaryExpression,
  Kind.DeleteExpression,
  Kind.TypeOfExpression,
  Kind.VoidExpression,
  Kind.ComputedPropertyName,
]);

export class Escape {
  /** The places that may change what is watched. */
  readonly changes = new Set<TS.Node>();
  /** The places that hand it to code that cannot be followed. */
  readonly leaks = new Set<TS.Node>();
  /** Whether a module that is not among the program's could get at it. */
  isExported = false;
  private readonly seen = new Map<TS.Node, Set<string>>();

  constructor(
    readonly bindings: Bindings,
    /** Whether what is watched may be a regular expression that a search changes. */
    readonly keepsLastIndex = false,
  ) {}

  /** Follows the value of an expression. */
  value(expression: TS.Node, path: AccessPath | undefined): void {
    if (!path || !this.isNew(expression, path)) return;
    const node = wrapped(expression);
    const { parent } = node;
    // Getters, `toString` and iterators run without being named.
    if (ts.isObjectLiteralExpression(expression) && path.keys.length > 0)
      for (const receiver of this.bindings.looseReceivers()) this.value(receiver, path);
    if (path.keys[0] === '__proto__') this.leaks.add(node);
    else if (isAccess(parent)) {
      if (parent.expression === node) this.member(parent, path);
    } else if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      if (parent.expression === node) this.value(parent, inside(path, RESULT));
      else followArgument(this, parent, node, path);
    } else if (ts.isBinaryExpression(parent)) this.operand(parent, node, path);
    else if (ts.isConditionalExpression(parent)) {
      if (parent.condition !== node) this.value(parent, path);
    } else if (ts.isAwaitExpression(parent)) this.value(parent, path);
    else if (ts.isSpreadElement(parent)) this.value(parent, inside(path, ANY));
    else if (ts.isSpreadAssignment(parent)) this.value(parent.parent, copied(path));
    else if (ts.isArrayLiteralExpression(parent)) this.value(parent, under(ANY, path));
    else if (ts.isShorthandPropertyAssignment(parent) && parent.name !== node)
      this.store(parent.name, path);
    // A computed key may be one that the language itself calls, such as `Symbol.iterator`.
    else if (ts.isPropertyAssignment(parent) && ts.isComputedPropertyName(parent.name))
      this.leaks.add(node);
    else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      this.value(parent.parent, under(keyOf(parent.name), path));
    else if (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent))
      this.variable(parent.name, path);
    else if (ts.isParameter(parent) && !ts.isConstructorDeclaration(parent.parent))
      this.variable(parent.name, path);
    else if (ts.isForOfStatement(parent)) this.store(parent.initializer, inside(path, ANY));
    else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) this.returned(node, path);
    else if (ts.isExportSpecifier(parent))
      this.module(node.getSourceFile(), under(parent.name.text, path));
    else if (ts.isExportAssignment(parent))
      this.module(node.getSourceFile(), parent.isExportEquals ? path : under('default', path));
    else if (ts.isExpressionWithTypeArguments(parent) && path.keys[0] === RESULT)
      this.leaks.add(node);
    else if (!isInspection(parent)) this.leaks.add(node);
  }

  /** Follows what a declaration's name or pattern is given. */
  variable(name: TS.BindingName, path: AccessPath | undefined): void {
    if (!path || !this.isNew(name, path)) return;
    if (!ts.isIdentifier(name)) {
      for (const element of name.elements) {
        if (ts.isOmittedExpression(element)) continue;
        const isNamed = ts.isObjectBindingPattern(name);
        const key = isNamed ? keyOf(element.propertyName ?? element.name) : ANY;
        const getters = key === ANY ? [] : methodsNamed(key, this.bindings).filter(ts.isAccessor);
        for (const receiver of getters.flatMap(receiversIn)) this.value(receiver, path);
        this.variable(element.name, element.dotDotDotToken ? copied(path) : inside(path, key));
      }
      return;
    }
    for (const reference of this.bindings.references(name)) this.value(reference, path);
    this.exported(name.parent, name.text, path);
  }

  /** Follows the object that holds a file's exports. */
  module(file: TS.SourceFile, path: AccessPath | undefined): void {
    if (!path || !this.isNew(file, path)) return;
    this.isExported = true;
    for (const own of exportsIn(file, this.bindings)) this.value(own, path);
    for (const { specifier, target } of this.bindings.imports)
      if (target === file.fileName) followImport(this, specifier, file, path);
  }

  /** Notes a write to a property of the value. */
  write(at: TS.Node, key: Key, { keys, end }: AccessPath): void {
    const isWatched = end === 'property' ? mayBeSame(keys[0], key) : keys.length === 0;
    if (isWatched) this.changes.add(at);
  }

  /** Notes a write that may give the value a method. A list is taken to have only built-in ones. */
  define(at: TS.Node, key: Key, path: AccessPath): void {
    this.write(at, key, path);
    if (path.end !== 'property' && path.keys.length > 0 && path.keys[0] === ANY) this.leaks.add(at);
  }

  private member(access: Access, path: AccessPath): void {
    const key = keyOf(access);
    if (isWritten(access)) this.define(access, key, path);
    const { parent } = wrapped(access);
    // These call the method too, with arguments that are not written out.
    if (ts.isTaggedTemplateExpression(parent) || ts.isDecorator(parent)) this.leaks.add(access);
    const isCalled = ts.isCallExpression(parent) && unwrapped(parent.expression) === access;
    // Types do not say which method of this name is called, nor that it is not the built-in one.
    const own = implementationsOf(access, this.bindings);
    const code = [...own, ...(key === ANY ? [] : methodsNamed(key, this.bindings))];
    const mayBeBuiltIn = own.length === 0 || (path.keys[0] === ANY && ON_RECEIVER.has(key ?? ''));
    const running = code.filter((one) => isCalled || ts.isAccessor(one));
    for (const receiver of running.flatMap(receiversIn)) this.value(receiver, path);
    if (isCalled && mayBeBuiltIn) followReceiver(this, parent, key, path);
    if (!isCalled || own.length > 0) this.value(access, inside(path, key));
  }

  private operand(parent: TS.BinaryExpression, node: TS.Node, path: AccessPath): void {
    const { kind } = parent.operatorToken;
    if (kind === Kind.InstanceOfKeyword && this.bindings.mentions('hasInstance').length > 0)
      this.leaks.add(node);
    const isKept =
      kind === Kind.EqualsToken ||
      (kind >= Kind.BarBarEqualsToken && kind <= Kind.QuestionQuestionEqualsToken);
    if (isKept && parent.right === node) this.store(parent.left, path);
    const isValue = parent.right === node || (isAssignment(parent) && kind !== Kind.EqualsToken);
    const isPassedOn = isChoice(parent) || (isValue && (isKept || kind === Kind.CommaToken));
    if (isPassedOn) this.value(parent, path);
  }

  private store(written: TS.ForInitializer, path: AccessPath | undefined): void {
    if (!path) return;
    if (ts.isVariableDeclarationList(written)) {
      this.variable(written.declarations[0].name, path);
      return;
    }
    const [target, file] = [unwrapped(written), written.getSourceFile()];
    const own = exportsIn(file, this.bindings);
    const [declared] = ts.isIdentifier(target) ? this.bindings.declarationsOf(target) : [];
    if (declared) this.variable(declared, path);
    else if (own.includes(target)) this.module(file, path);
    else if (isAccess(target) && own.includes(target.expression))
      this.module(file, under(keyOf(target), path));
    else this.leaks.add(target);
  }

  private returned(node: TS.Node, path: AccessPath): void {
    const owner = functionAround(node) as TS.FunctionLikeDeclaration | undefined;
    const outer = under(RESULT, path) as AccessPath;
    if (!owner || owner.asteriskToken || hasModifier(owner, ts.ModifierFlags.Async)) {
      this.leaks.add(node);
    } else if (ts.isFunctionDeclaration(owner)) {
      if (owner.name) this.variable(owner.name, outer);
      else this.exported(owner, 'default', outer);
    } else if (ts.isArrowFunction(owner) || ts.isFunctionExpression(owner)) {
      if (owner.name) this.variable(owner.name, outer);
      this.value(owner, outer);
    } else this.leaks.add(node);
  }

  private exported(declaration: TS.Node, name: string, path: AccessPath): void {
    if (!hasModifier(declaration, ts.ModifierFlags.Export)) return;
    const key = hasModifier(declaration, ts.ModifierFlags.Default) ? 'default' : name;
    const namespace = ts.findAncestor(declaration.parent, ts.isModuleDeclaration)?.name;
    if (namespace && ts.isIdentifier(namespace)) this.variable(namespace, under(key, path));
    else this.module(declaration.getSourceFile(), under(key, path));
  }

  private isNew(node: TS.Node, path: AccessPath): boolean {
    const [seen, id] = [this.seen.get(node) ?? new Set<string>(), JSON.stringify(path)];
    if (seen.has(id)) return false;
    this.seen.set(node, seen.add(id));
    if (path.keys.length > LONGEST_PATH) this.leaks.add(node);
    return path.keys.length <= LONGEST_PATH;
  }
}

function isInspection(node: TS.Node): boolean {
  if (ts.isTemplateSpan(node)) return !ts.isTaggedTemplateExpression(node.parent.parent);
  if (ts.isQualifiedName(node)) return isInspection(node.parent);
  if (ts.isExpressionWithTypeArguments(node)) return ts.isHeritageClause(node.parent);
  return INSPECTIONS.has(node.kind) || ts.isTypeNode(node);
}
