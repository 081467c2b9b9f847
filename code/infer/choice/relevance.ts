// Among thousands of true candidates, most are true by accident, or too weak to be worth reading.
// They are told from laws by the code's own operations, and by how the calls bear them out.

import { members } from '../../../search/bits.js';
import type { Hints } from '../hints.js';
import type { CodeTraits } from '../oracle.js';
import type { FactContext } from '../search/context.js';
import { isCallOfSelf } from '../templates/recurrences.js';
import {
  conjunctsOf,
  type Expression,
  hasUseOf,
  isAlike,
  isUseOf,
  negation,
  partsIn,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';
import type { Word } from '../vocabulary/word.js';
import { CaseRows } from './support.js';

/**
 * `weak`: it allows most wrong outputs, so it has to reject many that the other lines allow.
 * `incidental`: many functions have it without meaning to, so it has to catch a mutant that they miss.
 */
export type Relevance = 'strong' | 'weak' | 'incidental' | 'noise';

const ARITHMETIC = [W.plus, W.minus, W.times, W.joined];
const STEPS = [W.minus, W.floorQuotient, W.drop, W.slice];
const DENIALS = [W.unequal, W.absent];
/** The methods without which no result is a fixed point of these words on purpose. */
const METHODS = new Map<Word, readonly string[]>([
  [W.lower, ['toLowerCase', 'toLocaleLowerCase']],
  [W.upper, ['toUpperCase', 'toLocaleUpperCase']],
  [W.trim, ['trim', 'trimStart', 'trimEnd']],
]);

/** A property without its quantifiers: the conditions on the way to its conclusion, and that. */
interface Clause {
  readonly guards: readonly Expression[];
  readonly claim: Expression;
}

function clauseOf(property: Expression): Clause {
  if (isUseOf(property, W.every)) return clauseOf(property.args[1]);
  if (!isUseOf(property, W.implies)) return { guards: [], claim: property };
  const { guards, claim } = clauseOf(property.args[1]);
  return { guards: [...conjunctsOf(property.args[0]), ...guards], claim };
}

export class RelevanceJudge {
  private readonly parts = new Map<FactContext | undefined, Expression[]>();

  constructor(
    private readonly hints: Hints,
    /** The conditions that an author is likely to assume. */
    private readonly usual: readonly Expression[],
    /** Absent if there is no source to go by. */
    private readonly traits?: CodeTraits,
  ) {}

  /** By the form alone, which is quick. */
  of(property: Expression, context: FactContext): Relevance {
    if (!this.traits) return 'strong';
    const { guards, claim } = clauseOf(property);
    const own = this.isOwn(claim, context) ? 'strong' : this.ofClaim(claim, guards, context);
    const invented = guards.filter((one) => !this.isNatural(one, context));
    const narrow = invented.filter(isNarrow);
    if (own === 'noise' || narrow.length === 0) return own;
    // What happens at one value or one length is worth knowing only if it is all that happens there.
    const isWhole = isUseOf(claim, W.equal, W.not) || claim.kind === 'name';
    const isPlain = invented.length === 1 && !context.quantifier && !(claim.uses & Use.self);
    return own === 'strong' && isWhole && isPlain ? 'incidental' : 'noise';
  }

  /** Whether the calls bear it out as a law would be. */
  isSupported(property: Expression, context: FactContext): boolean {
    if (!this.traits) return true;
    const { guards, claim } = clauseOf(property);
    const rows = new CaseRows(context.table, guards, claim);
    const isOwnCase = guards.length > 0 && guards.every((one) => this.isOwn(one, context));
    if (guards.some((one) => !this.isNatural(one, context) && !rows.isSharp(one))) return false;
    if (this.isOwn(claim, context)) return true;
    if (isUseOf(claim, ...BOUNDS) && !(claim.uses & Use.self) && !rows.isTight()) return false;
    if (isOwnCase) return true;
    if (isUseOf(claim, W.equal) && claim.args[1].uses !== 0 && !rows.varies(claim.args[1]))
      return false;
    // Of inputs that the author had not in mind, only the whole outcome is of interest.
    const [subject = claim] = isUseOf(claim, W.equal, W.not) ? claim.args : [];
    const isOutcome = subject.kind === 'name';
    const isOdd = (one: Expression) =>
      isUseOf(one, ...BOUNDS, W.some) &&
      !(one.uses & Use.output) &&
      !this.isOwn(one, context) &&
      !isEmptiness(one);
    return (
      isOutcome ||
      !guards.some(isOdd) ||
      members(rows.inside).some((row) => context.isUsual(context.table.rows[row]))
    );
  }

  /** Whether a branch that no call has reached is likely to refute it. */
  isAtRisk(property: Expression): boolean {
    const { reach = 'full' } = this.traits ?? {};
    const { guards, claim } = clauseOf(property);
    if (reach === 'full' || (guards.length > 0 && guards.every((one) => this.isOwn(one))))
      return false;
    const [, other] = claim.kind === 'application' ? claim.args : [];
    if (reach === 'sparse') return !(other?.kind === 'application' && this.isOwn(other));
    const isObserved = isUseOf(claim, W.equal, W.subset, ...DENIALS, ...BOUNDS) && !isSign(claim);
    return isObserved && !(claim.uses & (Use.input | Use.self | Use.index));
  }

  private ofClaim(
    claim: Expression,
    guards: readonly Expression[],
    context: FactContext,
  ): Relevance {
    if (claim.kind !== 'application') return 'strong';
    if (claim.uses & Use.self) return this.ofRecurrence({ guards, claim });
    const [subject, other] = claim.args;
    if (isUseOf(claim, W.iff)) return this.ofEquivalence(subject, other, context);
    if (isUseOf(claim, W.equal, W.near)) {
      const methods = other.kind === 'application' && METHODS.get(other.word);
      if (!methods || !isAlike(other.args[0], subject)) return 'strong';
      return this.mentions(methods) ? 'weak' : 'noise';
    }
    const isFitted = partsIn(claim).some((part) => isInvented(part) && !this.isOwn(part, context));
    if (isFitted || isUseOf(claim, W.isAscii)) return 'noise';
    if (isUseOf(claim, ...BOUNDS)) return ofBound({ guards, claim }, subject, other);
    if (isUseOf(claim, ...DENIALS)) {
      const isOfWhole = isUseOf(claim, W.unequal) && other.uses === Use.input && guards.length > 0;
      return isOfWhole || claim.args.some(this.isForeign) ? 'noise' : 'incidental';
    }
    if (isUseOf(claim, W.unique)) return this.mentions(['Set']) ? 'strong' : 'incidental';
    const isOrder = isUseOf(claim, W.sorted, W.descending);
    return isOrder && guards.length > 0 && !this.mentions(['sort', 'toSorted'])
      ? 'noise'
      : 'strong';
  }

  /** Such as `result = 0 ⇔ n = 0`, which is weak unless the code makes that case apart. */
  private ofEquivalence(
    outcome: Expression,
    condition: Expression,
    context: FactContext,
  ): Relevance {
    const relevance = this.ofClaim(outcome, [], context);
    if (relevance === 'noise' || isUseOf(outcome, W.subset)) return 'noise';
    if (outcome.kind === 'name' || this.isOwn(condition, context)) return 'strong';
    return isUseOf(condition, ...BOUNDS, W.equal) ? 'weak' : relevance;
  }

  /** A string that the code does not have. */
  private readonly isForeign = (term: Expression): boolean =>
    term.kind === 'constant' &&
    typeof term.value === 'string' &&
    !this.hints.constants.some((own) => isAlike(own, term));

  private ofRecurrence({ guards, claim }: Clause): Relevance {
    const argsOf = (term: Expression) => (term.kind === 'application' ? term.args : []);
    const steps = partsIn(claim)
      .filter(isCallOfSelf)
      .flatMap(argsOf)
      .filter((arg) => isUseOf(arg, ...STEPS));
    const [subject, other] = argsOf(claim);
    if (steps.length === 0) return isUseOf(subject, W.length) ? 'incidental' : 'strong';
    if (!this.traits?.iterates) return 'noise';
    // Where few strings mean anything to the code, most mean as little without one character.
    const isIndifferent =
      isCallOfSelf(other ?? claim) &&
      steps.some(({ shape }) => shape.kind === 'string') &&
      !guards.some((one) => hasUseOf(one, [W.at, W.last]));
    return isIndifferent ? 'noise' : 'strong';
  }

  private mentions(names: readonly string[]): boolean {
    return names.some((name) => this.traits?.names.has(name));
  }

  private isNatural(condition: Expression, context: FactContext): boolean {
    return (
      isEmptiness(condition) ||
      (condition.uses & Use.output) !== 0 ||
      this.usual.some((one) => isAlike(one, condition)) ||
      this.isOwn(condition, context)
    );
  }

  /** Whether the code has this term, or the opposite of this condition. */
  private isOwn(term: Expression, context?: FactContext): boolean {
    let parts = this.parts.get(context);
    if (!parts) {
      const bodies = context?.quantifier ? this.hints.bodies(context.quantifier.bound) : [];
      parts = [...this.hints.terms, ...bodies]
        .flatMap(partsIn)
        .filter(({ kind, shape }) => kind === 'application' || shape.kind === 'boolean')
        .flatMap((part) => (part.shape.kind === 'boolean' ? [part, negation(part)] : [part]));
      this.parts.set(context, parts);
    }
    return parts.some((part) => isAlike(part, term));
  }
}

function ofBound({ guards, claim }: Clause, subject: Expression, limit: Expression): Relevance {
  if (subject.uses === Use.index || limit.uses === Use.index) return 'noise';
  const isLeastLength = isUseOf(claim, W.above, W.atLeast) && isUseOf(subject, W.length);
  if (isLeastLength && limit.uses === 0) return isEmptiness(claim) ? 'weak' : 'noise';
  return isSign(claim) && subject.kind === 'name' && guards.length === 0 ? 'strong' : 'weak';
}

/** Arithmetic that only fits a relation to the calls: with a constant, or of a term with itself. */
function isInvented(term: Expression): boolean {
  if (!isUseOf(term, ...ARITHMETIC) || term.uses === 0) return false;
  const [a, b] = term.args;
  if (isUseOf(term, W.minus) && a.uses === Use.index) return false;
  return (
    a.uses === 0 ||
    b.uses === 0 ||
    isAlike(a, b) ||
    hasUseOf(term, [W.time]) ||
    (isUseOf(term, W.times) && (term.uses & Use.index) !== 0)
  );
}

function limitOf(condition: Expression): unknown {
  const limit = condition.kind === 'application' ? condition.args[1] : undefined;
  return limit?.kind === 'constant' ? limit.value : undefined;
}

function isSign(condition: Expression): boolean {
  return isUseOf(condition, ...BOUNDS) && Number(limitOf(condition)) === 0;
}

function isEmptiness(condition: Expression): boolean {
  if (!isUseOf(condition, W.equal, W.unequal, ...BOUNDS) || !isUseOf(condition.args[0], W.length))
    return false;
  return limitOf(condition) === (isUseOf(condition, W.atLeast, W.below) ? 1 : 0);
}

/** It leaves a number one value, or a list next to no elements. */
function isNarrow(condition: Expression): boolean {
  const limit = limitOf(condition);
  if (typeof limit !== 'number' || condition.kind !== 'application') return false;
  const [subject] = condition.args;
  if (subject.uses & Use.index || isUseOf(subject, W.remainder)) return false;
  return (
    isUseOf(condition, W.equal) ||
    (isUseOf(condition, W.atMost, W.below) && isUseOf(subject, W.length))
  );
}
