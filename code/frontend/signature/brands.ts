// A brand is a property that only the type has, so that the compiler tells two types apart.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { ShapeReader } from './shape-reader.js';

const { TypeFlags: Flags } = ts;

/** Only its name can tell the brand of a record from a field such as `_tag: 'Left'`. */
export function isBrand({ name }: TS.Symbol): boolean {
  return /^[_~$]+(brand|nominal|opaque|phantom)|^_\w*Brand$/i.test(name);
}

/**
 * The part of an intersection that says what its values are, unless they are records: a primitive,
 * a type parameter, a tuple or a class of the standard library.
 */
export function carrierOf(
  { types }: TS.IntersectionType,
  reader: ShapeReader,
): TS.Type | undefined {
  const { project } = reader;
  const isStandard = ({ symbol }: TS.Type): boolean =>
    (symbol?.declarations ?? []).some(
      (one) => ts.isInterfaceDeclaration(one) && project.isLibrary(one),
    );
  const hasFields = types.some(({ flags }) => flags & Flags.Object) && types.some(hasRealField);
  function hasRealField(part: TS.Type): boolean {
    return (part.flags & Flags.Object) !== 0 && !part.getProperties().every(isMarker);
  }
  return (
    types.find(({ flags }) => !(flags & (Flags.Object | Flags.Instantiable))) ??
    types.find(({ flags }) => flags & Flags.StringLike) ??
    types.find((part) => project.checker.isTupleType(part)) ??
    types.find((part) => isStandard(part) && reader.read(part).kind !== 'record') ??
    (hasFields ? undefined : types.find(({ flags }) => flags & Flags.Instantiable))
  );
}

/** The properties that an intersection has beside those of its carrier. */
export function additionsTo(carrier: TS.Type, { types }: TS.IntersectionType): TS.Symbol[] {
  return types.flatMap((part) => (part === carrier ? [] : part.getProperties()));
}

function isMarker(property: TS.Symbol): boolean {
  return isBrand(property) || property.name.startsWith('__');
}
