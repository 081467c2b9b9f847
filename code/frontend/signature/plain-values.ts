import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isBrand } from './brands.js';
import type { Shape } from './shape.js';
import type { ShapeReader } from './shape-reader.js';

const DEEPEST = 2;

const PLAIN: Partial<Record<Shape['kind'], unknown>> = {
  number: 0,
  bigint: 0n,
  boolean: false,
  string: '',
};
const OF_CLASS = new Map<string, unknown>([
  ['Date', new Date(0)],
  ['Map', new Map()],
  ['ReadonlyMap', new Map()],
  ['Set', new Set()],
  ['ReadonlySet', new Set()],
]);

/**
 * The least value of a type, for a field that nothing reads, or `undefined` if it has none that is
 * data. It reads no shape of an object, which could lead through all the types of a project.
 */
export function plainValueOf(type: TS.Type, reader: ShapeReader, depth = 0): unknown {
  const { checker } = reader.project;
  const inner = (part: TS.Type): unknown => plainValueOf(part, reader, depth + 1);
  const parts = type.isUnionOrIntersection() ? type.types : [];
  const isObject = ({ flags }: TS.Type) => flags & ts.TypeFlags.Object;
  const first = type.isUnion()
    ? parts[0]
    : parts.find((p) => !isObject(p) || checker.isTupleType(p));
  if (first) return plainValueOf(first, reader, depth);
  if (!isObject(type) && parts.length === 0) {
    const shape = reader.read(type);
    return shape.kind === 'constant' ? shape.value : PLAIN[shape.kind];
  }
  if (checker.isTupleType(type))
    return checker.getTypeArguments(type as TS.TypeReference).map(inner);
  if (checker.isArrayType(type)) return [];
  if (OF_CLASS.has(type.symbol?.name)) return OF_CLASS.get(type.symbol.name);
  if (depth > DEEPEST || type.getCallSignatures().length > 0 || type.isClass()) return undefined;
  const entries = type
    .getProperties()
    .filter((one) => !(one.flags & ts.SymbolFlags.Optional) && !isBrand(one))
    .map((one) => [one.name, inner(checker.getTypeOfSymbol(one))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
