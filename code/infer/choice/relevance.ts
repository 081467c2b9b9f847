// Among thousands of true candidates, most are true by accident, or too weak to be worth reading.
// They are told from laws by the code's own operations, and by how the calls bear them out.

import { members } from '../../../search/bits.js';
import type { Hints } from '../hints.js';
import type { CodeTraits } from '../oracle.js';
import type { FactContext } from '../search/context.js';
import { isCallOfSelf } from '../templates/recurrences.js';
import {
  type Expression,
  hasUseOf,
  isAlike,
  isUseOf,
  type Name,
  negation,
  partsIn,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, SIZES, W } from '../vocabulary/table.js';
import { CHARACTER } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import { isAccidentOf, isAsideFrom } from './accidents.js';
import {
  argsOf,
  clauseOf,
  factorOf,
  type GuardedClaim,
  isEmptiness,
  isInvented,
  isNarrow,
  isOneLength,
  isSign,
  stepsIn,
} from './clauses.js';
import { CaseRows } from './support.js';

/**
 * `weak`: it allows most wrong outputs, so it has to reject many that the other lines allow.
 * `incidental`: many functions have it without meaning to, so it has to catch a mutant that they miss.
 */
export type Relevance = 'strong' | 'weak' | 'incidental' | 'noise';

const DENIALS = [W.unequal, W.absent];
const LOOSE = [W.subset, W.contains, W.divides, W.allEqual];
const LOOKUPS = ['includes', 'indexOf', 'has', 'Set'];
/** The methods without which no result is a fixed point of these words on purpose. */
const METHODS = new Map<Word, readonly string[]>([
  [W.lower, ['toLowerCase', 'toLocaleLowerCase']],
  [W.upper, ['toUpperCase', 'toLocaleUpperCase']],
  [W.trim, ['trim', 'trimStart', 'trimEnd']],
]);

export class RelevanceJudge {
  private readonly parts = new Map<FactContext | undefined, Expression[]>();

  constructor(
    private readonly inputs: readonly Name[],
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
    const unasked = guards.filter((one) => !this.isOwn(one, context));
    if (invented.some((one) => isAccidentOf(one, claim))) return 'noise';
    if (unasked.some((one) => isAsideFrom(one, claim))) return 'noise';
    const narrow = invented.filter(isNarrow);
    if (own === 'noise' || invented.length === 0) return own;
    // Some guard makes a bound on a part, or an inclusion, true by chance sooner than an equation.
    const isLoose = isUseOf(claim, ...BOUNDS, ...LOOSE) && claim.args[0].kind !== 'name';
    if (narrow.length === 0) return isLoose ? 'incidental' : own;
    // What happens at one value or one length is worth knowing only if it is all that happens there.
    const isWhole = isUseOf(claim, W.equal, W.not) || claim.kind === 'name';
    const isPlain = invented.length === 1 && !context.quantifier && !(claim.uses & Use.self);
    return own === 'strong' && isWhole && isPlain ? 'incidental' : 'noise';
  }

  /** Whether the calls bear it out as a law would be. */
  isSupported(property: Expression, context: FactContext): boolean {
    if (!this.traits) return true;
    // A template has made it whole, so the context has no row for each element to judge it by.
    if (isUseOf(property, W.every) && !context.quantifier) return true;
    const { guards, claim } = clauseOf(property);
    const rows = new CaseRows(context.table, guards, claim);
    const isOwnCase = guards.length > 0 && guards.every((one) => this.isOwn(one, context));
    if (guards.some((one) => !this.isNatural(one, context) && !rows.isSharp(one))) return false;
    if (this.isOwn(claim, context)) return true;
    if (
      isUseOf(claim, ...BOUNDS) &&
      !(claim.uses & Use.self) &&
      !isSign(claim) &&
      !isEmptiness(claim) &&
      !rows.isTight()
    )
      return false;
    // A field with one or two values is taken from a table, of which the calls have seen a part.
    const isFieldLimit =
      isUseOf(claim, ...BOUNDS) &&
      claim.args[1].uses === 0 &&
      claim.args[0].kind !== 'name' &&
      !isUseOf(claim.args[0], ...SIZES);
    if (isFieldLimit && !rows.varies(claim.args[0], 3)) return false;
    if (isUseOf(claim, W.absent) && !rows.isTempting(this.inputs)) return false;
    const isFixed =
      isUseOf(claim, W.equal) && claim.args[1].uses !== 0 && !rows.varies(claim.args[1]);
    if (isOwnCase) return !(isFixed && isUseOf(claim.args[1], W.length));
    if (isFixed) return false;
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
    // What an output is like whatever the inputs are is only a summary of the calls that were seen.
    const isGeneral = isSign(claim) || isUseOf(claim, W.sorted, W.descending, W.unique);
    return !isGeneral && !(claim.uses & (Use.input | Use.self | Use.index));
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
    const isFitted = partsIn(claim).some(
      (part) =>
        isInvented(part) &&
        !this.isOwn(part, context) &&
        !this.traits?.factors.has(factorOf(part) ?? Number.NaN),
    );
    if (isFitted || isUseOf(claim, W.isAscii)) return 'noise';
    if (isUseOf(claim, ...BOUNDS)) return ofBound({ guards, claim }, subject, other);
    if (isUseOf(claim, ...DENIALS)) {
      const isOfWhole =
        isUseOf(claim, W.unequal) &&
        other.uses === Use.input &&
        (guards.length > 0 || subject.shape === CHARACTER);
      const isStray = isUseOf(claim, W.unequal)
        ? other.uses === Use.input && other.kind !== 'name'
        : subject.uses === Use.output && !this.mentions(LOOKUPS);
      return isOfWhole || isStray || claim.args.some(this.isForeign) ? 'noise' : 'incidental';
    }
    if (isUseOf(claim, W.divides)) {
      // A part of a record or a tuple is seldom made to be a multiple.
      const isOfPart = other.uses === Use.output && other.kind !== 'name';
      if (isOfPart && !this.hints.mentions(/%|floor|ceil|round|trunc/)) return 'noise';
      if (subject.uses === 0) return 'incidental';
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
    if (relevance === 'noise' || isUseOf(outcome, W.subset) || isOneLength(outcome)) return 'noise';
    if (outcome.kind === 'name' || this.isOwn(condition, context)) return 'strong';
    return isUseOf(condition, ...BOUNDS, W.equal) ? 'weak' : relevance;
  }

  /** A string that the code does not have. */
  private readonly isForeign = (term: Expression): boolean =>
    term.kind === 'constant' &&
    typeof term.value === 'string' &&
    !this.hints.constants.some((own) => isAlike(own, term));

  private ofRecurrence({ guards, claim }: GuardedClaim): Relevance {
    const steps = stepsIn(claim);
    const [subject, other] = argsOf(claim);
    if (steps.length === 0) return isUseOf(subject, W.length) ? 'incidental' : 'strong';
    if (!this.traits?.iterates) return 'noise';
    // Where few strings mean anything to the code, most mean as little without one character.
    const isIndifferent =
      (isCallOfSelf(other ?? claim) || (isUseOf(subject, W.length) && isUseOf(claim, W.equal))) &&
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
      // What a loop compares with an input is seldom one character of a string.
      const isCharacter = context?.quantifier?.bound.element.shape === CHARACTER;
      const fitting = bodies.filter(({ uses }) => !isCharacter || !(uses & Use.input));
      parts = [...this.hints.terms, ...fitting]
        .flatMap(partsIn)
        .filter(({ kind, shape }) => kind === 'application' || shape.kind === 'boolean')
        .flatMap((part) => (part.shape.kind === 'boolean' ? [part, negation(part)] : [part]));
      this.parts.set(context, parts);
    }
    return parts.some((part) => isAlike(part, term));
  }
}

function ofBound(
  { guards, claim }: GuardedClaim,
  subject: Expression,
  limit: Expression,
): Relevance {
  if (subject.uses === Use.index || limit.uses === Use.index) return 'noise';
  // A total is bounded by chance, as is a part of an element by a multiple of something else.
  if (isUseOf(subject, W.sumOf) && limit.uses === 0) return 'noise';
  if (subject.uses & Use.element && subject.kind !== 'name' && factorOf(limit)) return 'noise';
  const isLeastLength = isUseOf(claim, W.above, W.atLeast) && isUseOf(subject, W.length);
  if (isLeastLength && limit.uses === 0) return isEmptiness(claim) ? 'weak' : 'noise';
  const isRange = limit.uses === 0 && subject.kind === 'name' && subject.uses === Use.output;
  return isRange && guards.length === 0 ? 'strong' : 'weak';
}
