// The places where code may get hold of a built-in, a prototype or the global object, and so could
// change what any other code means. Each way there is suspect, but for the forms that are listed.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import {
  type Access,
  callOf,
  hasModifier,
  isAccess,
  isCompared,
  isReference,
  isWritten,
  keyOf,
  operatorOf,
  ownerOfThis,
  unwrapped,
  wrapped,
} from '../syntax.js';
import type { NameIndex } from './bindings.js';
import type { Loading } from './loading.js';
import type { Modules } from './modules.js';
import { declarationOfFunction, type Layout, Readers } from './readers.js';
import { hasModuleSyntax } from './scripts.js';

const words = (text: string) => new Set<string | undefined>(text.split(/\s+/));

/** The globals whose behaviour the translation, or the list of readers, takes for granted. */
const BUILT_INS = words(`Object Array String Number Boolean BigInt RegExp Set Map Symbol Math JSON
  console parseInt isNaN isFinite structuredClone Error`);
const GLOBAL_OBJECTS = words('globalThis global window self');
/** The globals that run text as code, or read any property of anything. */
const POWERS = words('eval Function Reflect require');
const HARMLESS_POWERS = /^(Reflect\.(has|ownKeys|apply|construct)|require\.resolve)$/;
/** The properties that lead from any value to one that it does not hold. */
const KEYS = words(`prototype __proto__ constructor getPrototypeOf getOwnPropertyDescriptor
  getOwnPropertyDescriptors __lookupGetter__ __lookupSetter__ __defineGetter__ __defineSetter__
  hasOwnProperty caller callee arguments prepareStackTrace mainModule getBuiltinModule binding dlopen`);
const POWERFUL_MODULES = /^(node:)?(vm|module|inspector|repl|process)(\/|$)/;
const ARITHMETIC = /^([-*/%&|^]|\*\*|<<|>>>?)=?$/;

/** Any object at all, on which no method is known. */
const UNKNOWN: Layout = { part: () => UNKNOWN, methods: /$./ };

/** A built-in prototype, whose parts are functions that may go anywhere. */
const METHODS_ONLY: Layout = { ...UNKNOWN, part: () => undefined };

export class Reflection {
  private readonly numeric: TS.Node[] = [];

  constructor(
    private readonly bindings: NameIndex,
    private readonly modules: Modules,
    private readonly loading: Loading,
  ) {}

  isSuspect(node: TS.Node): boolean {
    if (ts.isStringLiteralLike(node) && POWERFUL_MODULES.test(node.text)) {
      const imports = this.bindings.project.graph.importsIn(node.getSourceFile().fileName);
      return imports.some(({ specifier }) => specifier === node);
    }
    if (node.kind === ts.SyntaxKind.ImportKeyword && ts.isCallExpression(node.parent))
      return !ts.isStringLiteralLike(node.parent.arguments[0] ?? node);
    if (ts.isIdentifier(node)) {
      // These lead to the other modules.
      if (/^(module|arguments)$/.test(node.text))
        return this.modules.commonExportsOf(node.getSourceFile()).faults.includes(node);
      const isGlobal = isWatched(node.text) && isReference(node) && this.bindings.globalName(node);
      return Boolean(isGlobal) && !this.isHarmlessGlobal(node);
    }
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      // Outside strict mode, a function that is called without a receiver gets the global object.
      const isStrict =
        hasModuleSyntax(node.getSourceFile()) || ts.isClassLike(ownerOfThis(node)?.parent ?? node);
      return !isStrict && !isHarmlessGlobalObject(node);
    }
    if (isAccess(node)) {
      if (keyOf(node) !== undefined) return KEYS.has(keyOf(node)) && !this.isHarmlessKey(node);
      const key = (node as TS.ElementAccessExpression).argumentExpression;
      const isSymbol = /^Symbol\.(iterator|asyncIterator|toStringTag)$/.test(
        this.bindings.globalName(key) ?? '',
      );
      return !isSymbol && !this.isNumeric(key) && !this.isOnlyInspected(node);
    }
    // What is left are the keys of patterns and imports, and `import A = B.key`.
    if (ts.isImportEqualsDeclaration(node)) return ts.isQualifiedName(node.moduleReference);
    const isPart = ts.isBindingElement(node)
      ? ts.isObjectBindingPattern(node.parent)
      : ts.isImportOrExportSpecifier(node) ||
        (ts.isObjectLiteralElement(node) && isWritten(node.parent));
    const { name, propertyName: key = name } = node as Partial<TS.BindingElement>;
    return isPart && key !== undefined && (ts.isComputedPropertyName(key) || KEYS.has(keyOf(key)));
  }

  private isHarmlessGlobal(name: TS.Identifier): boolean {
    const node = wrapped(name);
    const { parent } = node;
    const isAskedFor = /^(in|instanceof)$/.test(operatorOf(parent)) && parent.end === node.end;
    if (isCompared(node) || isAskedFor) return true;
    if (GLOBAL_OBJECTS.has(name.text)) return isHarmlessGlobalObject(node);
    const call = callOf(node);
    if (name.text === 'require' && call) return call.arguments.every(ts.isStringLiteralLike);
    if (POWERS.has(name.text))
      return isAccess(parent) && (isCompared(parent) || HARMLESS_POWERS.test(parent.getText()));
    if (isAccess(parent)) return isOwnKey(keyOf(parent)) && !isWritten(parent);
    if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
    if (ts.isNewExpression(parent) && parent.expression === node) return true;
    if (ts.isExpressionWithTypeArguments(parent)) return ts.isHeritageClause(parent.parent);
    // These have no property that matters, and so may be passed on, as in `xs.filter(Boolean)`.
    return call !== undefined || (/^(Boolean|[a-z]+[A-Z]\w+)$/.test(name.text) && !isWritten(node));
  }

  private isHarmlessKey(access: Access): boolean {
    const key = keyOf(access);
    // The model knows `Object.prototype.hasOwnProperty.call`, whose `call` could be replaced.
    if (key === 'hasOwnProperty')
      return !!callOf(access) || this.isOnlyInspected(access, { ...UNKNOWN, methods: /^call$/ });
    if (key === 'prototype' && this.bindings.functionAt(access.expression)) return true;
    if (key === 'prototype' && this.bindings.globalName(access))
      return this.isOnlyInspected(access, METHODS_ONLY);
    const value = key === 'getPrototypeOf' ? callOf(access) : access;
    return value !== undefined && this.isOnlyInspected(value);
  }

  private isOnlyInspected(node: TS.Node, layout = UNKNOWN): boolean {
    const { parent } = wrapped(node);
    // Of the ways to write, only these may give the old value.
    if (isWritten(node))
      return !/^(\|\||&&|\?\?)=$/.test(operatorOf(parent)) || this.isOnlyInspected(parent);
    const readers = new Readers(this.bindings, this.modules);
    readers.value(node, layout);
    return (
      readers.changes.length === 0 &&
      ![...readers.exporters].some((file) => this.loading.exposed.has(file))
    );
  }

  /** Whether the text of its value has a number in it, so that it is none of the `KEYS`. */
  private isNumeric(written: TS.Expression): boolean {
    const node = unwrapped(written);
    const isNumeric = (part: TS.Expression) => this.isNumeric(part);
    if (ts.isNumericLiteral(node) || ts.isPostfixUnaryExpression(node)) return true;
    if (ts.isPrefixUnaryExpression(node)) return true;
    if (ts.isCallExpression(node))
      return /^Math\.\w+$/.test(this.bindings.globalName(node.expression) ?? '');
    if (ts.isBinaryExpression(node)) {
      const operator = operatorOf(node);
      if (operator === '=') return isNumeric(node.right);
      return /^\+=?$/.test(operator)
        ? [node.left, node.right].some(isNumeric)
        : ARITHMETIC.test(operator);
    }
    const [name, other] = ts.isIdentifier(node) ? this.bindings.declarationsOf(node) : [];
    if (!name || other) return false;
    // By induction on the run, a variable may be taken for a number while its sources are checked.
    if (this.numeric.includes(name)) return true;
    const before = this.numeric.push(name) - 1;
    const isSo = this.sourcesOf(name)?.every(isNumeric) ?? false;
    if (!isSo) this.numeric.length = before;
    return isSo;
  }

  /** The expressions that the program gives a variable or a parameter, if they are all known. */
  private sourcesOf(name: TS.Identifier): TS.Expression[] | undefined {
    const { parent } = name;
    const writes = this.bindings.reassignments(name).map((use) => wrapped(use).parent);
    const isStep = (write: TS.Node) => ts.isExpression(write) && !ts.isSpreadElement(write);
    if (!writes.every(isStep) || writes.some((write) => isWritten(write))) return undefined;
    const later = writes as TS.Expression[];
    if (ts.isVariableDeclaration(parent) && !hasModifier(parent, ts.ModifierFlags.Export))
      return parent.initializer && [parent.initializer, ...later];
    const owner = ts.isParameter(parent) && declarationOfFunction(parent.parent);
    if (!owner || parent.dotDotDotToken || this.mayBeText(name)) return undefined;
    const { parameters } = parent.parent;
    const { uses, isExported } = this.modules.usesOf(owner);
    if (isExported && this.loading.exposed.has(owner.getSourceFile())) return undefined;
    const calls = uses.map(callOf);
    const isPlain =
      calls.every((call) => call && !call.arguments.some(ts.isSpreadElement)) &&
      !/\b(arguments|this)\b/.test(parent.parent.getText());
    const given = calls.flatMap((call) => call?.arguments[parameters.indexOf(parent)] ?? []);
    return isPlain ? [...given, ...later].concat(parent.initializer ?? []) : undefined;
  }

  /** By its type, and so only for what callers outside the program pass. */
  mayBeText(node: TS.Node): boolean {
    const { checker } = this.bindings.project;
    return !checker.isTypeAssignableTo(checker.getTypeAtLocation(node), checker.getNumberType());
  }
}

function isWatched(name: string | undefined): boolean {
  return BUILT_INS.has(name) || GLOBAL_OBJECTS.has(name) || POWERS.has(name);
}

/** As in `globalThis.crypto`. */
function isHarmlessGlobalObject(node: TS.Node): boolean {
  const { parent } = wrapped(node);
  const key = isAccess(parent) ? keyOf(parent) : undefined;
  // A method would get the global object as its `this`.
  const { parent: user } = wrapped(parent);
  const isCalled = callOf(parent) || ts.isTaggedTemplateExpression(user) || ts.isDecorator(user);
  return isOwnKey(key) && !isWatched(key) && !isCalled;
}

/** `valueOf` gives the object itself. */
function isOwnKey(key: string | undefined): boolean {
  return key !== undefined && key !== 'valueOf';
}
