import {
  type ConstantRule,
  complexity,
  type Derivation,
  type Example,
  type Integer,
  type Judge,
  type Nonterminal,
  type Outcome,
} from '../../../language/index.js';
import { listDerivations } from '../clauses/listing.js';
import { Tape } from '../clauses/tape.js';

/** Codes fit in a byte. The last is for undefined, which only at 8 bits is a value's code too. */
export const UNDEFINED = 255;

/** One operand of a comparison: all its terms, simplest first, and their values on the examples. */
export class Side {
  readonly derivations: readonly Derivation[];
  readonly costs: readonly number[];
  /** For each example, the code of each term's value: a bit-vector itself, or 0 or 1 for a Bool. */
  readonly rows: Uint8Array[] = [];
  private readonly tape: Tape;
  private readonly cells: readonly number[];

  constructor(
    source: Nonterminal,
    { evaluator, problem }: Judge,
    constants: (rule: ConstantRule) => Integer[],
  ) {
    const ranked = listDerivations(source, new Map(), constants)
      .map((derivation) => ({ derivation, cost: complexity(derivation.term) }))
      .sort((a, b) => a.cost - b.cost);
    this.derivations = ranked.map(({ derivation }) => derivation);
    this.costs = ranked.map(({ cost }) => cost);
    this.tape = new Tape(evaluator, problem, true);
    this.cells = this.derivations.map(({ term }) => this.tape.add(term));
  }

  /** Fills the row at this position, unless that is done. */
  tabulate(position: number, example: Example): void {
    if (this.rows[position]) return;
    const { cells } = this;
    const values = this.tape.run(example);
    const row = new Uint8Array(cells.length);
    for (let i = 0; i < row.length; i++) row[i] = codeOf(values[cells[i]]);
    this.rows[position] = row;
  }
}

function codeOf(value: Outcome): number {
  return typeof value === 'number' ? value : value === undefined ? UNDEFINED : Number(value);
}
