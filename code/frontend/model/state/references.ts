import type { Sexp } from '../../../../language/print/sexp.js';
import { holdsMutable, isMutable, type Type } from '../types/types.js';
import type { Path } from './path.js';
import type { SymValue } from './value.js';

// The logic has values, where JavaScript has objects that several variables may share. A change
// gives a new value to each variable that surely holds the object, and spoils each that might.

/** Stands for some objects. Two values that have no token in common share no object. */
export interface AliasToken {
  /** It stands for something from outside the function at hand, and so is never renamed. */
  readonly isFixed?: boolean;
  /** Its objects may occur twice, or under another token, whatever a reference says. */
  readonly mayBeShared?: boolean;
}

/** The file's constants, and whatever else the function must not change. */
export const OUTSIDE: AliasToken = { isFixed: true, mayBeShared: true };

/** Two values with the same `Reference` are the same object. */
export interface Reference {
  /** What the object itself may be. */
  readonly own: readonly AliasToken[];
  /** What may be inside it, at any depth. */
  readonly inner: readonly AliasToken[];
  /** Whether no object occurs twice inside it. */
  readonly isTree: boolean;
  /** Whether an object inside it has been changed. */
  readonly isChangedInside?: boolean;
  readonly place?: Containment;
}

/** An index, a key or a property of some whole. */
export interface PartKey {
  /** Two spots of one whole are the same if this is. */
  readonly key: Sexp;
  /** Whether a part may not be there after all. Then it is nowhere in the whole, and `put` knows. */
  readonly isUnsure?: boolean;
  /** The whole with another part in this spot. */
  put(whole: SymValue, part: SymValue, path: Path): SymValue;
}

/** Where an object lies. */
export interface Containment extends PartKey {
  readonly whole: SymValue;
}

/** The objects to which a change in the place is carried, from the inside out. */
export function wholesAround(place: Containment | undefined): SymValue[] {
  return place ? [place.whole, ...wholesAround(place.whole.reference?.place)] : [];
}

export function tokensOf(reference: Reference | undefined): AliasToken[] {
  return reference ? [...reference.own, ...reference.inner] : [];
}

export function overlap(a: readonly AliasToken[], b: readonly AliasToken[]): boolean {
  return a.some((token) => b.includes(token));
}

export function areApart(references: readonly (Reference | undefined)[]): boolean {
  const all = references.map(tokensOf);
  return all.every((tokens, i) => !overlap(tokens, all.slice(0, i).flat()));
}

/** An object of which nothing is known but its tokens. */
export function referenceTo(type: Type, own: AliasToken, inner: AliasToken): Reference | undefined {
  if (!isMutable(type)) return undefined;
  return { own: [own], inner: holdsMutable(type) ? [inner] : [], isTree: true };
}

/** A new object that holds these. */
export function holding(parts: readonly (Reference | undefined)[] = []): Reference {
  const isTree = parts.every((part) => part?.isTree !== false) && areApart(parts);
  return { own: [{}], inner: [...new Set(parts.flatMap(tokensOf))], isTree };
}

/** All that is inside the value, as one part for `holding`. */
export function contentOf({ reference }: SymValue): Reference | undefined {
  return reference && { own: [], inner: reference.inner, isTree: reference.isTree };
}

/** A new object with what is inside this one, or some of it. */
export function copyOf(value: SymValue): Reference {
  return holding([contentOf(value)]);
}

/** Something that is read from inside `whole`. */
export function partOf(whole: SymValue, type: Type, spot?: PartKey): Reference | undefined {
  if (!isMutable(type)) return undefined;
  const { inner, isTree } = whole.reference ?? holding();
  const place = spot && whole.reference && { ...spot, whole };
  return { own: inner, inner: holdsMutable(type) ? inner : [], isTree, place };
}
