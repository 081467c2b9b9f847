import {
  complexity,
  type Derivation,
  not,
  type Outcome,
  type Term,
} from '../../../language/index.js';
import type { Entry, Pool } from '../pool/pool.js';
import { type Bits, BitsMap, emptyBits, insert } from './bits.js';
import type { Family } from './shapes.js';
import { Tape } from './tape.js';

export interface Atom {
  readonly family: Family;
  readonly derivation: Derivation;
  /** The disjunct: the derivation's term, negated if its family is. */
  readonly term: Term;
  readonly cost: number;
  readonly cell: number;
}

/** Atoms of one family that agree on every row, simplest first. They are only suspected equal. */
export interface Column {
  readonly family: Family;
  atoms: Atom[];
  /** The positive rows, and the negative rows, on which they are true. */
  positives: Bits;
  negatives: Bits;
}

/** Sampled rows cost about this many steps of the tape in all. */
const SAMPLING_STEPS = 4_000_000;
const FEWEST_SAMPLES = 160;

/** The truth of every atom on the examples that tell atoms apart. */
export class Table {
  readonly columns: Column[];
  readonly positives: Entry[] = [];
  readonly negatives: Entry[] = [];
  /** Whether every example there is has a row that is just like it. */
  readonly isExhaustive: boolean;
  private readonly tape: Tape;
  /** The cells of the atoms and of the known terms: all that a question can see of an example. */
  private readonly observed: readonly number[];
  private readonly rowOf = new Map<Entry, number>();
  private readonly patterns = [new BitsMap<Entry>(), new BitsMap<Entry>()];
  private learnedCount = 0;

  constructor(
    listed: ReadonlyMap<Family, readonly Derivation[]>,
    private readonly pool: Pool,
    isLazy: boolean,
  ) {
    const { evaluator, problem } = pool.judge;
    this.tape = new Tape(evaluator, problem.variables, isLazy);
    this.columns = [...listed]
      .map(([family, derivations]) => {
        const atoms = derivations.map((derivation) => {
          const term = family.negated ? not(derivation.term) : derivation.term;
          return {
            family,
            derivation,
            term,
            cost: complexity(derivation.term),
            cell: this.tape.add(term),
          };
        });
        atoms.sort((a, b) => a.cost - b.cost);
        return { family, atoms, positives: emptyBits(0), negatives: emptyBits(0) };
      })
      .filter(({ atoms }) => atoms.length > 0);
    const cells = this.columns.flatMap(({ atoms }) => atoms.map(({ cell }) => cell));
    this.observed = [...cells, ...problem.known.map(({ term }) => this.tape.add(term))];

    // The rest of the pool still refutes candidates, and what refutes one becomes a row.
    const samples = Math.max(FEWEST_SAMPLES, this.affordableRuns);
    const stride = Math.max(1, pool.entries.length / samples);
    this.isExhaustive = pool.isExhaustive && stride === 1;
    for (let i = 0; i < pool.entries.length; i += stride) {
      const entry = pool.entries[Math.floor(i)];
      if (entry.isWithinBounds) this.addRow(entry, true);
    }
  }

  /** Gives a row to each example that the pool has learned since the last call. */
  catchUp(): void {
    for (const entry of this.pool.learned.slice(this.learnedCount)) this.addRow(entry);
    this.learnedCount = this.pool.learned.length;
  }

  /** How many examples can be run through all the atoms for the price of a short solver call. */
  get affordableRuns(): number {
    return Math.floor(SAMPLING_STEPS / (this.tape.length + this.observed.length));
  }

  /** The value of each atom's `cell`, until the next call. */
  run({ example }: Entry): readonly Outcome[] {
    return this.tape.run(example);
  }

  hasRow(entry: Entry): boolean {
    return this.rowOf.has(entry);
  }

  /** The row's number among those of its polarity. */
  row(entry: Entry): number {
    this.addRow(entry);
    return this.rowOf.get(entry) as number;
  }

  /** Adds a row, and splits the columns that it tells apart. */
  private addRow(entry: Entry, onlyIfNew = false): void {
    if (this.rowOf.has(entry)) return;
    const cells = this.tape.run(entry.example);
    if (onlyIfNew) {
      const pattern = emptyBits(this.observed.length);
      for (let i = 0; i < this.observed.length; i++)
        if (cells[this.observed[i]] === true) insert(pattern, i);
      if (this.patterns[Number(entry.isPositive)].intern(pattern, entry) !== entry) return;
    }
    const side = entry.isPositive ? 'positives' : 'negatives';
    const row = this[side].push(entry) - 1;
    this.rowOf.set(entry, row);

    for (let i = this.columns.length - 1; i >= 0; i--) {
      const column = this.columns[i];
      if (row % 32 === 0) column[side].push(0);
      const holds = cells[column.atoms[0].cell] === true;
      if (
        column.atoms.length > 1 &&
        column.atoms.some(({ cell }) => (cells[cell] === true) !== holds)
      ) {
        const atoms = column.atoms.filter(({ cell }) => (cells[cell] === true) !== holds);
        const other = {
          ...column,
          atoms,
          positives: column.positives.slice(),
          negatives: column.negatives.slice(),
        };
        column.atoms = column.atoms.filter(({ cell }) => (cells[cell] === true) === holds);
        this.columns.push(other);
        if (!holds) insert(other[side], row);
      }
      if (holds) insert(column[side], row);
    }
  }
}
