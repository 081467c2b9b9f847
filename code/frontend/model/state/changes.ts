import type { Sexp } from '../../../../language/print/sexp.js';
import { isSame } from '../logic/terms.js';
import { mayHold } from '../types/types.js';
import { assumeSizes } from '../values/limits.js';
import { inFull } from '../values/lists.js';
import type { Path } from './path.js';
import {
  type AliasToken,
  type Containment,
  contentOf,
  holding,
  OUTSIDE,
  overlap,
  type PartKey,
  type Reference,
  tokensOf,
} from './references.js';
import type { SymValue } from './value.js';

type Updates = Map<Reference | undefined, SymValue>;

const SPOILED = 'may share an array or an object that has been changed through another name';

/** Changes the object to `next`, which may hold the `added` parts as well. Gives its new value. */
export function change(
  path: Path,
  old: SymValue,
  next: SymValue,
  added: readonly (Reference | undefined)[] = [],
): SymValue {
  const before = old.reference ?? holding();
  if (overlap(added.flatMap(tokensOf), before.own))
    path.refuse('this may put an array or an object inside itself');
  if ('element' in next.type) assumeSizes([next], path);
  const { inner, isTree } = holding([contentOf(old), ...added]);
  const { term, type, size } = path.name(
    { term: next.term, type: next.type, size: next.size },
    'changed',
  );
  return replace(
    path,
    { ...old, reference: before },
    { term, type, size, reference: { ...before, inner, isTree } },
  );
}

/** Changes the object to `next`, which has the part in one spot and is otherwise the same. */
export function changeAt(
  path: Path,
  old: SymValue,
  next: SymValue,
  part: SymValue,
  spot: PartKey,
): SymValue {
  const { reference: own } = part;
  const isThere =
    own?.place?.whole.reference === old.reference && own?.place && isSame(own.place.key, spot.key);
  // What is put back in its own place does not occur once more.
  const inner = tokensOf(own).filter((token) => !isThere || !old.reference?.inner.includes(token));
  const whole = change(path, old, next, own && [{ own: [], inner, isTree: own.isTree }]);
  const isNew = own && !own.place && !own.own.some(({ isFixed }) => isFixed);
  const updates: Updates = new Map();
  for (const [cell, value] of path.slots) {
    const { reference } = value;
    const { place } = reference ?? {};
    const isSibling = isBeside(place, { ...spot, whole: old });
    const now = isSibling ? place : reference === own && (isNew || isThere) && spot;
    if (!reference || !now) continue;
    const moved = updates.get(reference)?.reference ?? { ...reference, place: { ...now, whole } };
    updates.set(reference, { ...value, reference: moved });
    path.slots.set(cell, { ...value, reference: moved });
  }
  return whole;
}

export function fieldKey(name: string): Sexp {
  return ['field', JSON.stringify(name)];
}

/** Whether they are two fields of one object. A part that may not be in its place could be the other. */
function isBeside(place: Containment | undefined, { whole, key }: Containment): boolean {
  if (!place || place.isUnsure || place.whole.reference !== whole.reference) return false;
  return place.key[0] === 'field' && key[0] === 'field' && place.key[1] !== key[1];
}

/** The new place of a part that lies beside a change. It was carried up only through trees. */
function placeBeside(
  place: Containment | undefined,
  before: SymValue,
  after: SymValue,
): Containment | undefined {
  const [from, to] = [before.reference?.place, after.reference?.place];
  if (!place || !from || !to || from.isUnsure) return undefined;
  if (isBeside(place, from)) return { ...place, whole: to.whole };
  return placeBeside(place, from.whole, to.whole);
}

/** Gives an object a value with its own reference. `touched` are the objects that have changed. */
export function replace(
  path: Path,
  old: SymValue,
  next: SymValue,
  touched = old.reference?.own ?? [],
): SymValue {
  if (touched.includes(OUTSIDE)) refuseOutside(path);
  for (const token of touched) path.unit.changed.add(token);
  const updates: Updates = new Map();
  const updated = carryUp(path, old, next, updates);
  for (const [cell, held] of path.slots) {
    const { reference, term, type } = held;
    if (!reference) continue;
    const place = !updates.has(reference) && placeBeside(reference.place, old, updated);
    if (place) updates.set(reference, { ...held, reference: { ...reference, place } });
    const spoiled = overlap(tokensOf(reference), touched)
      ? { term, type, fault: SPOILED }
      : undefined;
    const value = updates.get(reference) ?? spoiled;
    if (value) path.slots.set(cell, value);
  }
  return updated;
}

export function refuseOutside(path: Path): never {
  return path.refuse('this may change an array or an object that lives outside the function');
}

function carryUp(path: Path, old: SymValue, next: SymValue, updates: Updates): SymValue {
  const [before, after] = [old.reference as Reference, next.reference as Reference];
  const around = before.place?.whole.reference;
  let place: Containment | undefined;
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
    const { term, type } = path.name(put(whole, inFull(next, path), path), 'changed');
    place = { ...before.place, whole: carryUp(path, whole, { term, type, reference }, updates) };
  }
  const value = { ...next, reference: { ...after, place } };
  updates.set(before, value);
  return value;
}

/** Going through an iterator uses it up, so nothing that may be it or hold it can be read again. */
export function exhaust({ reference }: SymValue, path: Path): void {
  const own = reference?.own ?? [];
  if (own.includes(OUTSIDE))
    path.refuse('this may use up an iterator that lives outside the function');
  for (const token of own) if (token.mayBeShared) path.unit.changed.add(token);
  const isArgument = (tokens: readonly AliasToken[]) => tokens.some(({ isFixed }) => isFixed);
  for (const [cell, { term, type, reference: other }] of path.slots) {
    if (!other || !mayHold(type, 'iterable')) continue;
    const isUsedUp = other === reference || overlap(tokensOf(other), own);
    // A driver leaves out the members that only read, and any of those may go through it.
    if (isUsedUp && type.kind !== 'iterable' && path.unit.driver)
      path.refuse('an iterator that an object holds may have been used up');
    if (isUsedUp) path.slots.set(cell, { term, type, fault: 'may have been gone through already' });
    else if (isArgument(own) && isArgument(tokensOf(other))) path.unit.assumptions.add('apart');
  }
}
