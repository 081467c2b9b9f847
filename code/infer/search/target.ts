import { same } from '../../runtime/values/index.js';
import { combined, ZERO } from '../templates/template.js';
import { apply, type Expression, isUseOf } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { sameType } from '../vocabulary/types.js';
import { MISSING } from '../vocabulary/word.js';
import { type Column, hashOf, type RowTable, sizeOfValue } from './table.js';
import type { ExpressionClass } from './terms.js';

const PROBED_ROWS = 4;
const MOST_EQUATIONS = 50;
const MOST_ALIKE = 3;

/** Something of the outputs for which a term over the inputs is sought. */
export class EquationTarget {
  readonly column: Column;
  /** With the rows of the sample on which each has the subject's value. */
  private readonly matches: { meaning: ExpressionClass; rows: readonly number[] }[] = [];
  isSolved = false;
  private readonly hashes: readonly number[];
  private readonly probed: readonly number[];
  private readonly isFractional: boolean;

  constructor(
    readonly subject: Expression,
    sample: RowTable,
    leaves: readonly Expression[],
    private readonly wraps: boolean,
  ) {
    const column = sample.column(subject);
    this.column = column;
    this.isFractional = column.some(
      (value) => typeof value === 'number' && value % 1 !== 0 && Number.isFinite(value),
    );
    const others = leaves
      .filter(({ shape }) => sameType(shape, subject.shape))
      .map((leaf) => sample.column(leaf));
    this.hashes = column.map(hashOf);
    // A value that is common, or that a leaf has, is matched by chance.
    const chance = column.map(
      (value, row) =>
        this.hashes.filter((hash) => hash === this.hashes[row]).length +
        3 * others.filter((other) => same(other[row], value)).length +
        1 / (1 + sizeOfValue(value)),
    );
    const rows = [...column.keys()]
      .filter((row) => column[row] !== MISSING)
      .sort((a, b) => chance[a] - chance[b]);
    this.probed = this.isTruth ? rows : rows.slice(0, PROBED_ROWS);
  }

  get isTruth(): boolean {
    return this.subject.shape.kind === 'boolean';
  }

  /** Any condition that never changes would seem to tell such a subject. */
  get isFixedTruth(): boolean {
    return this.isTruth && this.column.every((value) => value === this.column[0]);
  }

  isAt(row: number, value: unknown): boolean {
    const own = this.column[row];
    if (value === MISSING || own === MISSING) return false;
    return same(own, value) || (this.isFractional && W.near.value(own, value) === true);
  }

  isLikely(valueAt: (row: number) => unknown): boolean {
    let allowed = this.isTruth ? 1 : this.probed.length - 2;
    for (const row of this.probed)
      if (!this.isAt(row, valueAt(row)) && allowed-- <= 0) return false;
    return true;
  }

  /** Notes a term that has the subject's value often enough to be its value in some case. */
  offer(meaning: ExpressionClass): number {
    const rows: number[] = [];
    for (let row = 0; row < meaning.values.length; row++)
      if (this.isAt(row, meaning.values[row])) rows.push(row);
    if (meaning.size > 1 && rows.length < Math.min(2, this.column.length)) return rows.length;
    const variety = meaning.size <= 1 ? 0 : new Set(rows.map((row) => this.hashes[row])).size;
    const isGood = this.isTruth
      ? variety === 2 &&
        rows.length >= 0.7 * meaning.values.filter((value) => value !== MISSING).length
      : meaning.size <= 1 ||
        variety >= Math.min(meaning.size, 5) ||
        rows.length === this.column.length;
    if (isGood) this.matches.push({ meaning, rows });
    return rows.length;
  }

  /** Less those with a term that is right only where a cheaper one is. */
  equations(): Expression[] {
    const kept: { terms: readonly Expression[]; rows: readonly number[] }[] = [];
    for (const { meaning, rows } of this.matches.sort(
      (a, b) => a.meaning.terms[0].cost - b.meaning.terms[0].cost,
    )) {
      const covers = kept.filter(
        (other) =>
          rows.filter((row) => !other.rows.includes(row)).length <=
          (rows.length === this.column.length ? 0 : rows.length / 10),
      ).length;
      const isWide = 2 * rows.length > this.column.length;
      const isLeaf = meaning.size <= 1;
      if (isLeaf || covers < (rows.length === this.column.length || this.isTruth ? MOST_ALIKE : 1))
        kept.push({ terms: meaning.terms.slice(0, isWide || isLeaf ? undefined : 1), rows });
    }
    const worth = ({ terms: [{ cost }], rows }: (typeof kept)[number]) =>
      cost < 2 ? Infinity : rows.length / cost;
    const best = kept.sort((a, b) => worth(b) - worth(a) || 0).slice(0, MOST_EQUATIONS);
    return best.flatMap(({ terms }) => terms.flatMap((term) => this.equationsWith(term)));
  }

  equationsWith(term: Expression): Expression[] {
    if (this.isTruth) return [apply(W.iff, this.subject, term)];
    return [
      // Patterns and functions have no equality.
      ...combined([W.equal], [this.subject], [term]),
      ...(this.isFractional ? [apply(W.near, this.subject, term)] : []),
      ...(this.wraps && isUseOf(term, W.plus, W.minus, W.times)
        ? combined([W.equal], [this.subject], combined([W.bitOr], [term], [ZERO]))
        : []),
    ];
  }
}
