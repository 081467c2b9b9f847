// Calls seldom meet an intricate guard in every way that it allows, so a false property can
// survive them all behind one. Such a property is printed only with a proof.

import { isSubjectShape } from '../../frontend/signature/shape.js';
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

const LOOSE_WORDS = [W.implies, W.every, W.some, W.divides, W.subset, W.subsequence];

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
 * Whether it is too loose to be said of a method. Few objects are tried for one, and the rare ones
 * that refute such a line take longest to find. Its class's laws say more, on many more objects.
 */
export function isLoose(property: Expression): boolean {
  const [guard, fact] = isUseOf(property, W.implies) ? property.args : [undefined, property];
  const isEquation = isUseOf(fact, W.equal, W.near);
  if (
    hasUseOf(fact, LOOSE_WORDS) ||
    (partsIn(property).some(isPrinting) && !(isEquation && !guard))
  )
    return true;
  if (partsIn(property).some(comparesObjects)) return true;
  if (!guard) return false;
  const isPlain = !(guard.uses & Use.output) && !hasUseOf(guard, [W.and, W.or, ...LOOSE_WORDS]);
  return !isPlain || (!isEquation && partsIn(fact).length > 3);
}

/** In JavaScript this reads every observer of both, of which one may throw or lead in a circle. */
function comparesObjects(part: Expression): boolean {
  return isUseOf(part, W.equal, W.unequal) && part.args.some(({ shape }) => isSubjectShape(shape));
}

function isPrinting(part: Expression): boolean {
  return part.kind === 'application' && part.word.text.includes('toString()');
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
