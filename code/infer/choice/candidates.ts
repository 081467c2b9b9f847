import { type Bits, has, insert } from '../../../search/bits.js';
import { isSimple } from '../guards/plausibility.js';
import type { Fact } from '../search/facts.js';
import { isCallOfSelf } from '../templates/recurrences.js';
import { compile } from '../vocabulary/evaluate.js';
import { type Expression, hasUseOf, isUseOf, partsIn, Use } from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import type { Negatives } from './negatives.js';
import type { Relevance } from './relevance.js';

/** A case that takes a quantifier to name is hard to read, for a fact that is no equation. */
const REMOTE_COST = 12;

const TIE = 0.2;

/** A property that no call in the tables refutes. */
export class Candidate {
  /** Among the negative rows that it has been tried on. */
  readonly rejected: Bits;
  /** What it must add to a contract to earn its line. A long one, or a mere bound, needs more. */
  readonly leastWorth: number;
  /** Whether it computes an output from calls of the function. */
  readonly isRecurrence: boolean;
  /** Whether it gives the value, the order or the contents of an output or of its elements. */
  readonly isDefining: boolean;
  /** What it costs besides its size. */
  readonly penalty: number;
  private readonly tried: Bits;
  readonly isEquation: boolean;
  /** Known once it has been a choice. */
  isCredible?: boolean;

  constructor(
    readonly expression: Expression,
    private readonly negatives: Negatives,
    readonly fact?: Fact,
    /** How often a case of its fact has been refuted before. */
    readonly repairs = 0,
    readonly relevance: Relevance = 'strong',
  ) {
    [this.rejected, this.tried] = [negatives.none(), negatives.none()];
    const claim = fact?.expression ?? expression;
    const guards = partsIn(expression).filter((part) => isUseOf(part, W.implies, W.and)).length;
    const rate = isUseOf(claim, ...BOUNDS, W.unequal, W.absent) ? 0.0012 : 0.0004;
    const isRemote =
      isUseOf(expression, W.implies) &&
      hasUseOf(expression.args[0], [W.every, W.some]) &&
      !isUseOf(claim, W.equal, W.iff);
    // Where the guard fixes an input, its value is plainer than its name.
    const isByName =
      isUseOf(claim, W.equal) && claim !== expression && claim.args[1].kind === 'name';
    this.penalty = isRemote ? REMOTE_COST : isByName ? TIE : 0;
    const perGuard =
      isRemote ||
      (isUseOf(claim, ...BOUNDS) && (fact?.context.quantifier || (guards > 1 && !isSimple(claim))))
        ? 3
        : 0.5;
    this.leastWorth = ((rate * expression.cost ** 2) / 9) * (1 + perGuard * guards);
    this.isEquation = isUseOf(claim, W.equal, W.near);
    const isOfWhole = isUseOf(claim, W.equal, W.sorted, W.permutation) && claim.args[0].cost <= 1.5;
    this.isDefining = isOfWhole && guards <= 1 && !(claim.args[1]?.uses & Use.output);
    this.isRecurrence =
      isUseOf(claim, W.equal) && (claim.uses & Use.self) !== 0 && !isCallOfSelf(claim.args[1]);
  }

  /** A bound that rejects a row by having no value there says something else than it seems to. */
  tryOn(rows: Iterable<number>): this {
    const run = compile(this.expression);
    for (const row of rows) {
      if (has(this.tried, row)) continue;
      insert(this.tried, row);
      if (!this.isRecurrence && !this.negatives.counts(this, row)) continue;
      const value = run(this.negatives.rows[row]);
      if (value === false || (value === MISSING && (this.isEquation || this.isDefining)))
        insert(this.rejected, row);
    }
    return this;
  }
}
