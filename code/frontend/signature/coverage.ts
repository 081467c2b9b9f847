// Tests may draw from any subset of a type. A proof has to hold of all of it, or of a part that an
// assumption names. So a shape is trusted only for the kinds of type that are listed here.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { hasModifier } from '../program/syntax.js';
import { additionsTo, carrierOf, isBrand } from './brands.js';
import { enumOf } from './enums.js';
import { documentedFields } from './loose-parameters.js';
import {
  type Field,
  NUMBER,
  optionsOf,
  partsOf,
  type RecordShape,
  type Shape,
  STRING,
  showShape,
  UNKNOWN,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import { isWholeTuple } from './standard.js';
import { constraintOf } from './type-parameters.js';

const { TypeFlags: Flags } = ts;

/** Their shapes have every value of theirs, and maybe more. */
const PRIMITIVE =
  Flags.BooleanLike |
  Flags.NumberLike |
  Flags.StringLike |
  Flags.BigIntLike |
  Flags.VoidLike |
  Flags.Null;
/** `Number`, `String` and `Boolean` are not here, since they hold objects too. */
const STANDARD =
  /^((Readonly)?(Array|Set|Map)|ArrayLike|Iterable(Iterator)?|Generator|Promise(Like)?|Function)$/;
/** A generic type can mention ever larger instances of itself. */
const DEEPEST = 16;

const NUMBER_KEYS = 'An object with number keys is no array, and its keys are whole numbers.';

/** Compares types with the shapes that they were read as. */
export class Coverage {
  /** Sentences that name values which neither tests nor proofs have. */
  readonly assumptions = new Set<string>();
  /** The types that have more values than their shapes, in the order in which they were met. */
  readonly narrowed: TS.Type[] = [];
  /** Whether a numeric enum was read as its members. */
  hasEnum = false;
  private readonly seen = new Set<TS.Type>();
  private readonly checker: TS.TypeChecker;

  constructor(private readonly reader: ShapeReader) {
    this.checker = reader.project.checker;
  }

  addParameter(symbol: TS.Symbol): void {
    const { checker } = this;
    const node = symbol.valueDeclaration;
    const add = (written: TS.TypeNode): Shape => {
      this.add(checker.getTypeFromTypeNode(written));
      return UNKNOWN;
    };
    if (node && ts.isParameter(node) && !node.type && documentedFields(node, add)) return;
    const type = checker.getTypeOfSymbol(symbol);
    // The parameter may be read more loosely than its type, as `options = {}` is.
    const isLoose = node && ts.isParameter(node) && !node.type;
    if (!isLoose || this.reader.parameter(symbol) === this.reader.read(type)) this.add(type);
  }

  add(type: TS.Type, depth = 0): void {
    if (this.seen.has(type)) return;
    this.seen.add(type);
    const parts = depth < DEEPEST ? this.partsOf(type, this.reader.read(type)) : undefined;
    if (!parts) this.narrowed.push(type);
    for (const part of parts ?? []) this.add(part, depth + 1);
  }

  /** The types that have to be covered for this one to be, or `undefined` if it is not. */
  private partsOf(type: TS.Type, shape: Shape): readonly TS.Type[] | undefined {
    const { checker, reader } = this;
    const { flags } = type;
    // The first is guessed, and an assumption says as what. The second is never translated.
    if (shape.kind === 'unknown' || shape.kind === 'opaque') return [];
    if (shape.kind === 'record' && shape.isPartial) return undefined;
    if (type.isUnion()) {
      const lost = type.types.filter((option) => reader.read(option).kind === 'opaque');
      for (const option of lost)
        this.assumptions.add(`Values of type ${checker.typeToString(option)} are left out.`);
      if (lost.length > 0) this.narrowed.push(type);
      // `{ a: 1, b: 2 }` is an `{ a: 1 } | { b: 2 }`, and each of its properties is declared.
      const records = optionsOf(shape).filter((option) => option.kind === 'record');
      if (records.some((one, i) => records.slice(0, i).some((other) => !areDisjoint(one, other))))
        this.assumptions.add('An object has the properties of only one option of its union.');
      // A set of flags is read as `number`, and not as its members.
      return type.types.filter((option) => !enumOf(option) || !optionsOf(shape).includes(NUMBER));
    }
    // TypeScript accepts any `number` for a numeric enum, and for each of its members.
    const name = shape.kind === 'constant' && enumOf(type)?.name.text;
    if (name) this.assumptions.add(`A value of the enum ${name} is one of its members.`);
    this.hasEnum ||= Boolean(name);
    // A solver's counterexample would seldom be of the template's form.
    if (shape.kind === 'string' && shape.pieces) return undefined;
    // TypeScript accepts a function with any result for one that is to return `void`.
    if (flags & Flags.Void) this.assumptions.add('A value of type `void` is `undefined`.');
    if (flags & PRIMITIVE) return [];
    if (flags & Flags.TypeParameter) {
      if (reader.circular.has(type)) return undefined;
      if (reader.standIns.get(type.symbol?.name) !== showShape(shape)) return undefined;
      const constraint = constraintOf(type, checker);
      return constraint && reader.read(constraint) === shape ? [constraint] : [];
    }
    if (flags & Flags.Index) {
      const owner = (type as TS.IndexType).type;
      return this.hasOnlyFieldKeys(owner) ? [owner] : undefined;
    }
    if (flags & Flags.IndexedAccess) return [(type as TS.IndexedAccessType).objectType];
    if (flags & Flags.NonPrimitive) return [];
    if (type.isIntersection()) return this.partsOfIntersection(type, shape);
    return flags & Flags.Object ? this.partsOfObject(type, shape) : undefined;
  }

  private partsOfIntersection(type: TS.IntersectionType, shape: Shape) {
    const { checker, reader } = this;
    const carrier = carrierOf(type, reader);
    if (!carrier) {
      const isKnown = type.types.every(({ flags }) => flags & Flags.Object);
      return isKnown ? this.partsOfObject(type, shape) : undefined;
    }
    if (carrier.flags & PRIMITIVE) {
      // `Object.assign('a', { brand })` has such a type, and is an object.
      this.assumptions.add(`A value of type ${checker.typeToString(type)} is a primitive.`);
      return [carrier];
    }
    const added = additionsTo(carrier, type);
    const { footprint } = reader;
    const isSeen = ({ name }: TS.Symbol) =>
      !footprint || footprint.mentions(name) || footprint.isReflective;
    this.assumeAbsent(added.filter(isSeen), type);
    // A tuple with a brand is one of its tuple's values. Any other part may rule some of those out.
    const addsNothing = (part: TS.Type) =>
      part === carrier ||
      reader.read(part) === UNKNOWN ||
      (carrier.flags & Flags.Object && checker.getIndexInfosOfType(part).length === 0);
    const isBranded = added.every(({ name }) => !/^\d/.test(name) && !carrier.getProperty(name));
    return isBranded && type.types.every(addsNothing) ? [carrier] : undefined;
  }

  /** Values are made without these properties, which the type has. */
  private assumeAbsent(properties: readonly TS.Symbol[], type: TS.Type): void {
    for (const { name } of properties) {
      if (!name.startsWith('__@'))
        this.assumptions.add(
          `A value of type ${this.checker.typeToString(type)} has no \`${name}\` when the code runs.`,
        );
    }
  }

  /** False if `keyof` gives a number, or the name of a method. */
  private hasOnlyFieldKeys(owner: TS.Type): boolean {
    const shape = this.reader.read(owner);
    const bound = this.checker.getBaseConstraintOfType(owner) ?? owner;
    if (shape.kind !== 'record')
      return this.checker.getIndexInfosOfType(bound).every(({ declaration }) => !declaration);
    return bound
      .getProperties()
      .every(({ name }) => !/^\d/.test(name) && shape.fields.some((field) => field.name === name));
  }

  private partsOfObject(type: TS.Type, shape: Shape): readonly TS.Type[] | undefined {
    const { checker } = this;
    const args = () => checker.getTypeArguments(type as TS.TypeReference);
    if (checker.isTupleType(type)) {
      const { target } = type as TS.TupleTypeReference;
      const items = args().slice(0, target.elementFlags.length);
      // If it lists the parameters, a call may leave out those of type `void`.
      if (isWholeTuple(target, shape) && !items.some(admitsVoid)) return items;
      this.assumptions.add(`Only some lengths of ${checker.typeToString(type)} are tried.`);
      return undefined;
    }
    if (this.isStandard(type.symbol) && !(type.symbol.flags & ts.SymbolFlags.TypeLiteral)) {
      if (shape.kind !== 'builtin' && !STANDARD.test(type.symbol.name)) return undefined;
      return args().slice(0, shape.kind === 'function' ? 0 : partsOf(shape).length);
    }
    if (type.getConstructSignatures().length > 0) return undefined;
    if (shape.kind === 'function') return this.partsOfCallback(type);
    if (primitivesOf(type, checker).length > 0) return undefined;
    if (checker.isTypeAssignableTo(checker.getESSymbolType(), type)) return undefined;
    const indexes = checker.getIndexInfosOfType(type);
    const properties = type.getProperties();
    const isMade = ({ name }: TS.Symbol): boolean =>
      shape.kind === 'record' && shape.fields.some((field) => field.name === name);
    // Even if the code never names it, a callback and `=` see each field of a record.
    this.assumeAbsent(
      properties.filter((one) => isBrand(one) && !isMade(one)),
      type,
    );
    if (shape.kind === 'dictionary') {
      if (shape.key.kind === 'number') this.assumptions.add(NUMBER_KEYS);
      else if (shape.key !== STRING) return undefined;
      if (indexes.length > 0) return indexes.length === 1 ? [indexes[0].type] : undefined;
      if (shape.value === UNKNOWN) return [];
      return this.isStandard(type.aliasSymbol) ? type.aliasTypeArguments?.slice(1) : undefined;
    }
    // What extends `Array` or `Error` is more than its fields.
    if (shape.kind !== 'record' || indexes.length > 0 || properties.some(this.isStandard))
      return undefined;
    if (properties.some(mayBeUnset) || mayBeArray(shape) || hasGenericKeys(type)) return undefined;
    // No field stands for `Symbol.iterator` and its like, which the language itself calls.
    if (properties.some(({ name }) => (/^__@(\w+)/.exec(name)?.[1] ?? '') in Symbol))
      return undefined;
    return properties.filter(isMade).map((property) => checker.getTypeOfSymbol(property));
  }

  /** Its parameters do not count: a call on other values than their shapes have is not modelled. */
  private partsOfCallback(type: TS.Type): readonly TS.Type[] | undefined {
    const [signature, other] = type.getCallSignatures();
    if (other || signature.typeParameters) return undefined;
    const result = signature.getReturnType();
    if (!(result.flags & Flags.Void)) return [result];
    this.assumptions.add('A callback whose type says `void` returns nothing.');
    return [];
  }

  private readonly isStandard = (symbol: TS.Symbol | undefined): boolean => {
    const [declaration] = symbol?.declarations ?? [];
    return declaration !== undefined && this.reader.project.isLibrary(declaration);
  };
}

/** As `Record<K | 'a', number>` has, of whose properties the checker lists only `a`. */
function hasGenericKeys(type: TS.Type): boolean {
  if (type.isIntersection()) return type.types.some(hasGenericKeys);
  const { constraintType: keys } = type as { constraintType?: TS.Type };
  const isGeneric = (key: TS.Type): boolean =>
    key.isUnionOrIntersection()
      ? key.types.some(isGeneric)
      : (key.flags & Flags.Instantiable) !== 0;
  return keys !== undefined && isGeneric(keys);
}

/** As a field `x!: number` is, whatever its type says. */
function mayBeUnset({ valueDeclaration: field }: TS.Symbol): boolean {
  if (!field || !ts.isPropertyDeclaration(field)) return false;
  return field.exclamationToken !== undefined || hasModifier(field, ts.ModifierFlags.Ambient);
}

/** Whether a list has all that the record requires, and something that it declares. */
function mayBeArray({ fields }: RecordShape): boolean {
  const isOfList = ({ name, shape }: Field): boolean =>
    /^(\d+|length)$/.test(name) ||
    (name in [] &&
      optionsOf(shape).some(({ kind }) => /^(function|unknown|dictionary)$/.test(kind)));
  return fields.some(isOfList) && fields.every((field) => field.isOptional || isOfList(field));
}

function admitsVoid(type: TS.Type): boolean {
  return type.isUnion() ? type.types.some(admitsVoid) : (type.flags & Flags.Void) !== 0;
}

/** Whether they have a field of constants, with no constant in both. */
function areDisjoint(a: RecordShape, b: RecordShape): boolean {
  const differ = (x: Shape, y: Shape) =>
    x.kind === 'constant' && y.kind === 'constant' && x.value !== y.value;
  return a.fields.some(({ name, shape }) => {
    const other = b.fields.find((field) => field.name === name)?.shape;
    return other && optionsOf(shape).every((x) => optionsOf(other).every((y) => differ(x, y)));
  });
}

/** Those that TypeScript accepts for an object type, as it does a string for `{ length: number }`. */
export function primitivesOf(type: TS.Type, checker: TS.TypeChecker): TS.Type[] {
  return [
    checker.getStringType(),
    checker.getNumberType(),
    checker.getBigIntType(),
    checker.getBooleanType(),
  ].filter((primitive) => checker.isTypeAssignableTo(primitive, type));
}
