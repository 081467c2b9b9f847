// Calls seldom meet an intricate guard in every way that it allows, so a false property can
// survive them all behind one. Such a property is printed only with a proof.

import { isCallOfSelf } from '../templates/recurrences.js';
import {
  conjunctsOf,
  type Expression,
  freeNames,
  hasUseOf,
  isUseOf,
  partsIn,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';

/** `isNatural` knows the conditions that the code tests, or that its author is likely to assume. */
export function mayOverfit(
  property: Expression,
  isNatural: (condition: Expression) => boolean,
): boolean {
  return partsIn(property).some((part) => {
    if (!isUseOf(part, W.implies)) return false;
    const [guard, fact] = part.args;
    const all = conjunctsOf(guard);
    const invented = all.filter((one) => one.uses & Use.input && !isNatural(one));
    if (all.length > 1 && all.some(isOfEveryElement)) return isStrained(all, invented);
    if (all.length > 1 && guard.uses & Use.index) return invented.some(isAboutContents);
    return invented.some((one) => isBesideThePoint(one, fact));
  });
}

/**
 * Whether a guard leads to less than an equation or a plain truth, or is long. Few objects are tried
 * for a method, and the rare ones that refute such a line take longest to find.
 */
export function isLooselyGuarded(property: Expression): boolean {
  return partsIn(property).some((part) => {
    if (!isUseOf(part, W.implies)) return false;
    const [guard, fact] = part.args;
    const most = isUseOf(fact, W.equal, W.near) ? 2 : Number(partsIn(fact).length <= 3);
    return part !== property || conjunctsOf(guard).length > most || isOfEveryElement(guard);
  });
}

export function isOfEveryElement(condition: Expression): boolean {
  return hasUseOf(condition, [W.every, W.some, W.unique, W.sorted]);
}

/** What is sought in a sorted list is the one usual case that joins such a condition to another. */
function isStrained(all: readonly Expression[], invented: readonly Expression[]): boolean {
  const isSearch = all.some((one) => isUseOf(one, W.member));
  return (
    invented.some((one) => hasUseOf(one, [W.every, W.some])) ||
    (!isSearch && (invented.length > 1 || all.length > 3))
  );
}

function isAboutContents(condition: Expression): boolean {
  return hasUseOf(condition, [W.at, W.member, W.absent]);
}

/** A recurrence ends where its arguments run out, so its guard has no need to compare the others. */
function isBesideThePoint(condition: Expression, fact: Expression): boolean {
  const calls = partsIn(fact).filter(isCallOfSelf);
  const steps = calls
    .flatMap((call) => (call.kind === 'application' ? call.args : []))
    .filter(({ kind }) => kind === 'application');
  const moving = new Set(steps.flatMap((step) => [...freeNames(step)]));
  const names = [...freeNames(condition)];
  return steps.length > 0 && names.length > 1 && names.some((name) => !moving.has(name));
}
