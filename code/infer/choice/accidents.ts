// Among thousands of guards, some keep out the exceptions to a claim without being the reason for it.

import { type Expression, isAlike, isUseOf, partsIn, Use } from '../vocabulary/expression.js';
import { ownWords } from '../vocabulary/scope.js';
import { CONTENTS, SIZES, W } from '../vocabulary/table.js';
import { argsOf, isInvented, isNarrow, isOneLength, isParity, stepsIn } from './clauses.js';

/** Many terms agree on the few values of a length, so a longer one is only fitted to them. */
const DEAREST_LENGTH = 6;

/** Of a guard on the inputs that the code does not test, and that its author is unlikely to assume. */
export function isAccidentOf(guard: Expression, claim: Expression): boolean {
  const [subject = claim, other = claim] = argsOf(claim);
  const isEquation = isUseOf(claim, W.equal, W.iff);
  const isPinned = isOneLength(guard) || (isNarrow(guard) && other.uses !== 0);
  if (isPinned && subject.kind !== 'name') return true;
  if (isCoincidence(guard) || (isParity(guard) && !isEquation)) return true;
  const test = isUseOf(guard, W.not) ? guard.args[0] : guard;
  if (isUseOf(test, W.unique, W.sorted) && isUseOf(test.args[0], ...CONTENTS))
    return !speaksOf(claim, test.args[0]);
  if (claim.uses & Use.self) return stepsIn(claim).length === 0;
  const isShifted = !isEquation && isUseOf(other, W.plus, W.minus);
  if (isUseOf(subject, W.length) && (isShifted || other.cost > DEAREST_LENGTH)) return true;
  // An input is no reason for how an output is written, or for which of its elements are alike.
  if (isUseOf(claim, W.subset, W.matches) && (subject.uses === 0 || other.uses === 0)) return true;
  if (
    guard.uses & Use.input &&
    guard.uses & Use.index &&
    !(claim.uses & Use.input) &&
    other.uses !== 0
  )
    return true;
  return isUseOf(subject, W.only);
}

/** Of a guard that the code does not test, however natural it is in itself. */
export function isAsideFrom(guard: Expression, claim: Expression): boolean {
  // A length is said more plainly without a list that is cut only to be measured.
  const isCut = (part: Expression) =>
    isUseOf(part, W.length) && isUseOf(part.args[0], W.drop, W.take, W.slice);
  if (partsIn(claim).some(isCut)) return true;
  if (guard.kind !== 'application') return false;
  const [subject] = guard.args;
  if (!subject || !ownWords(subject.shape).tests.includes(guard.word)) return false;
  // What holds of the elements of one type is a part of a fact about all of them.
  const isOfElements =
    subject.uses & Use.element || (subject.uses & Use.output && claim.uses & Use.element);
  if (isOfElements) return /typeof|isArray/.test(guard.word.text);
  // One field of an output tells which branch was taken only as far as the calls show.
  return subject.uses === Use.output && !speaksOf(claim, subject) && isFitted(claim);
}

/** That two parts of the inputs happen to be equal. */
function isCoincidence(guard: Expression): boolean {
  const isPart = (one: Expression) =>
    one.uses === Use.input && one.kind !== 'name' && !isUseOf(one, ...SIZES);
  return isUseOf(guard, W.equal) && guard.args.every(isPart);
}

function speaksOf(claim: Expression, term: Expression): boolean {
  return partsIn(claim).some((part) => isAlike(part, term));
}

function isFitted(claim: Expression): boolean {
  return partsIn(claim).some(isInvented);
}
