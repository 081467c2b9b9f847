// Code that replaces what others take for granted: a built-in, a member of a class, an export.
import { isBuiltin } from 'node:module';
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { hasBody, nodesIn, unwrapped } from '../functions.js';
import { declarationsOf } from '../reach.js';
import { type AccessPath, ANY, type Key, RESULT } from './access-path.js';
import type { Bindings } from './bindings.js';
import { implementationsOf } from './calls.js';
import { Escape } from './escape.js';
import { exportsIn } from './modules.js';
import {
  hasModifier,
  isAccess,
  isAmbient,
  isAssignment,
  isWritten,
  keyOf,
  literalIn,
  receiversIn,
  wrapped,
} from './places.js';

/** The places that may change something, and whether files outside the program could too. */
export interface Changes {
  readonly places: readonly TS.Node[];
  readonly isExported: boolean;
}

const GLOBAL_OBJECTS = ['globalThis', 'global', 'window', 'self'];
const BUILT_IN_CLASSES = 'Object Function Array String Number Boolean BigInt RegExp Set Map';
/** Leads from an object to its prototype. Only a computed key matches it. */
const PROTOTYPE = '[[Prototype]]';

const property = (...keys: Key[]): AccessPath => ({ keys, end: 'property' });
const placesOf = ({ changes, leaks }: Escape): TS.Node[] => [...changes, ...leaks];

function followGlobal(flow: Escape, [name, ...keys]: readonly [string, ...Key[]]): void {
  const { bindings } = flow;
  for (const use of bindings.globalReferences(name)) {
    if (isWritten(use)) flow.changes.add(use);
    else if (keys.length > 0) flow.value(use, property(...keys));
  }
  for (const use of GLOBAL_OBJECTS.flatMap((one) => bindings.globalReferences(one)))
    flow.value(use, property(name, ...keys));
}

/** For a dotted name, such as `Math.max`. */
export function patchesOfGlobal(name: string, bindings: Bindings): TS.Node[] {
  const flow = new Escape(bindings);
  followGlobal(flow, name.split('.') as [string, ...string[]]);
  return placesOf(flow);
}

/** What may change the behaviour of any array, string or object, or may run unseen code. */
export function patchesOfLanguage(bindings: Bindings): TS.Node[] {
  // Constructors are passed around a lot, so only their changes count. A prototype is followed from
  // wherever it is taken, unless it is that of one of the program's own functions or classes.
  const [indirect, direct] = [new Escape(bindings), new Escape(bindings)];
  for (const name of BUILT_IN_CLASSES.split(' ')) followGlobal(indirect, [name, 'prototype', ANY]);
  followKey(indirect, 'constructor', property('prototype', ANY));
  followKey(direct, 'prototype', property(ANY), (owner) => !isOwnConstructor(owner, bindings));
  followKey(direct, '__proto__', property(ANY));
  followKey(direct, 'getPrototypeOf', property(RESULT, ANY));
  const sloppy = bindings.files.filter(({ text }) => /^\s*with\s*\(/m.test(text));
  const unseen = bindings.imports.filter(
    ({ specifier, target = '' }) =>
      isForEffect(specifier) && !bindings.project.program.getSourceFile(target),
  );
  return [
    ...unseen.map(({ specifier }) => specifier),
    ...indirect.changes,
    ...placesOf(direct),
    ...evaluationsIn(bindings),
    ...sloppy.flatMap(nodesIn).filter(ts.isWithStatement),
  ];
}

/** Follows what code reads under this key, from any object that `isOwner` accepts. */
function followKey(
  flow: Escape,
  key: string,
  path: AccessPath,
  isOwner = (_: TS.Expression) => true,
): void {
  for (const node of flow.bindings.withKey(key)) {
    if (ts.isBindingElement(node)) flow.variable(node.name, path);
    else if (isAccess(node) && !isWritten(node) && isOwner(node.expression)) flow.value(node, path);
  }
}

function isOwnConstructor(name: TS.Expression, bindings: Bindings): boolean {
  if (!ts.isIdentifier(name)) return false;
  const isClass = declarationsOf(name, bindings.project.checker).some(
    (one) => ts.isClassDeclaration(one) && !isAmbient(one),
  );
  return isClass || implementationsOf(name, bindings).length > 0;
}

/** The places that may run a string as code. */
function evaluationsIn(bindings: Bindings): TS.Node[] {
  const { checker } = bindings.project;
  const accesses = (key: string) => bindings.withKey(key).filter(isAccess);
  const uses = (name: string): TS.Node[] => [
    ...bindings.globalReferences(name),
    ...accesses(name).filter(({ expression }) =>
      GLOBAL_OBJECTS.includes(bindings.globalName(expression) ?? ''),
    ),
  ];
  const ofFunctions = accesses('constructor').filter(
    ({ expression }) => checker.getTypeAtLocation(expression).getCallSignatures().length > 0,
  );
  const mayBeCalled = (use: TS.Node): boolean => {
    const { parent } = wrapped(use);
    if (isAccess(parent)) return /^(call|apply|bind)$/.test(keyOf(parent) ?? '');
    return ts.isCallLikeExpression(parent)
      ? !ts.isBinaryExpression(parent)
      : ts.isVariableDeclaration(parent);
  };
  return [...uses('eval'), ...[...uses('Function'), ...ofFunctions].filter(mayBeCalled)];
}

/** As in `import 'polyfill'`. Node's own modules and style sheets patch nothing. */
function isForEffect({ parent, text }: TS.StringLiteralLike): boolean {
  if (isBuiltin(text) || /\.(s?css|less|json)$/.test(text)) return false;
  return ts.isImportDeclaration(parent)
    ? !parent.importClause
    : ts.isExpressionStatement(parent.parent);
}

/** For a class, an enum or a namespace. The key `prototype` stands for all the methods. */
export function patchesOfMember(holder: TS.Node, key: string, bindings: Bindings): Changes {
  const flow = new Escape(bindings);
  const path = key === 'prototype' ? property(key, ANY) : property(key);
  const name = ts.getNameOfDeclaration(holder as TS.Declaration);
  if (name && ts.isIdentifier(name)) flow.variable(name, path);
  else flow.module(holder.getSourceFile(), property('default', ...path.keys));
  if (!ts.isClassLike(holder)) return { places: placesOf(flow), isExported: flow.isExported };
  const statics = holder.members.filter(
    (one) => ts.isClassStaticBlockDeclaration(one) || hasModifier(one, ts.ModifierFlags.Static),
  );
  for (const receiver of statics.flatMap(receiversIn)) flow.value(receiver, path);
  followKey(flow, 'constructor', path);
  followKey(flow, '__proto__', property(ANY));
  followKey(flow, 'getPrototypeOf', property(RESULT, ANY));
  const inside = nodesIn(holder);
  for (const target of inside.filter(ts.isMetaProperty)) flow.value(target, path);
  // A field or a computed name can take the place of a static method.
  const rivals = statics.filter(
    (one) =>
      one.name &&
      !ts.isPrivateIdentifier(one.name) &&
      (keyOf(one.name) ?? key) === key &&
      (hasBody(one) || ts.isPropertyDeclaration(one)),
  );
  // A computed key can lead from an instance to its prototype or its class unseen.
  const inherited = followInstances(holder, property(PROTOTYPE, ANY), bindings).changes;
  const methods = key === 'prototype' ? holder.members.filter(ts.isMethodDeclaration) : rivals;
  const namesakes = methods
    .flatMap((one) => (hasBody(one) && one.name ? bindings.withKey(keyOf(one.name) ?? key) : []))
    .filter((one) => isAccess(one) && isWritten(one));
  const unseen = [...inside.filter(ts.isDecorator), ...namesakes, ...inherited];
  // Whoever has an instance can get at its class.
  const instances = followInstances(holder, { keys: [], end: 'flat' }, bindings);
  return {
    places: [...unseen, ...rivals.slice(1), ...placesOf(flow)],
    isExported: flow.isExported || instances.isExported || instances.leaks.size > 0,
  };
}

function followInstances(holder: TS.ClassLikeDeclaration, path: AccessPath, bindings: Bindings) {
  const flow = new Escape(bindings);
  const made = nodesIn(holder.getSourceFile()).filter(
    (node) => ts.isNewExpression(node) && !bindings.globalName(node.expression),
  );
  for (const instance of [...made, ...holder.members.flatMap(receiversIn)])
    flow.value(instance, path);
  return flow;
}

/** The places where an export of the file may get a second value. */
export function patchesOfExports(file: TS.SourceFile, bindings: Bindings): TS.Node[] {
  const flow = new Escape(bindings);
  flow.module(file, property(ANY));
  // Only CommonJS lets other code write to a module, unless a compiler has turned it into that.
  if (bindings.project.settings.formatOf(file.fileName) !== 'commonjs') return [...flow.changes];
  const own = exportsIn(file, bindings);
  const [whole, ...again] = own.filter((node) => isAccess(node) && isWritten(node));
  const value = whole && assignedTo(whole);
  const defined = new Set<Key>();
  const [declared] = value && ts.isIdentifier(value) ? bindings.declarationsOf(value) : [];
  if (declared) flow.variable(declared, property(ANY));
  const object =
    declared && ts.isVariableDeclaration(declared.parent) ? declared.parent.initializer : value;
  if (object && ts.isObjectLiteralExpression(object))
    for (const { name } of object.properties) defined.add(name && keyOf(name));
  const isRebound = own.some((node) => ts.isIdentifier(node) && isWritten(node));
  const isDefinition = (node: TS.Node): boolean => {
    if (node.getSourceFile() !== file) return false;
    if (ts.isCallExpression(node)) return literalIn(node.arguments[1]) === '__esModule';
    const given = assignedTo(node);
    if (!given || !isAccess(node) || keyOf(node) === ANY) return false;
    // A compiler starts its output by setting each export to `void 0`.
    if (ts.isVoidExpression(given)) return !defined.has(keyOf(node));
    const isLost =
      whole && own.includes(node.expression)
        ? node.pos < whole.pos || (ts.isIdentifier(node.expression) && !isRebound)
        : isRebound && !whole;
    return !isLost && defined.size < defined.add(keyOf(node)).size;
  };
  const changes = [...flow.changes].sort((a, b) => a.pos - b.pos);
  return [...again, ...changes.filter((node) => !isDefinition(node)), ...flow.leaks];
}

/** The last value in `target = other = value`. */
function assignedTo(target: TS.Node): TS.Expression | undefined {
  const { parent } = wrapped(target);
  if (!isAssignment(parent) || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return;
  const value = unwrapped(parent.right);
  return isAssignment(value) ? assignedTo(value.left) : value;
}
