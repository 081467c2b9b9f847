// The classes of a file, and their public members as functions whose first parameter is `this`.

import type TS from 'typescript';
import { cached } from '../../../language/collections.js';
import { ts } from './compiler.js';
import { declaredIn, implementationOf, type Subject, subjectNamed, target } from './functions.js';
import type { Project } from './project.js';
import { functionAround, hasBody, hasModifier, isAmbient, nodesIn, unwrapped } from './syntax.js';

/** A class, or a factory that returns an object of closures. Its `signatures` make an object. */
export interface ClassSubject extends Subject {
  /** The name that the sandbox has for it. */
  readonly id: string;
  /** That of its objects. */
  readonly type: TS.Type;
  /** The object that a factory returns. */
  readonly literal?: TS.ObjectLiteralExpression;
}

export interface ClassMember {
  readonly owner: ClassSubject;
  readonly key: string;
  /** A `sequence` is all of them, called one after another. */
  readonly kind: 'constructor' | 'static' | 'method' | 'getter' | 'setter' | 'sequence';
}

const known = new WeakMap<Project, ClassSubject[]>();

export function hasReceiver({ member }: Subject): boolean {
  return /^(method|getter|setter)$/.test(member?.kind ?? '');
}

/** The JavaScript of a function that uses the member. `owner` is that of its class. */
export function callerOf({ kind, key, owner: { isClass } }: ClassMember, owner: string): string {
  if (kind === 'constructor') return `(...__args) => ${isClass ? 'new ' : ''}(${owner})(...__args)`;
  if (kind === 'static') return `(...__args) => (${owner}).${key}(...__args)`;
  if (kind === 'setter') return `(self, value) => { self.${key} = value; }`;
  return kind === 'getter' ? `(self) => self.${key}` : `(self, ...args) => self.${key}(...args)`;
}

/** The class of this name as a whole, which is a function of a sequence of calls. */
export function sequencesOf(project: Project, wanted?: string): Subject | undefined {
  const owner = subjectNamed(classesOf(project), wanted);
  const member = owner && ({ owner, key: '', kind: 'sequence' } as const);
  return owner && { ...owner, implementation: undefined, member };
}

/** In the order of the file, with those that it passes on. An export hides a private class of its name. */
export function classesOf(project: Project): ClassSubject[] {
  return cached(known, project, () => {
    const all = declaredIn(project).flatMap((one) => asClass(one, project));
    const exported = all.map(({ exportedAs }) => exportedAs);
    return all.filter(
      ({ name, exportedAs }) => exportedAs !== undefined || !exported.includes(name),
    );
  });
}

function asClass(subject: Subject, { checker }: Project): ClassSubject[] {
  const { declaration, implementation, signatures, name } = subject;
  if (isAmbient(declaration) || declaration.getSourceFile().isDeclarationFile) return [];
  const id = `${declaration.getSourceFile().fileName}#${name}`;
  const literal = implementation && !subject.isClass && returnedBy(implementation, checker);
  const type = signatures[signatures.length - 1].getReturnType();
  if (subject.isClass) return [{ ...subject, id, type }];
  if (!literal || type.isUnion() || type.symbol?.name === 'Promise') return [];
  const owner = { ...subject, id, type, literal };
  const isClosure = ({ name: key }: TS.Symbol) =>
    codeOfMember(owner, key, checker).some((code) =>
      ts.findAncestor(code, (up) => up === implementation),
    );
  return type.getProperties().some(isClosure) ? [owner] : [];
}

/** The object literal that is the function's only result. */
function returnedBy(code: TS.FunctionLikeDeclaration, checker: TS.TypeChecker) {
  const body = code.body as TS.ConciseBody;
  const isOwn = (node: TS.Node) => functionAround(node) === code;
  const results = ts.isBlock(body)
    ? nodesIn(body).filter(ts.isReturnStatement).filter(isOwn)
    : [{ expression: body }];
  let value = results.length === 1 ? results[0].expression : undefined;
  value &&= unwrapped(value);
  const variable = value && checker.getSymbolAtLocation(value)?.valueDeclaration;
  if (variable && ts.isVariableDeclaration(variable) && isOwn(variable))
    value = variable.initializer && unwrapped(variable.initializer);
  return value && ts.isObjectLiteralExpression(value) ? value : undefined;
}

/** A leading underscore is how JavaScript long marked what is private. */
export function publicMembersOf(type: TS.Type): TS.Symbol[] {
  const isHidden = (one: TS.Node) =>
    hasModifier(one, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return type
    .getProperties()
    .filter(({ name }) => /^[\p{ID_Start}$][\p{ID_Continue}$]*$/u.test(name))
    .filter(({ name, declarations = [] }) => name !== 'prototype' && !declarations.every(isHidden));
}

/** Whether its objects have fields that are not public. */
export function hasSecrets({ type }: ClassSubject): boolean {
  const shown = publicMembersOf(type);
  return type
    .getProperties()
    .some((one) => one.flags & ts.SymbolFlags.Property && !shown.includes(one));
}

/** The method, or the accessors, that an object has under this name. */
export function codeOfMember(
  { type, literal }: Pick<ClassSubject, 'type' | 'literal'>,
  key: string,
  checker: TS.TypeChecker,
): TS.FunctionLikeDeclaration[] {
  const symbol = (literal ? checker.getTypeAtLocation(literal) : type).getProperty(key);
  return symbol ? codeOfSymbol(symbol, checker) : [];
}

export function codeOfSymbol(symbol: TS.Symbol, checker: TS.TypeChecker) {
  return (target(symbol, checker).declarations ?? []).flatMap((one) => {
    const value = ts.isPropertyDeclaration(one) && one.initializer && unwrapped(one.initializer);
    return value && hasBody(value) ? value : (implementationOf(one, checker) ?? []);
  });
}

/** Its constructor, and the methods and accessors that have code, inherited and static ones too. */
export function membersOf(owner: ClassSubject, { checker }: Project): Subject[] {
  const subject = (
    kind: ClassMember['kind'],
    key: string,
    implementation: TS.FunctionLikeDeclaration | undefined,
    signatures: readonly TS.Signature[],
    suffix = key,
  ): Subject => ({
    name: `${owner.name}.${suffix}`,
    exportedAs: owner.exportedAs && `${owner.exportedAs}.${suffix}`,
    alsoExportedAs: owner.alsoExportedAs?.map((name) => `${name}.${suffix}`),
    isBound: false,
    declaration: implementation ?? owner.declaration,
    implementation,
    signatures,
    member: { owner, key, kind },
  });
  const of = (symbol: TS.Symbol, isStatic: boolean): Subject[] => {
    const [key, type] = [symbol.name, checker.getTypeOfSymbol(symbol)];
    const all = isStatic ? codeOfSymbol(symbol, checker) : codeOfMember(owner, key, checker);
    return all.flatMap((code) => {
      const calls = type.getCallSignatures();
      if (!ts.isAccessor(code))
        return calls.length > 0 ? subject(isStatic ? 'static' : 'method', key, code, calls) : [];
      const own = checker.getSignatureFromDeclaration(code) as TS.Signature;
      if (isStatic) return [];
      if (ts.isSetAccessor(code)) return subject('setter', key, code, [own], `${key}=`);
      // An inherited getter gives what the subclass has put for the type parameters.
      return subject('getter', key, code, [
        Object.create(own, { getReturnType: { value: () => type } }),
      ]);
    });
  };
  const statics = owner.literal ? [] : publicMembersOf(checker.getTypeOfSymbol(owner.type.symbol));
  return [
    ...(isClosed(owner)
      ? []
      : [subject('constructor', 'constructor', owner.implementation, owner.signatures)]),
    ...publicMembersOf(owner.type).flatMap((one) => of(one, false)),
    ...statics.flatMap((one) => of(one, true)),
  ];
}

/** Whether callers may not use its constructor. */
export function isClosed({ declaration, signatures: [first] }: ClassSubject): boolean {
  const { Abstract, NonPublicAccessibilityModifier: NonPublic } = ts.ModifierFlags;
  return (
    hasModifier(declaration, Abstract) ||
    (first.declaration !== undefined && hasModifier(first.declaration, NonPublic))
  );
}
