import { type Bits, count, intersects, isEmpty, nextMember } from '../../../search/bits.js';
import { hashOf, type RowTable } from '../search/table.js';
import { combined, ONE, TWO } from '../templates/template.js';
import {
  apply,
  type Expression,
  hasUseOf,
  isAlike,
  isUseOf,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';
import { type Guard, type Guards, subjectOf, without } from './guards.js';

// Among thousands of guards, some always keep out a fact's exceptions by chance. These rules tell
// the cases that a person would name from such accidents.

/** On a list of one element these all mean that element, so they are no plain way to say it. */
const AGGREGATES = [W.sum, W.product, W.least, W.greatest, W.reverse];
const DEAREST_PLAIN = 4.25;
const DEAREST_SHORT = 3;

/** The cases of one table in which facts are worth stating. */
export class PlausibleGuards {
  private varied?: { size: number; lists: Bits[] };

  constructor(
    private readonly table: RowTable,
    readonly guards: Guards,
    /** The lists among the inputs. */
    private readonly lists: readonly Expression[],
    private readonly isQuantified: boolean,
  ) {}

  /** The widest guards that only `rows` meet, which are those where the fact holds. */
  of(fact: Expression, rows: Bits): Guard[] {
    if (isFixedPoint(fact)) return [];
    const isBound = isUseOf(fact, ...BOUNDS, W.unequal, W.divides);
    const isFlag =
      fact.kind !== 'application' || fact.word === W.not || fact.word.opposite !== undefined;
    const isEquation = isFlag || isUseOf(fact, W.equal, W.iff, W.near);
    const isPlain = isEquation && fact.cost <= DEAREST_PLAIN && !hasUseOf(fact, AGGREGATES);
    const isShort = fact.cost <= DEAREST_SHORT;
    const isTried = this.testedBy(fact);
    const isInformative = (guard: Guard) =>
      isTried(guard.rows) && (isPlain || !this.isDegenerate(guard));
    const isAllowed = (guard: Guard) =>
      guard.parts.every((part) => suits(part, fact, isPlain)) && isInformative(guard);
    const leastShare = this.isQuantified
      ? 1 / 5
      : isPlain
        ? 0
        : isEquation || (isBound && isShort)
          ? 1 / 20
          : 1 / 8;
    const chosen = this.guards.within(rows, {
      most: isFlag ? 6 : isEquation ? 3 : isShort ? 2 : 1,
      isAllowed,
      mayPair: !isBound || isShort || isUseOf(fact, W.divides),
      leastSupport: leastShare * this.table.rows.length,
    });
    const isConstantResult =
      isUseOf(fact, W.equal) && fact.args[0].cost <= 1.25 && fact.args[1].uses === 0;
    if (isConstantResult && !this.isQuantified && !isEmpty(without(chosen, rows)))
      chosen.unshift(...this.guards.exactly(rows));
    for (const usual of isBound && !isShort ? [] : this.guards.inDomain(rows, isAllowed)) {
      const isNews = chosen.every((guard) => 3 * count(usual.rows, guard.rows) < 2 * usual.support);
      if (isNews && isInformative(usual)) chosen.push(usual);
    }
    return chosen;
  }

  /** Whether some rows put the fact to a test: a divisor is above 1, and a long term has to vary. */
  private testedBy(fact: Expression): (rows: Bits) => boolean {
    if (isUseOf(fact, W.divides)) {
      const proper = this.table.where(apply(W.above, fact.args[0], ONE));
      return (rows) => intersects(rows, proper);
    }
    if (isUseOf(fact, W.iff)) {
      const sides = [true, false].map((truth) => this.table.where(fact.args[0], truth));
      return (rows) => sides.every((side) => intersects(rows, side));
    }
    if (!isUseOf(fact, W.equal) || fact.cost <= 5.5) return () => true;
    const values = this.table.column(fact.args[0]);
    return (rows) => {
      const seen = new Set<number>();
      for (
        let row = nextMember(rows, 0);
        row >= 0 && seen.size < 3;
        row = nextMember(rows, row + 1)
      )
        seen.add(hashOf(values[row]));
      return seen.size === 3;
    };
  }

  /** Whether the guard leaves some list of the inputs no more than two different elements. */
  private isDegenerate({ rows }: Guard): boolean {
    const size = this.table.rows.length;
    if (this.varied?.size !== size) {
      const lists = combined([W.distinct], this.lists).map((elements) =>
        this.table.where(apply(W.above, apply(W.length, elements), TWO)),
      );
      this.varied = { size, lists: lists.filter((some) => count(some) >= size / 5) };
    }
    return this.varied.lists.some((some) => !intersects(some, rows));
  }
}

/** A truth value, or a comparison of an output with a constant. */
export function isSimple(fact: Expression): boolean {
  return !(fact.uses & Use.input) && fact.cost <= 3.5;
}

/** Whether a fact that holds under the condition is more than an accident of it. */
function suits(condition: Expression, fact: Expression, isPlain: boolean): boolean {
  if (condition.kind !== 'application') return true;
  const [subject, limit] = condition.args;
  // A second quantifier in a guard is hard to read, and seldom the reason.
  if (condition.bound && condition.uses & (Use.element | Use.index) && !isUseOf(fact, W.member))
    return false;
  // A case of an output tells no news of that same output's cases.
  if (!(condition.uses & Use.input) && isSimple(fact) && isAlike(subject, subjectOf(fact)))
    return false;
  // A fact at one place is said of that place, without a quantifier.
  if (
    isUseOf(condition, W.equal, W.unequal) &&
    condition.uses === (Use.index | Use.input) &&
    condition.cost < 4
  )
    return false;

  const isCeiling = isUseOf(condition, W.atMost, W.below) && limit.kind === 'constant';
  if (subject.kind === 'name' && subject.uses === Use.index && limit?.kind === 'constant')
    return isUseOf(condition, W.above);
  const isTiny = isUseOf(subject, W.length) && isCeiling;
  const isPoint =
    isUseOf(condition, W.equal) && condition.cost < 4 && !(condition.uses & Use.element);
  return isPlain || !(isTiny || isPoint);
}

/** Such as `result = result.trim()`, which some guard always makes true by chance. */
function isFixedPoint(fact: Expression): boolean {
  return (
    isUseOf(fact, W.equal) &&
    isUseOf(fact.args[1], W.reverse, W.lower, W.upper, W.trim) &&
    !(fact.uses & Use.input)
  );
}
