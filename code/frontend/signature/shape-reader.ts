import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { LIBRARY_NAME } from '../program/library.js';
import type { ClassSubject } from '../program/members.js';
import type { Project } from '../program/project.js';
import { additionsTo, carrierOf, isBrand } from './brands.js';
import { isPlaceholder } from './defaults.js';
import { enumOf, isFlagSet } from './enums.js';
import type { Footprint } from './footprint.js';
import { isMethod } from './instances.js';
import { documentedFields, optionFields } from './loose-parameters.js';
import { describeReceiver } from './receiver.js';
import { type RecordUnderway, readRecord } from './records.js';
import { withKnown } from './rewrite.js';
import {
  BIGINT,
  BOOLEAN,
  NULL,
  NUMBER,
  optionsOf,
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
const ANY_OBJECT: Shape = { kind: 'dictionary', key: STRING, value: UNKNOWN };
/** For a type parameter that is an object whose keys other arguments name. */
const SOME_RECORD: Shape = { ...recordOf({ a: NUMBER, b: NUMBER }), isIndexed: true };

/** Turns the checker's types into shapes. A type is read once, so `===` often compares shapes. */
export class ShapeReader {
  /** Whether a type parameter stands for all that its constraint allows, and not for one plain type. */
  isWidest = false;
  /** The class that is being described. */
  owner?: ClassSubject;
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

  /** Chooses what a type parameter stands for, before anything that mentions it is read. */
  bind(type: TS.Type, shape: Shape): void {
    this.known.set(type, shape);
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
    if (flags & TypeFlags.Conditional) return this.conditional(type);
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
    const carrier = carrierOf(type, this);
    if (!carrier) return this.object(type);
    const shape = this.read(carrier);
    if (!(carrier.flags & TypeFlags.Object)) return shape;
    if (shape.kind === 'array') return this.list(type) ?? shape;
    const isMissed = this.misses(additionsTo(carrier, type));
    return isMissed ? { kind: 'opaque', name: this.checker.typeToString(type) } : shape;
  }

  /** Any of its branches, if they are records. Else the code's uses of it are a better guide. */
  private conditional(type: TS.Type): Shape {
    const branches = this.checker.getBaseConstraintOfType(type);
    const shape = branches && branches !== type ? this.read(branches) : UNKNOWN;
    return optionsOf(shape).every(({ kind }) => kind === 'record') ? shape : UNKNOWN;
  }

  private standIn(type: TS.Type): Shape {
    const constraint = constraintOf(type, this.checker);
    this.unsettled.add(type);
    const bound = constraint ? this.read(constraint) : UNKNOWN;
    this.unsettled.delete(type);
    const isOpen = bound === UNKNOWN || bound === ANY_OBJECT;
    const role = isOpen ? objectRoleOf(type, this.checker) : undefined;
    if (this.isWidest && role !== 'keyed') return role ? ANY_OBJECT : bound;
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
    const names = [...shape.fields.map(({ name }) => name), ...Object.keys(shape.filler ?? {})];
    return unionOf(names.map((value) => ({ kind: 'constant', value })));
  }

  private object(type: TS.Type): Shape {
    const { checker, project } = this;
    const args = () => checker.getTypeArguments(type as TS.TypeReference).map((t) => this.read(t));
    if (checker.isTupleType(type)) return tupleOf(type as TS.TupleTypeReference, args());
    if (this.owner && type.symbol && type.symbol === this.owner.type.symbol)
      return this.receiver(type, this.owner);
    const [declaration] = type.symbol?.declarations ?? [];
    const isNamed = declaration && !(type.symbol.flags & ts.SymbolFlags.TypeLiteral);
    if (isNamed && project.isLibrary(declaration)) {
      const { name } = type.symbol;
      const generic = STANDARD.get(name);
      if (name === 'ArrayLike') this.standIns.set('ArrayLike', 'Array');
      if (generic) return generic([...args(), UNKNOWN, UNKNOWN]);
      if (this.builtins?.has(name) ?? true) return { kind: 'builtin', name };
      if (!this.isStandardRecord(type, declaration)) return { kind: 'opaque', name };
    }
    const list = this.list(type);
    if (list) return list;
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
    if (isEmpty && isWritten && !isLiteral) return UNKNOWN;
    return readRecord(type, this, (shape) => this.known.set(type, shape));
  }

  /** Objects are made for one choice of the type parameters. */
  private receiver(type: TS.Type, owner: ClassSubject): Shape {
    if (type !== owner.type) {
      const [own, other] = [owner.type, type].map((one) => {
        const { typeArguments = one.aliasTypeArguments ?? [] } = one as TS.TypeReference;
        return typeArguments.map((part) => showShape(withKnown(this.read(part), NUMBER)));
      });
      const isSame = own.every((text, i) => text === other[i]);
      return isSame
        ? this.read(owner.type)
        : { kind: 'opaque', name: this.checker.typeToString(type) };
    }
    const shape: RecordUnderway = { kind: 'record', fields: [] };
    this.known.set(type, shape);
    describeReceiver(owner, shape, this);
    return shape;
  }

  /** The properties that its index signature allows, if it has one. */
  dictionary(type: TS.Type): Shape | undefined {
    const [index] = this.checker.getIndexInfosOfType(type);
    return (
      index && { kind: 'dictionary', key: this.read(index.keyType), value: this.read(index.type) }
    );
  }

  /** A type such as `Readonly<Point>` has the members of an array without being one. */
  private list(type: TS.Type): Shape | undefined {
    const { checker, project } = this;
    const element = type.getNumberIndexType();
    const isOfArray = ({ declarations = [] }: TS.Symbol) => declarations.some(project.isLibrary);
    const [method, size] = [type.getProperty('flatMap'), type.getProperty('length')];
    if (!element || !method || !size || !isOfArray(method)) return undefined;
    const length = checker.getTypeOfSymbol(size);
    const added = type.getProperties().filter((one) => one !== size && !isOfArray(one));
    const items = added.filter(({ name }) => /^\d+$/.test(name));
    if (this.misses(added.filter((one) => !items.includes(one))))
      return { kind: 'opaque', name: checker.typeToString(type) };
    return length.isNumberLiteral() && length.value === items.length
      ? { kind: 'tuple', items: items.map((item) => this.read(checker.getTypeOfSymbol(item))) }
      : { kind: 'array', element: this.read(element), minLength: items.length || undefined };
  }

  /** Whether the code would miss one of these properties, if a value were made without them. */
  private misses(properties: readonly TS.Symbol[]): boolean {
    return properties
      .filter((one) => !(one.flags & ts.SymbolFlags.Optional) && !isBrand(one))
      .some(({ name }) => this.footprint?.mentions(name) ?? true);
  }

  /** Whether it is one of the standard library's bundles of options, errors or browser objects. */
  private isStandardRecord({ symbol }: TS.Type, declaration: TS.Node): boolean {
    const { fileName } = declaration.getSourceFile();
    // The main file of the library holds only the platform's types.
    const isOfBrowser = /lib\.(dom|webworker)/.test(fileName) || fileName.endsWith(LIBRARY_NAME);
    if (/Error$/.test(symbol.name) && !isOfBrowser) return true;
    if (this.footprint && isOfBrowser) return true;
    const members = this.checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    return !(symbol.flags & ts.SymbolFlags.Value) && members.length > 0 && !members.some(isMethod);
  }
}

/** A type parameter stands for `number` if it may, and else for what it must be. */
function plainest(bound: Shape): Shape {
  const options = optionsOf(bound);
  if (options.includes(NUMBER)) return options.includes(STRING) ? STRING : NUMBER;
  return bound === UNKNOWN ? NUMBER : bound === ANY_OBJECT ? TABLE : bound;
}
