// Reads the types whose values are objects with named fields.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isInPackage } from '../program/sources.js';
import { isBrand } from './brands.js';
import { declarationOf, inheritedBy } from './classes.js';
import { describeInstances, isMethod } from './instances.js';
import { MESSAGE_CLASSES } from './messages.js';
import { plainValueOf } from './plain-values.js';
import type { Field, RecordShape, Shape } from './shape.js';
import type { ShapeReader } from './shape-reader.js';

/** A record is known before its parts are, since they may lead back to it. */
export type RecordUnderway = { -readonly [Key in keyof RecordShape]: RecordShape[Key] };

/** Beyond this, the fields that matter would seldom be the ones that are varied. */
const MOST_VARIED = 16;
const MOST_FIELDS = 40;
const ONLY_NAMED = 'Of a large object, only the fields that the code names are varied.';

/** `remember` is told the shape before its parts are read. */
export function readRecord(
  type: TS.Type,
  reader: ShapeReader,
  remember: (shape: Shape) => void,
): Shape {
  const { project, footprint } = reader;
  const { checker } = project;
  const declaration = declarationOf(type);
  const own =
    declaration && ts.getNameOfDeclaration(declaration)?.getText(declaration.getSourceFile());
  const written = type.aliasSymbol?.name ?? own ?? type.symbol?.name;
  const name = written?.startsWith('__') ? undefined : written;
  const message = MESSAGE_CLASSES.find((one) => one.name === name);
  if (message && declaration && project.isLibrary(declaration)) return message;
  if (!footprint && propertiesOf(type, reader).filter((one) => !isMethod(one)).length > MOST_FIELDS)
    return { kind: 'opaque', name: checker.typeToString(type) };
  const fields: Field[] = [];
  const shape: RecordUnderway = { kind: 'record', name, fields };
  remember(shape);
  if (describeInstances(type, shape, reader)) return shape;

  // The methods of an instance are on its prototype.
  const hasPrototype = shape.maker && declaration && ts.isClassDeclaration(declaration);
  const properties = propertiesOf(type, reader).filter(
    ({ flags }) => !hasPrototype || flags & ts.SymbolFlags.Property,
  );
  const path = declaration?.getSourceFile().fileName ?? '';
  const isForeign = declaration && (project.isLibrary(declaration) || isInPackage(path));
  const isLarge = properties.length > MOST_VARIED || (isForeign && properties.some(isMethod));
  const filler: [string, unknown][] = [];
  for (const property of properties) {
    const { name: key } = property;
    const isOptional = (property.flags & ts.SymbolFlags.Optional) !== 0;
    const isNamed = footprint?.mentions(key) ?? true;
    const typeOfField = () => checker.getTypeOfSymbol(property);
    const field = (isNamed || !isLarge) && reader.read(typeOfField());
    if (field && (isNamed || field.kind !== 'opaque')) {
      fields.push({ name: key, shape: field, isOptional });
      continue;
    }
    shape.isPartial = true;
    if (isLarge) shape.assumption ??= ONLY_NAMED;
    const isSeen = !isOptional && !isForeign && footprint?.isReflective;
    const value = isSeen ? plainValueOf(typeOfField(), reader) : undefined;
    if (value !== undefined) filler.push([key, value]);
  }
  if (filler.length > 0) shape.filler = Object.fromEntries(filler);
  if (hasPrototype) shape.inherited = inheritedBy(type);
  else shape.others = reader.dictionary(type);
  return shape;
}

/** Those that a value is made with. An error's `stack` is its engine's own. */
function propertiesOf(type: TS.Type, { project, footprint }: ShapeReader): TS.Symbol[] {
  const isOfError = ({ name, valueDeclaration }: TS.Symbol) =>
    /^(stack|cause)$/.test(name) && valueDeclaration && project.isLibrary(valueDeclaration);
  return type
    .getProperties()
    .filter((property) => !isBrand(property) || footprint?.mentions(property.name))
    .filter((property) => !/^__[@#]/.test(`${property.escapedName}`) && !isOfError(property));
}
