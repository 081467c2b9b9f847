import { holdsMutable, isMutable, type Type } from '../types/types.js';
import type { Path } from './path.js';
import type { Value } from './value.js';

// The logic has values, where JavaScript has objects that several variables may share. A change
// gives a new value to each variable that surely holds the object, and spoils each that might.

/** Stands for some objects. Two values that have no token in common share no object. */
export interface Token {
  /** It stands for something from outside the function at hand, and so is never renamed. */
  readonly isFixed?: boolean;
}

/** The file's constants, and whatever else the function must not change. */
export const OUTSIDE: Token = { isFixed: true };

/** Two values with the same `Reference` are the same object. */
export interface Reference {
  /** What the object itself may be. */
  readonly own: readonly Token[];
  /** What may be inside it, at any depth. */
  readonly inner: readonly Token[];
  /** Whether no object occurs twice inside it. */
  readonly isTree: boolean;
  /** Whether an object inside it has been changed. */
  readonly isChangedInside?: boolean;
  readonly place?: Place;
}

/** Where an object was read from. */
export interface Place {
  readonly whole: Value;
  /** The whole with another part in this place. */
  put(whole: Value, part: Value, path: Path): Value;
}

export function tokensOf(reference: Reference | undefined): Token[] {
  return reference ? [...reference.own, ...reference.inner] : [];
}

export function overlap(a: readonly Token[], b: readonly Token[]): boolean {
  return a.some((token) => b.includes(token));
}

export function areApart(references: readonly (Reference | undefined)[]): boolean {
  const all = references.map(tokensOf);
  return all.every((tokens, i) => !overlap(tokens, all.slice(0, i).flat()));
}

/** An object of which nothing is known but its tokens. */
export function referenceTo(type: Type, own: Token, inner: Token): Reference | undefined {
  if (!isMutable(type)) return undefined;
  return { own: [own], inner: holdsMutable(type) ? [inner] : [], isTree: own !== OUTSIDE };
}

/** A new object that holds these. */
export function holding(parts: readonly (Reference | undefined)[] = []): Reference {
  const isTree = parts.every((part) => part?.isTree !== false) && areApart(parts);
  return { own: [{}], inner: [...new Set(parts.flatMap(tokensOf))], isTree };
}

/** All that is inside the value, as one part for `holding` or `including`. */
export function contentOf({ reference }: Value): Reference | undefined {
  return reference && { own: [], inner: reference.inner, isTree: reference.isTree };
}

/** A new object with what is inside this one, or some of it. */
export function copyOf(value: Value): Reference {
  return holding([contentOf(value)]);
}

/** Something that is read from inside `whole`. */
export function partOf(whole: Value, type: Type, put?: Place['put']): Reference | undefined {
  if (!isMutable(type)) return undefined;
  const { inner, isTree } = whole.reference ?? holding();
  const place = put && whole.reference && { whole, put };
  return { own: inner, inner: holdsMutable(type) ? inner : [], isTree, place };
}

/** Changes the object to `next`, which may hold the `added` parts as well. Gives its new value. */
export function change(
  path: Path,
  old: Value,
  next: Pick<Value, 'term' | 'type'>,
  added: readonly (Reference | undefined)[] = [],
): Value {
  const before = old.reference ?? holding();
  if (overlap(added.flatMap(tokensOf), before.own))
    path.refuse('this may put an array or an object inside itself');
  const { inner, isTree } = holding([contentOf(old), ...added]);
  const reference = { ...before, inner, isTree };
  return replace(path, { ...old, reference: before }, { ...path.name(next, 'changed'), reference });
}

/** The same, where `next` has its own reference. `touched` are the objects that have changed. */
export function replace(
  path: Path,
  old: Value,
  next: Value,
  touched = old.reference?.own ?? [],
): Value {
  if (touched.includes(OUTSIDE))
    path.refuse('this may change an array or an object that lives outside the function');
  const updates = new Map<Reference | undefined, Value>();
  const updated = carryUp(path, old, next, updates);
  for (const [cell, { reference, term, type }] of path.slots) {
    if (!reference) continue;
    const fault = 'may share an array or an object that has been changed through another name';
    const spoiled = overlap(tokensOf(reference), touched) ? { term, type, fault } : undefined;
    const value = updates.get(reference) ?? spoiled;
    if (value) path.slots.set(cell, value);
  }
  return updated;
}

function carryUp(
  path: Path,
  old: Value,
  next: Value,
  updates: Map<Reference | undefined, Value>,
): Value {
  const [before, after] = [old.reference as Reference, next.reference as Reference];
  const around = before.place?.whole.reference;
  let place: Place | undefined;
  if (before.place && around?.isTree) {
    const { whole, put } = before.place;
    const added = tokensOf(after).filter((token) => !tokensOf(before).includes(token));
    const isTree = after.isTree && !overlap(added, tokensOf(around));
    const reference = {
      ...around,
      inner: [...new Set([...around.inner, ...added])],
      isTree,
      isChangedInside: true,
    };
    const { term, type } = path.name(put(whole, next, path), 'changed');
    place = { whole: carryUp(path, whole, { term, type, reference }, updates), put };
  }
  const value = { ...next, reference: { ...after, place } };
  updates.set(before, value);
  return value;
}
