import { type Bits, count, fullBits, isSubset } from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import { Guards } from '../guards/guards.js';
import { isSimple, PlausibleGuards } from '../guards/plausibility.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import {
  applied,
  apply,
  type BoundNames,
  conjunction,
  type Expression,
  freeNames,
  isUseOf,
  negation,
  priced,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import { RowTable } from './table.js';

const MOST_ROWS = 320;
const MOST_ELEMENTS = 40;

/** A list, of whose elements facts are stated. */
export interface QuantifiedList {
  readonly outer: FactContext;
  readonly list: Expression;
  readonly bound: BoundNames;
}

/** Where facts are stated: of a call, or of each element of a list. It has a row for each. */
export class FactContext {
  readonly table: RowTable;
  private plausible: PlausibleGuards;

  private constructor(
    rows: Row[],
    readonly domain: readonly Expression[],
    readonly quantifier?: QuantifiedList,
  ) {
    this.table = new RowTable(rows);
    this.plausible = new PlausibleGuards(this.table, new Guards(this.table, []), [], false);
  }

  static ofCalls(rows: readonly Row[], domain: readonly Expression[]): FactContext {
    return new FactContext([...rows], domain);
  }

  static over(quantifier: QuantifiedList): FactContext {
    const all = quantifier.outer.table.rows.flatMap((row) => elementRows(row, quantifier));
    return new FactContext(spread(all, MOST_ROWS), quantifier.outer.domain, quantifier);
  }

  /** Whether the row's inputs are such as the author has in mind. */
  readonly isUsual = (row: Row): boolean => this.domain.every((one) => evaluate(one, row) === true);

  get guards(): Guards {
    return this.plausible.guards;
  }

  setCases(conditions: readonly Expression[], lists: readonly Expression[]): void {
    const guards = new Guards(this.table, conditions, this.domain);
    this.plausible = new PlausibleGuards(this.table, guards, lists, this.quantifier !== undefined);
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
    const isCopy = this.isCopy(fact);
    if (count(rows) === this.table.rows.length) return isCopy ? [] : [this.stated([], fact)];
    const guards = this.plausible
      .of(fact, rows)
      .filter(({ parts }) => !isCopy || parts.some(this.isInner));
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

  /** A fact of this context, in some cases, as a property of a call. */
  stated(cases: readonly Expression[], fact: Expression): Expression {
    const { quantifier } = this;
    if (!quantifier) return implication(cases, fact);
    const { outer, list, bound } = quantifier;
    const { isInner } = this;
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

  private readonly isInner = (part: Expression): boolean => {
    const { element, index } = this.quantifier?.bound ?? {};
    return [...freeNames(part)].some((name) => name === element || name === index);
  };

  /** `ys[i] = xs[i]` at every `i` is better said of the whole lists. */
  private isCopy(fact: Expression): boolean {
    const { element, index } = this.quantifier?.bound ?? {};
    if (!isUseOf(fact, W.equal) || fact.args[0] !== element) return false;
    const [, source] = fact.args;
    return isUseOf(source, W.at) && source.args[1] === index && !this.isInner(source.args[0]);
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

function elementRows(row: Row, { list, bound }: QuantifiedList): Row[] {
  const elements = evaluate(list, row);
  if (!Array.isArray(elements)) return [];
  return spread([...elements.keys()], 10 * MOST_ELEMENTS).map((index) => {
    const own = row.slice();
    own[bound.element.slot] = elements[index];
    own[bound.index.slot] = index;
    return own;
  });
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
