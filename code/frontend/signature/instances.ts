// How the instances of a class are made, and what can be seen of them.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isInPackage } from '../program/sources.js';
import { isAmbient } from '../program/syntax.js';
import { classId, declarationOf, isChanging, isOpenClass, isReading } from './classes.js';
import { importedFactories, isAbstract, isPublic, ownFactories } from './factories.js';
import type { RecordUnderway } from './records.js';
import { withKnown } from './rewrite.js';
import { type Field, type Maker, type MethodShape, NUMBER, type Shape, STRING } from './shape.js';
import type { ShapeReader } from './shape-reader.js';

const { SymbolFlags, TypeFlags } = ts;

/** A class whose instances are values, as dates and amounts are, has one of each or of either. */
const CONVERSIONS = [
  { names: ['toNumber', 'toMillis', 'getTime', 'valueOf'], kind: 'number' },
  { names: ['toJSON', 'toString'], kind: 'string' },
];
/** A declaration does not say which methods change their instance, but these words do. */
const ADVANCES = /^(pop|shift|next|read|take|poll|dequeue|inc|dec|toggle|reset|flush|digest)/;
const MOST_MARKS = 8;

export function isMethod({ flags }: TS.Symbol): boolean {
  return (flags & SymbolFlags.Method) !== 0;
}

/**
 * Gives the shape its maker, if the type is of instances. True if it has all its fields too, since
 * its values are known by what their members give, and not by what they hold.
 */
export function describeInstances(type: TS.Type, shape: RecordUnderway, reader: ShapeReader) {
  const { project, footprint } = reader;
  const declaration = declarationOf(type);
  const isClass = declaration !== undefined && ts.isClassDeclaration(declaration);
  const path = declaration?.getSourceFile().fileName ?? '';
  const isDeclared = isClass && isAmbient(declaration);
  if (isClass && !isDeclared) {
    describeOwn(declaration, type, shape, reader);
    return false;
  }
  const base = { id: `${path}#${type.symbol?.name}`, parameters: [], methods: [], isOpen: false };
  const message = type.getProperty('message')?.valueDeclaration;
  if (!isClass && message && project.isLibrary(message) && type.getProperty('stack')) {
    shape.maker = errorMaker(
      declaration && project.isLibrary(declaration) ? shape.name : undefined,
      footprint?.stringsLike(/^[A-Z]\w*Error$/) ?? [],
    );
    return false;
  }
  const isNamed =
    isClass || (declaration && ts.isInterfaceDeclaration(declaration) && isInPackage(path));
  if (!footprint || !declaration || !isNamed || project.isLibrary(declaration)) return false;
  const conversions = CONVERSIONS.flatMap(({ names, kind }) =>
    names
      .flatMap((name) => observerOf(type.getProperty(name), reader) ?? [])
      .filter((observer) => observer.shape.kind === kind)
      .slice(0, 1),
  );
  if (!isClass && conversions.length === 0) return false;
  // While its factories are read, they must not take it for data.
  shape.maker = base;
  const factories = importedFactories(declaration, type, reader);
  shape.maker = factories.length > 0 ? { ...base, factories, isForeign: true } : undefined;
  if (!shape.maker) return !isInPackage(path) && describeStandIn(type, shape, base, reader);
  const calls = factories.map(({ callee }) => `\`${callee}\``).join(' or ');
  Object.assign(shape, { isPartial: true, assumption: `Each ${shape.name} is made by ${calls}.` });
  if (conversions.length === 0) return false;
  const named = membersOf(type)
    .filter(({ name }) => footprint.mentions(name) && !ADVANCES.test(name))
    .flatMap((member) => observerOf(member, reader) ?? []);
  const fields = [...new Map([...conversions, ...named].map((one) => [one.name, one])).values()];
  // A plug-in adds its methods to the type whether it is loaded or not.
  const marks = membersOf(type).filter(
    (one) => isMethod(one) && one.valueDeclaration?.parent === declaration,
  );
  shape.maker = { ...shape.maker, marks: marks.slice(0, MOST_MARKS).map(({ name }) => name) };
  shape.fields = fields;
  return true;
}

function describeOwn(
  declaration: TS.ClassDeclaration,
  type: TS.Type,
  shape: RecordUnderway,
  reader: ShapeReader,
): void {
  const { checker } = reader.project;
  const [parameters, methods]: [Shape[], MethodShape[]] = [[], []];
  const maker = { id: classId(declaration), parameters, methods, isOpen: isOpenClass(declaration) };
  shape.maker = maker;
  const [construct] = checker.getTypeOfSymbol(type.symbol).getConstructSignatures();
  if (construct) parameters.push(...reader.parametersOf(construct).parameters);
  for (const method of type.getProperties().filter(isChanging)) {
    const [call] = checker.getTypeOfSymbol(method).getCallSignatures();
    if (call) methods.push({ name: method.name, parameters: reader.parametersOf(call).parameters });
  }
  const isClosed = !isPublic(construct?.declaration) || isAbstract(type.symbol);
  const factories = isClosed ? ownFactories(declaration, type, reader) : [];
  if (factories.length > 0) shape.maker = { ...maker, factories, isOpen: false };
  const hasSecrets = declaration.members.some(
    (member) => ts.isPropertyDeclaration(member) && ts.isPrivateIdentifier(member.name),
  );
  if (!hasSecrets || !reader.footprint) return;
  const observers = membersOf(type)
    .filter(isReading)
    .flatMap((member) => observerOf(member, reader) ?? []);
  (shape.fields as Field[]).push(...observers);
  if (observers.length > 0) shape.isPartial = true;
}

/** For a class that has no code: an object with the members that the function names. */
function describeStandIn(type: TS.Type, shape: RecordUnderway, base: Maker, reader: ShapeReader) {
  const { checker } = reader.project;
  const [fields, parameters, written]: [Field[], Shape[], string[]] = [[], [], []];
  const fluent: string[] = [];
  const members = membersOf(type).filter(({ name }) => reader.footprint?.mentions(name));
  for (const member of members) {
    const own = checker.getTypeOfSymbol(member);
    const [name, given] = [member.name, `x${parameters.length + 1}`];
    if (own.getCallSignatures().some((call) => call.getReturnType().symbol === type.symbol)) {
      fluent.push(`\`${name}\``);
      written.push(`${name}() { return this; }`);
      continue;
    }
    const observer = observerOf(member, reader);
    if (observer) fields.push(observer);
    parameters.push(observer?.shape ?? withKnown(reader.read(own), NUMBER));
    written.push(`${name}: ${observer?.name.endsWith('()') ? `() => ${given}` : given}`);
  }
  const callee = `((${parameters.map((_, i) => `x${i + 1}`).join(', ')}) => ({ ${written.join(', ')} }))`;
  const marks = members.filter(isMethod).map(({ name }) => name);
  const returning = fluent.length > 0 ? `, which ${fluent.join(' or ')} gives back as it is` : '';
  Object.assign(shape, {
    fields,
    maker: { ...base, factories: [{ callee, parameters }], marks, isForeign: true },
    isPartial: true,
    assumption: `${shape.name} has no code, so a plain object stands in for it${returning}.`,
  });
  return true;
}

/**
 * Without a name, it is for a type that adds fields to `Error`, which are then set one by one.
 * `tested` are the names by which the code tells errors apart.
 */
function errorMaker(name: string | undefined, tested: readonly string[]): Maker {
  const names = name === 'Error' ? [name, name, 'TypeError', 'RangeError'] : name ? [name] : [];
  const renamed = (name === 'Error' ? tested : []).map(
    (one) => `((text) => Object.assign(new Error(text), { name: "${one}" }))`,
  );
  const callees = [...names.map((one) => `new ${one}`), ...renamed];
  const factories = callees.map((callee) => ({ callee, parameters: [STRING] }));
  return { id: '#Error', parameters: [], methods: [], isOpen: false, factories };
}

function membersOf(type: TS.Type): TS.Symbol[] {
  return type
    .getProperties()
    .filter((one) => /^[a-z][\w$]*$/i.test(one.name) && isPublic(one.valueDeclaration));
}

/** The member as a field, if it is a primitive, or a method that takes nothing and gives one. */
function observerOf(member: TS.Symbol | undefined, reader: ShapeReader): Field | undefined {
  if (!member) return undefined;
  const own = reader.project.checker.getTypeOfSymbol(member);
  const call = own.getCallSignatures().find(({ parameters }) => parameters.length === 0);
  const type = call?.getReturnType() ?? own;
  const { NumberLike, StringLike, BooleanLike, BigIntLike, Null } = TypeFlags;
  const isPrimitive = ({ flags }: TS.Type) =>
    flags & (NumberLike | StringLike | BooleanLike | BigIntLike | Null);
  if (!(type.isUnion() ? type.types : [type]).every(isPrimitive)) return undefined;
  // `0 | 1 | 2` is a number to compute with.
  const shape = reader.read(reader.project.checker.getBaseTypeOfLiteralType(type));
  return { name: `${member.name}${call ? '()' : ''}`, shape, isOptional: false, isObserver: true };
}
