import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { functionAround, hasBody, hasModifier, nodesIn } from '../../program/syntax.js';
import { type Field, NULL, type Shape, UNDEFINED } from '../../signature/shape.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import { CallFrame, type SymValue } from '../state/value.js';
import { fits } from '../types/join.js';
import { foreignPart } from '../types/shapes.js';
import type { TypeVariant } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { setMember } from '../values/members.js';
import { classOf, compose } from '../values/records.js';
import { constantValue, refined, truthValue, type ValueCase } from '../values/variants.js';
import { callClosure } from './calls.js';
import { requireDeclaredTypes } from './driver.js';
import { evaluate } from './expressions.js';
import { keyOf } from './literals.js';
import { readName } from './names.js';

// An instance is a record with one more field, whose name tells its class.

const { Static, Ambient, Abstract } = ts.ModifierFlags;

function isStatic(member: TS.ClassElement): boolean {
  return hasModifier(member, Static);
}

/** A private member is kept under its name, `#x`, which as a string is another property. */
export function publicKey(key: SymValue, path: Path): SymValue {
  const isKey = ({ name }: TS.ClassElement): boolean =>
    name !== undefined &&
    ts.isPrivateIdentifier(name) &&
    path.unit.types.variantsOf(key.type).some(({ constant }) => constant === name.text);
  if ([...path.unit.classes.values()].some(({ members }) => members.some(isKey)))
    path.refuse('a key that is spelled like a private member is not translated');
  return key;
}

/** The one computed name that is allowed. Going through an instance is refused where it happens. */
export function isIterator(member: TS.ClassElement): boolean {
  return ts.isMethodDeclaration(member) && member.name.getText() === '[Symbol.iterator]';
}

export function readThis(node: TS.Node, path: Path): SymValue {
  const owner = ts.findAncestor(
    node,
    (one) => ts.isPropertyDeclaration(one) || (ts.isFunctionLike(one) && !ts.isArrowFunction(one)),
  );
  const scope =
    owner && ts.isClassElement(owner) && !isStatic(owner) && path.around.scope?.find(owner);
  if (!scope) return path.refuse('`this` is translated only in an instance that the code makes');
  return refined(path.read(scope.cellOf(owner, 'this')), path);
}

export function instantiate(
  of: TS.ClassDeclaration,
  args: readonly SymValue[],
  path: Path,
): SymValue {
  const maker = of.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const isPlain =
    !of.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
    !of.members.some(
      (one) =>
        ts.isSetAccessor(one) ||
        ts.isAutoAccessorPropertyDeclaration(one) ||
        (one.name && ts.isComputedPropertyName(one.name) && !isIterator(one)) ||
        (one.name && ts.isBigIntLiteral(one.name)) ||
        (one.name && ts.isStringLiteral(one.name) && one.name.text.startsWith('#')),
    ) &&
    !nodesIn(of).some(
      (node) =>
        ts.isDecorator(node) ||
        (ts.isReturnStatement(node) && node.expression && functionAround(node) === maker),
    );
  if (!isPlain)
    path.refuse('a class that extends another, or has setters or decorators is not translated');
  if (maker) requireDeclaredTypes(maker, args, path);
  const fields = of.members
    .filter(ts.isPropertyDeclaration)
    .filter((one) => !hasModifier(one, Static | Ambient | Abstract));
  const properties = (maker?.parameters ?? [])
    .filter((one) => ts.isParameterPropertyDeclaration(one, one.parent))
    .map(({ name }) => name as TS.Identifier);
  const mode = scriptOf(path.unit).project.settings.classFieldsOf(of.getSourceFile().fileName);
  if (!mode && fields.some(({ initializer }) => !initializer || properties.length > 0))
    path.refuse('the fields of this class depend on a `tsconfig.json` that cannot be read');
  const set = fields.filter(({ initializer }) => initializer || mode !== 'assigned');
  const mark = `class ${path.unit.types.idOf(of)}`;
  path.unit.classes.set(mark, of);
  const isNative = mode === 'native';
  const declared = (isNative ? properties : []).map(
    ({ text }) => [text, constantValue(undefined, path.unit)] as const,
  );
  const self = compose('object', new Map([[mark, truthValue('true')], ...declared]), path);
  const prepare = (inner: Path): void => {
    for (const name of properties)
      setMember(readThis(name, inner), keyOf(name, inner), readName(name, inner), inner);
    if (!isNative) setFields(set, readThis(maker as TS.Node, inner), inner);
  };
  const made = path.after(self, () => {
    const early = path.after(self, () => setFields(isNative || !maker ? set : [], self, path));
    if (maker) callClosure({ node: maker }, args, path, { self: early, prepare });
  });
  return withRecursiveType(made, of, path);
}

/** A node that links to others of its class gets a recursive type, or each longer list would have a new one. */
function withRecursiveType(value: SymValue, of: TS.ClassDeclaration, path: Path): SymValue {
  const { types, shapes, project } = scriptOf(path.unit);
  const [variant, other] = types.variantsOf(value.type);
  if (value.fault || other) return value;
  const instance = project.checker.getTypeAtLocation(of);
  const fields: Field[] = [];
  const shape: Shape = { kind: 'record', name: of.name?.text, fields };
  const linkAt = (key: string): Shape | undefined => {
    const property = instance.getProperties().find(({ name }) => name === key);
    const type = property && project.checker.getTypeOfSymbol(property);
    if (!type?.isUnion() || type.getNonNullableType().symbol !== instance.symbol) return undefined;
    const has = (flag: TS.TypeFlags) => type.types.some(({ flags }) => flags & flag);
    const ends = [has(ts.TypeFlags.Null) ? NULL : [], has(ts.TypeFlags.Undefined) ? UNDEFINED : []];
    return { kind: 'union', options: [...ends.flat(), shape] };
  };
  if (!variant.fields.some(({ name }) => linkAt(name))) return value;
  for (const { name, type } of variant.fields)
    fields.push({ name, shape: linkAt(name) ?? shapes.shapeOf(type), isOptional: false });
  const type = foreignPart(shape) ? value.type : shapes.typeOf(shape);
  return fits(value.type, type, types) ? convert(value, type, path) : value;
}

function setFields(fields: readonly TS.PropertyDeclaration[], first: SymValue, path: Path): void {
  const { around } = path;
  let self = first;
  for (const field of fields) {
    const { name, initializer } = field;
    const scope = new CallFrame(field, undefined);
    const cell = scope.cellOf(field, 'this');
    path.slots.set(cell, self);
    path.around = { ...around, scope };
    const value = initializer
      ? path.share(evaluate(initializer, path))
      : constantValue(undefined, path.unit);
    path.around = around;
    setMember(path.read(cell), keyOf(name, path), value, path);
    self = path.read(cell);
    path.slots.delete(cell);
  }
}

/** Calls a method of an instance, or reads a getter if there are no `args`. Else gives nothing. */
export function useMember(
  { variant, value: self }: ValueCase,
  key: string,
  args: readonly SymValue[] | undefined,
  path: Path,
): SymValue | undefined {
  if (variant.fields.some(({ name }) => name === key)) return undefined;
  const named = membersNamed(variant, key, path);
  // Until a field is set, the instance shows what it inherits under that name.
  const member = named.findLast(hasBody);
  if (!member && !args && !(key in {}) && named.some(ts.isPropertyDeclaration))
    return constantValue(undefined, path.unit);
  const isFit = member && (args ? ts.isMethodDeclaration(member) : ts.isGetAccessor(member));
  if (args && member && ts.isMethodDeclaration(member)) requireDeclaredTypes(member, args, path);
  return isFit ? callClosure({ node: member }, args ?? [], path, { self }) : undefined;
}

/** Assigning to a getter throws, or outside strict mode does nothing. */
export function refuseGetter({ variant }: ValueCase, key: string, path: Path): void {
  if (membersNamed(variant, key, path).some(ts.isGetAccessor))
    path.refuse('setting a property that has a getter is not translated');
}

function membersNamed(variant: TypeVariant, key: string, path: Path): TS.Node[] {
  return (classOf(variant, path)?.members ?? []).filter(
    (one) => !isStatic(one) && one.name && 'text' in one.name && one.name.text === key,
  );
}
