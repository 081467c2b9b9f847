import type TS from 'typescript';
import { ts } from '../compiler.js';

/** A property, `RESULT`, or `ANY`. */
export type Key = string | undefined;

const DEEPEST = 3;

export const ANY = undefined;
/** Leads from a function to what it returns. */
export const RESULT = '()';

/** How a value leads to what is watched. */
export interface AccessPath {
  readonly keys: readonly Key[];
  /**
   * What is watched at the end of the keys: only the `property` itself, a `flat` object that holds
   * no other, or a `deep` one with all that it holds.
   */
  readonly end: 'property' | 'flat' | 'deep';
}

/** For a value that holds what is watched in some unknown place. */
export const ANYWHERE: AccessPath = { keys: [], end: 'deep' };

export function mayBeSame(a: Key, b: Key): boolean {
  return a === ANY || b === ANY || a === b;
}

/** The path from a part of the value, if that part may lead there. */
export function inside(path: AccessPath, key: Key): AccessPath | undefined {
  const { keys, end } = path;
  if (keys.length === 0) return end === 'deep' ? path : undefined;
  const isLast = end === 'property' && keys.length === 1;
  return mayBeSame(keys[0], key) && !isLast ? { keys: keys.slice(1), end } : undefined;
}

/** The path from an object that has the value under this key. */
export function under(key: Key, path: AccessPath | undefined): AccessPath | undefined {
  return path && { ...path, keys: [key, ...path.keys] };
}

/** The path from a shallow copy of the value. */
export function copied(path: AccessPath): AccessPath | undefined {
  return under(ANY, inside(path, ANY));
}

export function isPrimitive(type: TS.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, Undefined, Null } = ts.TypeFlags;
  const flags = StringLike | NumberLike | BigIntLike | BooleanLike | Undefined | Null;
  return type.isUnion() ? type.types.every(isPrimitive) : (type.flags & flags) !== 0;
}

/** The paths from an object to itself, and to the objects that lie up to so deep in it. */
export function pathsWithin(depth: number): AccessPath[] {
  if (depth > DEEPEST) return [ANYWHERE];
  return Array.from({ length: depth + 1 }, (_, n) => ({
    keys: Array<Key>(n).fill(ANY),
    end: 'flat',
  }));
}

/** How deep objects lie in one of this type, if the type is right. */
export function depthOfType(type: TS.Type, checker: TS.TypeChecker): number {
  const name = type.symbol?.name ?? '';
  const isCollection = checker.isTupleType(type) || /^(Readonly)?(Array|Set|Map)$/.test(name);
  const parts = isCollection
    ? checker.getTypeArguments(type as TS.TypeReference)
    : [
        ...type.getProperties().map((property) => checker.getTypeOfSymbol(property)),
        ...checker.getIndexInfosOfType(type).map((index) => index.type),
      ];
  // Only a literal's own type lists all its properties.
  const isExact =
    isCollection || (type as TS.ObjectType).objectFlags & ts.ObjectFlags.ObjectLiteral;
  const isFlat = name === 'RegExp' || (isExact && parts.length > 0 && parts.every(isPrimitive));
  return isFlat ? 0 : Infinity;
}
