import { type Bits, bitsWhere, fullBits, intersection } from './bits.js';

/** Gives a term's value on a row. It may read the columns of the term's parts from the table. */
type Compile<Term extends object, Row, Value> = (
  term: Term,
  table: TermTable<Term, Row, Value>,
) => (row: Row, position: number) => Value;

/** Rows, and the value of any term on each, computed when first needed. Rows are only ever added. */
export class TermTable<Term extends object, Row, Value = boolean> {
  private readonly columns = new WeakMap<Term, Value[]>();

  constructor(
    readonly rows: readonly Row[],
    private readonly compile: Compile<Term, Row, Value>,
  ) {}

  column(term: Term): readonly Value[] {
    const { rows } = this;
    const column = this.columns.get(term) ?? [];
    if (column.length === rows.length) return column;
    this.columns.set(term, column);
    const valueOn = this.compile(term, this);
    for (let i = column.length; i < rows.length; i++) column.push(valueOn(rows[i], i));
    return column;
  }

  /** The rows on which the term has this value. */
  where(term: Term, value: unknown = true): Bits {
    const column = this.column(term);
    return bitsWhere(column.length, (row) => column[row] === value);
  }

  /** The rows on which all the terms are true. */
  whereAll(terms: readonly Term[]): Bits {
    return terms.map((term) => this.where(term)).reduce(intersection, fullBits(this.rows.length));
  }
}
