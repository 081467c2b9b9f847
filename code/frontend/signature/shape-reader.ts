import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { Project } from '../program/project.js';
import { additionsTo, carrierOf, isBrand } from './brands.js';
import { classId, inheritedBy, isChanging, isOpenClass } from './classes.js';
import { isPlaceholder } from './defaults.js';
import { enumOf, isFlagSet } from './enums.js';
import type { Footprint } from './footprint.js';
import { documentedFields, optionFields } from './loose-parameters.js';
import {
  BIGINT,
  BOOLEAN,
  type Field,
  type MethodShape,
  NULL,
  NUMBER,
  optionsOf,
  type RecordShape,
  recordOf,
  type Shape,
  STRING,
  showShape,
  TABLE,
  UNDEFINED,
  UNKNOWN,
  unionOf,
} from './shape.js';
import { STANDARD, tupleOf } from './standard.js';
import { constraintOf, objectRoleOf } from './type-parameters.js';

const { TypeFlags } = ts;

/** A generic type can mention ever larger instances of itself. */
const DEEPEST = 24;
const MOST_FIELDS = 40;
const ANY_OBJECT: Shape = { kind: 'dictionary', key: STRING, value: UNKNOWN };
/** For a type parameter that is an object whose keys other arguments name. */
const SOME_RECORD: Shape = { ...recordOf({ a: NUMBER, b: NUMBER }), isIndexed: true };

/** A record is known before its parts are, since they may lead back to it. */
type Building<T> = { -readonly [Key in keyof T]: T[Key] };

/** Turns the checker's types into shapes. A type is read once, so `===` often compares shapes. */
export class ShapeReader {
  /** What each type parameter that has been met stands for. */
  readonly standIns = new Map<string, string>();
  /** The type parameters that were read as `number` inside their own constraints. */
  readonly circular = new Set<TS.Type>();
  private readonly unsettled = new Set<TS.Type>();
  private readonly known = new Map<TS.Type, Shape>();
  private readonly checker: TS.TypeChecker;
  private depth = 0;

  /** `builtins` names the library classes of which values can be made. Without it, all count. */
  constructor(
    readonly project: Project,
    private readonly builtins?: ReadonlySet<string>,
    readonly footprint?: Footprint,
  ) {
    this.checker = project.checker;
  }

  read(type: TS.Type): Shape {
    if (this.unsettled.has(type)) {
      this.circular.add(type);
      return NUMBER;
    }
    const known = this.known.get(type);
    if (known) return known;
    if (this.depth > DEEPEST) return UNKNOWN;
    this.depth++;
    const shape = this.describe(type);
    this.depth--;
    this.known.set(type, shape);
    return shape;
  }

  parameter(symbol: TS.Symbol): Shape {
    const { checker } = this;
    const declared = this.read(checker.getTypeOfSymbol(symbol));
    const node = symbol.valueDeclaration;
    if (!node || !ts.isParameter(node) || node.type) return declared;
    if (isPlaceholder(node)) return UNKNOWN;
    const read = (type: TS.TypeNode): Shape => this.read(checker.getTypeFromTypeNode(type));
    const fields = documentedFields(node, read) ?? optionFields(node, declared);
    return fields ? { kind: 'record', fields } : declared;
  }

  /** What a call passes, one by one, and then any number of. */
  parametersOf(signature: TS.Signature): { parameters: Shape[]; rest?: Shape } {
    const parameters = signature.parameters.map((parameter) => this.parameter(parameter));
    const last = signature.parameters.at(-1)?.valueDeclaration;
    if (!last || !ts.isParameter(last) || !ts.isRestParameter(last)) return { parameters };
    const gathered = parameters.pop() as Shape;
    if (gathered.kind === 'tuple') return { parameters: [...parameters, ...gathered.items] };
    return { parameters, rest: gathered.kind === 'array' ? gathered.element : UNKNOWN };
  }

  private describe(type: TS.Type): Shape {
    const { checker } = this;
    const { flags } = type;
    if (flags & (TypeFlags.Any | TypeFlags.Unknown)) return UNKNOWN;
    if (flags & TypeFlags.Boolean) return BOOLEAN;
    if (type.isUnion()) return this.union(type);
    if (flags & (TypeFlags.Undefined | TypeFlags.Void)) return UNDEFINED;
    if (flags & TypeFlags.Null) return NULL;
    if (flags & TypeFlags.BooleanLiteral) {
      return { kind: 'constant', value: checker.typeToString(type) === 'true' };
    }
    if (type.isLiteral()) {
      const { value } = type;
      if (typeof value !== 'object') return { kind: 'constant', value };
      return {
        kind: 'constant',
        value: BigInt(`${value.negative ? '-' : ''}${value.base10Value}`),
      };
    }
    if (flags & TypeFlags.NumberLike) return NUMBER;
    if (flags & (TypeFlags.String | TypeFlags.StringMapping)) return STRING;
    if (flags & TypeFlags.TemplateLiteral) return this.template(type as TS.TemplateLiteralType);
    if (flags & TypeFlags.BigInt) return BIGINT;
    if (flags & TypeFlags.TypeParameter) return this.standIn(type);
    if (flags & TypeFlags.NonPrimitive) return ANY_OBJECT;
    if (flags & TypeFlags.Index) return this.keysOf(this.read((type as TS.IndexType).type));
    if (flags & TypeFlags.IndexedAccess)
      return this.valuesOf(this.read((type as TS.IndexedAccessType).objectType));
    if (type.isIntersection()) return this.intersection(type);
    if (flags & TypeFlags.Object) return this.object(type);
    if (flags & TypeFlags.InstantiableNonPrimitive) return UNKNOWN;
    return { kind: 'opaque', name: checker.typeToString(type) };
  }

  private union(type: TS.UnionType): Shape {
    const truths = type.types.filter(({ flags }) => flags & TypeFlags.BooleanLiteral);
    const enums = type.types.map(enumOf);
    const flagSets = [...new Set(enums)].filter(
      (one) => one && enums.indexOf(one) < enums.lastIndexOf(one) && isFlagSet(one, this.project),
    );
    const options = type.types
      .map((option, i) => {
        if (flagSets.includes(enums[i])) return NUMBER;
        return truths.length > 1 && truths.includes(option) ? BOOLEAN : this.read(option);
      })
      .filter(({ kind }) => kind !== 'opaque');
    if (options.length === 0) return { kind: 'opaque', name: this.checker.typeToString(type) };
    return unionOf(options, type.aliasSymbol?.name ?? type.symbol?.name);
  }

  private template({ texts, types }: TS.TemplateLiteralType): Shape {
    // It only spells out a generic type, as for the keys of one.
    if (texts.join('') === '' && types.every(({ flags }) => flags & TypeFlags.Instantiable))
      return STRING;
    const pieces = texts.flatMap((value, i): Shape[] => {
      const hole = types[i] && this.read(types[i]);
      return [
        ...(value ? [{ kind: 'constant', value } as const] : []),
        ...(hole ? [/^(number|bigint|union)$/.test(hole.kind) ? hole : STRING] : []),
      ];
    });
    return { kind: 'string', pieces };
  }

  /** A brand adds nothing to its carrier at run time, nor `& {}` to a type parameter. */
  private intersection(type: TS.IntersectionType): Shape {
    const carrier = carrierOf(type, this.project);
    if (!carrier) return this.object(type);
    const shape = this.read(carrier);
    if (!(carrier.flags & TypeFlags.Object)) return shape;
    const required = additionsTo(carrier, type).filter(
      (one) => !(one.flags & ts.SymbolFlags.Optional) && !isBrand(one),
    );
    if (
      shape.kind === 'array' &&
      required.length > 0 &&
      required.every((one, i) => one.name === `${i}`)
    )
      return { ...shape, minLength: required.length };
    const isMissed = required.some(({ name }) => this.footprint?.mentions(name) ?? true);
    return isMissed ? { kind: 'opaque', name: this.checker.typeToString(type) } : shape;
  }

  private standIn(type: TS.Type): Shape {
    const constraint = constraintOf(type, this.checker);
    this.unsettled.add(type);
    const bound = constraint ? this.read(constraint) : UNKNOWN;
    this.unsettled.delete(type);
    const isOpen = bound === UNKNOWN || bound === ANY_OBJECT;
    const role = isOpen ? objectRoleOf(type, this.checker) : undefined;
    const shape = role === 'keyed' ? SOME_RECORD : role ? TABLE : plainest(bound);
    if (type.symbol) this.standIns.set(type.symbol.name, showShape(shape));
    return shape;
  }

  /** `T[K]`, for any K. */
  private valuesOf(shape: Shape): Shape {
    if (shape.kind === 'dictionary') return shape.value;
    return shape === SOME_RECORD ? NUMBER : UNKNOWN;
  }

  private keysOf(shape: Shape): Shape {
    if (shape.kind !== 'record') return shape.kind === 'dictionary' ? shape.key : UNKNOWN;
    return unionOf(shape.fields.map(({ name }) => ({ kind: 'constant', value: name })));
  }

  private object(type: TS.Type): Shape {
    const { checker, project } = this;
    const args = () => checker.getTypeArguments(type as TS.TypeReference).map((t) => this.read(t));
    if (checker.isTupleType(type)) return tupleOf(type as TS.TupleTypeReference, args());
    const [declaration] = type.symbol?.declarations ?? [];
    const isNamed = declaration && !(type.symbol.flags & ts.SymbolFlags.TypeLiteral);
    if (isNamed && project.isLibrary(declaration)) {
      const { name } = type.symbol;
      const generic = STANDARD.get(name);
      if (name === 'ArrayLike') this.standIns.set('ArrayLike', 'Array');
      if (generic) return generic([...args(), UNKNOWN, UNKNOWN]);
      return (this.builtins?.has(name) ?? true)
        ? { kind: 'builtin', name }
        : { kind: 'opaque', name };
    }
    const [signature] = type.getCallSignatures();
    if (signature) {
      const result = this.read(signature.getReturnType());
      return { kind: 'function', ...this.parametersOf(signature), result };
    }
    const { name: alias, declarations = [] } = type.aliasSymbol ?? {};
    if (
      alias === 'Record' &&
      declarations.some(project.isLibrary) &&
      type.getProperties().length === 0
    ) {
      const [key, value] = (type.aliasTypeArguments ?? []).map((part) => this.read(part));
      if (value) return { kind: 'dictionary', key: key === NUMBER ? key : STRING, value };
    }
    const dictionary = type.getProperties().every(isBrand) && this.dictionary(type);
    if (dictionary) return dictionary;
    const isMapped = (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
    const isOpen = type.aliasTypeArguments?.some(({ flags }) => flags & TypeFlags.TypeParameter);
    if (isMapped && isOpen) return UNKNOWN;
    // Its keys depend on a type parameter, as those of `Partial<Record<K, V>>` do.
    if (isMapped && type.getProperties().length === 0) return ANY_OBJECT;
    // `{}` is any value but `null` and `undefined`, unless it is the type of an empty literal.
    const isWritten =
      !declaration || ts.isTypeLiteralNode(declaration) || ts.isInterfaceDeclaration(declaration);
    const isEmpty = type.getProperties().length + type.getConstructSignatures().length === 0;
    const isLiteral = (type as TS.ObjectType).objectFlags & ts.ObjectFlags.ObjectLiteral;
    return isEmpty && isWritten && !isLiteral ? UNKNOWN : this.record(type, declaration);
  }

  private dictionary(type: TS.Type): Shape | undefined {
    const [index] = this.checker.getIndexInfosOfType(type);
    return (
      index && { kind: 'dictionary', key: this.read(index.keyType), value: this.read(index.type) }
    );
  }

  private record(type: TS.Type, declaration?: TS.Declaration): Shape {
    const { checker } = this;
    const own = declaration && ts.getNameOfDeclaration(declaration)?.getText();
    const written = type.aliasSymbol?.name ?? own ?? type.symbol?.name;
    const name = written?.startsWith('__') ? undefined : written;
    const isClass = declaration && ts.isClassDeclaration(declaration);
    const properties = type
      .getProperties()
      .filter(({ flags }) => !isClass || flags & ts.SymbolFlags.Property)
      .filter((property) => !isBrand(property) || this.footprint?.mentions(property.name))
      .filter(({ escapedName }) => !/^__[@#]/.test(`${escapedName}`));
    if (properties.length > MOST_FIELDS)
      return { kind: 'opaque', name: checker.typeToString(type) };
    const [fields, parameters, methods]: [Field[], Shape[], MethodShape[]] = [[], [], []];
    const maker = isClass
      ? { id: classId(declaration), parameters, methods, isOpen: isOpenClass(declaration) }
      : undefined;
    const shape: Building<RecordShape> = { kind: 'record', name, fields, maker };
    this.known.set(type, shape);
    if (isClass) shape.inherited = inheritedBy(type);
    if (!isClass) shape.others = this.dictionary(type);
    for (const property of properties) {
      const isOptional = (property.flags & ts.SymbolFlags.Optional) !== 0;
      const { name: key } = property;
      fields.push({ name: key, shape: this.read(checker.getTypeOfSymbol(property)), isOptional });
    }
    const [construct] = isClass
      ? checker.getTypeOfSymbol(type.symbol).getConstructSignatures()
      : [];
    if (construct) parameters.push(...this.parametersOf(construct).parameters);
    for (const method of isClass ? type.getProperties().filter(isChanging) : []) {
      const [call] = checker.getTypeOfSymbol(method).getCallSignatures();
      if (call) methods.push({ name: method.name, parameters: this.parametersOf(call).parameters });
    }
    return shape;
  }
}

/** A type parameter stands for `number` if it may, and else for what it must be. */
function plainest(bound: Shape): Shape {
  const options = optionsOf(bound);
  if (options.includes(NUMBER)) return options.includes(STRING) ? STRING : NUMBER;
  return bound === UNKNOWN ? NUMBER : bound === ANY_OBJECT ? TABLE : bound;
}
