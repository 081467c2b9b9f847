// The parts of a property, and the forms of them that decide whether it is worth printing.

import { isCallOfSelf } from '../templates/recurrences.js';
import {
  conjunctsOf,
  type Expression,
  hasUseOf,
  isAlike,
  isUseOf,
  partsIn,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';

const ARITHMETIC = [W.plus, W.minus, W.times, W.joined];
const STEPS = [W.minus, W.floorQuotient, W.drop, W.slice];

/** A property without its quantifiers: the conditions on the way to its conclusion, and that. */
export interface GuardedClaim {
  readonly guards: readonly Expression[];
  readonly claim: Expression;
}

export function clauseOf(property: Expression): GuardedClaim {
  if (isUseOf(property, W.every)) return clauseOf(property.args[1]);
  if (!isUseOf(property, W.implies)) return { guards: [], claim: property };
  const { guards, claim } = clauseOf(property.args[1]);
  return { guards: [...conjunctsOf(property.args[0]), ...guards], claim };
}

export function argsOf(term: Expression): readonly Expression[] {
  return term.kind === 'application' ? term.args : [];
}

/** The smaller arguments on which it calls the function. */
export function stepsIn(claim: Expression): Expression[] {
  const args = partsIn(claim).filter(isCallOfSelf).flatMap(argsOf);
  return args.filter((arg) => isUseOf(arg, ...STEPS));
}

/** Arithmetic that only fits a relation to the calls: with a constant, a time, an index, or the term itself. */
export function isInvented(term: Expression): boolean {
  if (!isUseOf(term, ...ARITHMETIC) || term.uses === 0) return false;
  const [a, b] = term.args;
  if (a.uses === Use.index && b.uses === 0) return false;
  return (
    a.uses === 0 ||
    b.uses === 0 ||
    isAlike(a, b) ||
    hasUseOf(term, [W.time]) ||
    b.uses === Use.index ||
    (a.uses === Use.index && isUseOf(term, W.times))
  );
}

/** The constant by which a product scales its other operand. */
export function factorOf(term: Expression): number | undefined {
  const factor = isUseOf(term, W.times) && term.args.find(({ kind }) => kind === 'constant');
  return factor && factor.kind === 'constant' ? Number(factor.value) : undefined;
}

function limitOf(condition: Expression): unknown {
  const limit = condition.kind === 'application' ? condition.args[1] : undefined;
  return limit?.kind === 'constant' ? limit.value : undefined;
}

export function isSign(condition: Expression): boolean {
  return isUseOf(condition, ...BOUNDS) && Number(limitOf(condition)) === 0;
}

export function isEmptiness(condition: Expression): boolean {
  if (!isUseOf(condition, W.equal, W.unequal, ...BOUNDS) || !isUseOf(condition.args[0], W.length))
    return false;
  return limitOf(condition) === (isUseOf(condition, W.atLeast, W.below) ? 1 : 0);
}

/** It leaves a number one value, or a list next to no elements. */
export function isNarrow(condition: Expression): boolean {
  const limit = limitOf(condition);
  if (typeof limit !== 'number' || condition.kind !== 'application') return false;
  const [subject] = condition.args;
  if (subject.uses & Use.index || isUseOf(subject, W.remainder)) return false;
  return (
    isUseOf(condition, W.equal) ||
    (isUseOf(condition, W.atMost, W.below) && isUseOf(subject, W.length))
  );
}

/** That a string has one length, other than 0. */
export function isOneLength(condition: Expression): boolean {
  if (!isUseOf(condition, W.equal) || !isUseOf(condition.args[0], W.length)) return false;
  return condition.args[0].args[0].shape.kind === 'string' && Boolean(limitOf(condition));
}

export function isParity(condition: Expression): boolean {
  return !(condition.uses & Use.index) && hasUseOf(condition, [W.remainder]);
}
