import {
  complexity,
  type Derivation,
  type Example,
  type Judge,
  type Nonterminal,
  type Outcome,
} from '../../../language/index.js';
import { listDerivations } from '../clauses/listing.js';
import { Tape } from '../clauses/tape.js';

/** Codes fit in a byte, and the last is for undefined. */
export const UNDEFINED = 255;

/** One operand of a comparison: all its terms, simplest first, and their values on every example. */
export class Side {
  readonly derivations: readonly Derivation[];
  readonly costs: readonly number[];
  /** For each example, the code of each term's value: a bit-vector itself, or 0 or 1 for a Bool. */
  readonly rows: readonly Uint8Array[];

  constructor(source: Nonterminal, examples: readonly Example[], { evaluator, problem }: Judge) {
    const ranked = listDerivations(source, new Map())
      .map((derivation) => ({ derivation, cost: complexity(derivation.term) }))
      .sort((a, b) => a.cost - b.cost);
    this.derivations = ranked.map(({ derivation }) => derivation);
    this.costs = ranked.map(({ cost }) => cost);
    const tape = new Tape(evaluator, problem.variables, true);
    const cells = this.derivations.map(({ term }) => tape.add(term));
    this.rows = examples.map((example) => {
      const values = tape.run(example);
      const row = new Uint8Array(cells.length);
      for (let i = 0; i < row.length; i++) row[i] = codeOf(values[cells[i]]);
      return row;
    });
  }
}

function codeOf(value: Outcome): number {
  return typeof value === 'number' ? value : value === undefined ? UNDEFINED : Number(value);
}
