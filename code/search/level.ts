import {
  type Bits,
  count,
  fullBits,
  intersects,
  isSubset,
  members,
} from '../../solvers/checker/clauses/bits.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import {
  applied,
  apply,
  type Bound,
  conjunction,
  type Expression,
  freeNames,
  isAlike,
  isUseOf,
  negation,
  partsIn,
  priced,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import { type Guard, Guards } from './guards.js';
import { BOUNDS } from './relations.js';
import { hashOf, spread, Table } from './table.js';
import { ONE, TWO } from './views.js';

const MOST_ROWS = 320;
const MOST_ELEMENTS = 40;
/** On a list of one element these all mean that element, so they are no plain way to say it. */
const AGGREGATES = [W.sum, W.product, W.least, W.greatest, W.reverse];

/** A list, of whose elements facts are stated. */
export interface Quantifier {
  readonly outer: Level;
  readonly list: Expression;
  readonly bound: Bound;
}

/** Where facts are stated: of a call, or of each element of a list. It has a row for each. */
export class Level {
  readonly table: Table;
  private cases?: Guards;
  private lists: readonly Expression[] = [];
  private roomy?: { size: number; lists: Bits[] };

  private constructor(
    rows: Row[],
    readonly domain: readonly Expression[],
    readonly quantifier?: Quantifier,
  ) {
    this.table = new Table(rows);
  }

  static ofCalls(rows: readonly Row[], domain: readonly Expression[]): Level {
    return new Level([...rows], domain);
  }

  static over(quantifier: Quantifier): Level {
    const all = quantifier.outer.table.rows.flatMap((row) => elementRows(row, quantifier));
    return new Level(spread(all, MOST_ROWS), quantifier.outer.domain, quantifier);
  }

  get guards(): Guards {
    return this.cases ?? this.tellApart([]);
  }

  tellApart(conditions: readonly Expression[], lists: readonly Expression[] = []): Guards {
    this.lists = lists;
    this.cases = new Guards(this.table, conditions, this.domain);
    return this.cases;
  }

  /** Takes in a call on which a property of this fact has failed. */
  learn(call: Row, fact: Expression): void {
    const rows = this.rowsOf(call);
    const failing = rows.filter((row) => evaluate(fact, row) !== true);
    this.table.rows.push(...spread(failing, MOST_ELEMENTS));
  }

  /** The properties that state the fact in the widest cases in which no row refutes it. */
  propertiesOf(fact: Expression): Expression[] {
    const rows = this.table.where(fact);
    const size = this.table.rows.length;
    if (count(rows) === size) return [this.stated([], fact)];
    const isBound = isUseOf(fact, ...BOUNDS, W.unequal, W.divides);
    const isFlag =
      fact.kind !== 'application' || fact.word === W.not || fact.word.opposite !== undefined;
    const isEquation = isFlag || isUseOf(fact, W.equal, W.iff, W.near);
    const isPlain =
      isEquation &&
      fact.cost <= 4.25 &&
      !partsIn(fact).some((part) => isUseOf(part, ...AGGREGATES));
    const proper = isUseOf(fact, W.divides)
      ? this.table.where(apply(W.above, fact.args[0], ONE))
      : rows;
    // A long term for a value that never varies in its case is an accident.
    const values =
      isUseOf(fact, W.equal) && fact.cost > 5.5
        ? this.table.column(fact.args[0]).map(hashOf)
        : undefined;
    const isVaried = ({ rows: inside }: Guard) =>
      !values || new Set(members(inside).map((row) => values[row])).size > 2;
    const isTelling = (guard: Guard) =>
      intersects(guard.rows, proper) && isVaried(guard) && (isPlain || !this.isCramped(guard));
    const isAllowed = (guard: Guard) =>
      guard.parts.every((part) => suits(part, fact, isPlain)) && isTelling(guard);
    const guards = this.guards.within(rows, {
      most: isFlag ? 6 : isEquation ? 3 : fact.cost <= 3 ? 2 : 1,
      isAllowed,
      mayPair: !isBound || fact.cost <= 3 || isUseOf(fact, W.divides),
      leastSupport: this.quantifier
        ? size / 5
        : isPlain
          ? 1
          : size / (isEquation || (isBound && fact.cost <= 3) ? 20 : 8),
    });

    for (const usual of isBound && fact.cost > 3 ? [] : this.guards.inDomain(rows, isAllowed)) {
      if (
        isTelling(usual) &&
        guards.every((guard) => 3 * count(usual.rows, guard.rows) < 2 * usual.support)
      )
        guards.push(usual);
    }
    const guarded = guards.map(({ parts }) => this.stated(parts, fact));
    const [first] = guards;
    const isTwoWay =
      first &&
      !this.quantifier &&
      isSubset(rows, first.rows) &&
      isSimple(fact) &&
      !isUseOf(fact, W.divides) &&
      this.isTotal(fact);
    if (!isTwoWay) return guarded;
    const condition = conjunction(first.parts);
    const both = isUseOf(fact, W.not)
      ? apply(W.iff, fact.args[0], negation(condition))
      : apply(W.iff, fact, condition);
    return [both, ...guarded];
  }

  /** The rows that meet each single case, for equations that are solved case by case. */
  regions(most: number): Bits[] {
    const wide: Bits[] = this.guards.singles
      .filter(({ support }) => support >= 12)
      .slice(0, most)
      .map(({ rows }) => rows);
    return [fullBits(this.table.rows.length), ...wide];
  }

  /** A fact of this level, in some cases, as a property of a call. */
  stated(cases: readonly Expression[], fact: Expression): Expression {
    const { quantifier } = this;
    if (!quantifier) return implication(cases, fact);
    const { outer, list, bound } = quantifier;
    const isInner = (part: Expression) =>
      [bound.element, bound.index].some((name) => freeNames(part).has(name));
    const first = cases.findIndex(isInner);
    const hoisted = cases.filter(
      (part, i) => !isInner(part) && (first < 0 || i < first || outer.isTotal(part)),
    );
    const body = implication(
      cases.filter((part) => !hoisted.includes(part)),
      fact,
    );
    const whole = applied(W.every, [list, body], body.shape, bound);
    const presence = outer.isTotal(list)
      ? undefined
      : outer.guards.within(outer.definedness(list), { most: 1, mayPair: false })[0];
    return outer.stated([...(presence?.parts ?? []), ...hoisted], whole);
  }

  /** Whether the guard leaves some list of the inputs no more than two different elements. */
  private isCramped({ rows }: Guard): boolean {
    const size = this.table.rows.length;
    if (this.roomy?.size !== size) {
      const lists = this.lists.map((list) =>
        this.table.where(apply(W.above, apply(W.length, apply(W.distinct, list)), TWO)),
      );
      this.roomy = { size, lists: lists.filter((some) => count(some) >= size / 5) };
    }
    return this.roomy.lists.some((some) => !intersects(some, rows));
  }

  private definedness(expression: Expression): Bits {
    return this.table.where(apply(W.equal, expression, expression));
  }

  private isTotal(expression: Expression): boolean {
    return !this.table.column(expression).includes(MISSING);
  }

  private rowsOf(call: Row): Row[] {
    const { quantifier } = this;
    return quantifier
      ? quantifier.outer.rowsOf(call).flatMap((row) => elementRows(row, quantifier))
      : [call];
  }
}

function elementRows(row: Row, { list, bound }: Quantifier): Row[] {
  const elements = evaluate(list, row);
  if (!Array.isArray(elements)) return [];
  return spread([...elements.keys()], 10 * MOST_ELEMENTS).map((index) => {
    const own = row.slice();
    own[bound.element.slot] = elements[index];
    own[bound.index.slot] = index;
    return own;
  });
}

/** A truth value, or a comparison of an output with a constant. */
function isSimple(fact: Expression): boolean {
  return !(fact.uses & Use.input) && fact.cost <= 3.5;
}

/** Whether a fact that holds under the condition is more than an accident of it. */
function suits(condition: Expression, fact: Expression, isPlain: boolean): boolean {
  if (condition.kind !== 'application') return true;
  const [subject, limit] = condition.args;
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
  if (isUseOf(fact, W.equal) && isUseOf(fact.args[1], W.reverse) && !(fact.uses & Use.input))
    return false;
  const isCeiling = isUseOf(condition, W.atMost, W.below) && limit.kind === 'constant';
  if (subject.uses === Use.index && limit?.kind === 'constant') return isUseOf(condition, W.above);
  const isTiny = isUseOf(subject, W.length) && isCeiling;
  const isPoint =
    isUseOf(condition, W.equal) && condition.cost < 4 && !(condition.uses & Use.element);
  return isPlain || !(isTiny || isPoint);
}

function subjectOf(fact: Expression): Expression {
  return fact.kind === 'application' ? fact.args[0] : fact;
}

function implication(cases: readonly Expression[], fact: Expression): Expression {
  if (cases.length === 0) return fact;
  if (isUseOf(fact, W.implies)) return implication([...cases, fact.args[0]], fact.args[1]);
  const whole = apply(W.implies, conjunction(cases), fact);
  // A long term that holds in one case only is often an accident of that case.
  const plain = priced(whole, whole.cost + 0.6 * Math.max(0, fact.cost - 5));
  // What a true result tells reads better than what makes it false.
  const isDenial = isUseOf(fact, W.not) && cases.length === 1;
  return isDenial ? priced(apply(W.implies, fact.args[0], negation(cases[0])), plain.cost) : plain;
}
