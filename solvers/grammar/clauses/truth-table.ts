import {
  cached,
  type Derivation,
  mayRunAway,
  not,
  type Outcome,
  type Term,
  TermGraph,
} from '../../../language/index.js';
import {
  type Bits,
  BitsMap,
  bitsWhere,
  difference,
  emptyBits,
  fullBits,
  insert,
  isSubset,
  unite,
} from '../../../search/bits.js';
import { TermTable } from '../../../search/table.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import type { Pool, PooledExample } from '../../checker/pool/pool.js';
import { printedCost } from './printed-cost.js';
import type { ClauseShape } from './shapes.js';
import type { Family } from './skeletons.js';

export interface ClauseAtom {
  readonly family: Family;
  readonly derivation: Derivation;
  /** The disjunct: the derivation's term, negated if its family is. */
  readonly term: Term;
  readonly cost: number;
  readonly cell: number;
}

/** Atoms of one family that agree on every row, simplest first. They are only suspected equal. */
export interface AtomClass {
  readonly family: Family;
  atoms: ClauseAtom[];
  /** The positive rows, and the negative rows, on which they are true. */
  positives: Bits;
  negatives: Bits;
}

/** Sampled rows cost about this many steps of the term graph in all. */
const SAMPLING_STEPS = 4_000_000;
const FEWEST_SAMPLES = 160;
const STRIDE = 13;

/** The truth of every atom on the examples that tell atoms apart. */
export class TruthTable {
  columns: AtomClass[];
  readonly positives: PooledExample[] = [];
  readonly negatives: PooledExample[] = [];
  /** Whether every example there is has a row that is just like it. */
  readonly isExhaustive: boolean;
  /** Whether each term accepts each negative row. */
  readonly verdicts = new TermTable<Term, PooledExample>(
    this.negatives,
    (term) => (row) => this.pool.judge.accepts(term, row.example),
  );
  private readonly graph: TermGraph;
  /** The cells of the atoms and of the known terms: all that a question can see of an example. */
  private observed: readonly number[] = [];
  private readonly known: readonly number[];
  private readonly rowOf = new Map<PooledExample, number>();
  private patterns: BitsMap<PooledExample>[] = [];
  private learnedCount = 0;

  constructor(
    listed: ReadonlyMap<Family, readonly Derivation[]>,
    readonly shapes: readonly ClauseShape[],
    private readonly pool: Pool,
    /** Pays for the searches in it, if they are to have a limit. */
    readonly fuel?: Fuel,
  ) {
    const { evaluator, problem } = pool.judge;
    this.graph = new TermGraph(evaluator, problem, termsOf(problem).some(mayRunAway));
    this.columns = [...listed]
      .map(([family, derivations]) => {
        const atoms = derivations.map((derivation) => {
          const term = family.negated ? not(derivation.term) : derivation.term;
          return {
            family,
            derivation,
            term,
            cost: printedCost(derivation.term),
            cell: this.graph.add(term),
          };
        });
        atoms.sort((a, b) => a.cost - b.cost);
        return { family, atoms, positives: emptyBits(0), negatives: emptyBits(0) };
      })
      .filter(({ atoms }) => atoms.length > 0);
    this.known = problem.known.map(({ term }) => this.graph.add(term));
    this.observe();
    this.isExhaustive = this.sample() && pool.isExhaustive;
  }

  /**
   * Gives rows to pooled examples from all over the pool, and returns whether it got to them all.
   * The rest still refute candidates, and one that does so becomes a row.
   */
  private sample(): boolean {
    const entries = this.pool.entries.filter(({ isWithinBounds }) => isWithinBounds);
    const spread = Array.from({ length: STRIDE }, (_, start) =>
      entries.filter((_, i) => i % STRIDE === start),
    ).flat();
    let spent = 0;
    return spread.every((entry, done) => {
      if (done >= 16 && Number.isInteger(Math.log2(done))) this.dropUseless();
      this.addRow(entry, true);
      spent += this.graph.length + this.observed.length;
      return done < FEWEST_SAMPLES || spent < SAMPLING_STEPS;
    });
  }

  /** Drops each column that has its place to itself, and leaves a row that no other place covers. */
  private dropUseless(): void {
    const rowCount = this.positives.length;
    const reach = new Map<Family, Bits>();
    for (const { family, positives } of this.columns)
      unite(
        cached(reach, family, () => emptyBits(rowCount)),
        positives,
      );
    const mustCover = (family: Family, shape: ClauseShape): Bits =>
      [...shape]
        .filter(([other, most]) => other !== family || most > 1)
        .reduce(
          (rows, [other]) => difference(rows, reach.get(other) ?? emptyBits(rowCount)),
          fullBits(rowCount),
        );
    const mustCoverIn = new Map(
      [...reach.keys()].map((family) => [
        family,
        this.shapes.filter((shape) => shape.has(family)).map((shape) => mustCover(family, shape)),
      ]),
    );
    const useful = this.columns.filter(({ family, positives }) =>
      mustCoverIn.get(family)?.some((rows) => isSubset(rows, positives)),
    );
    if (useful.length === this.columns.length) return;
    this.columns = useful;
    this.observe();
  }

  private observe(): void {
    this.observed = [
      ...this.columns.flatMap(({ atoms }) => atoms.map(({ cell }) => cell)),
      ...this.known,
    ];
    this.patterns = [new BitsMap(), new BitsMap()];
    this.graph.keepOnly(this.observed);
  }

  /** Gives a row to each example that the pool has learned since the last call. */
  catchUp(): void {
    for (const entry of this.pool.learned.slice(this.learnedCount)) this.addRow(entry);
    if (this.pool.learned.length > this.learnedCount) this.dropUseless();
    this.learnedCount = this.pool.learned.length;
  }

  /** How many examples can be run through all the atoms for the price of a short solver call. */
  get affordableRuns(): number {
    return Math.floor(SAMPLING_STEPS / (this.graph.length + this.observed.length));
  }

  /** Computes just these cells of atoms. Each result is overwritten by the next. */
  runnerFor(cells: readonly number[]): (entry: PooledExample) => readonly Outcome[] {
    const needed = this.graph.neededFor(cells);
    return ({ example }) => this.graph.run(example, needed);
  }

  hasRow(entry: PooledExample): boolean {
    return this.rowOf.has(entry);
  }

  /** Whether a pooled positive example refutes the property. That example then has a row. */
  refutes(property: Term): boolean {
    const refutation = this.pool.refutation(property);
    if (refutation) this.addRow(refutation);
    return refutation !== undefined;
  }

  /** A set of negative rows. */
  only(rows: readonly number[]): Bits {
    const bits = emptyBits(this.negatives.length);
    for (const row of rows) insert(bits, row);
    return bits;
  }

  /** The row's number among those of its polarity. */
  row(entry: PooledExample): number {
    this.addRow(entry);
    return this.rowOf.get(entry) as number;
  }

  /** Adds a row, and splits the columns that it tells apart. */
  private addRow(entry: PooledExample, onlyIfNew = false): void {
    if (this.rowOf.has(entry)) return;
    const cells = this.graph.run(entry.example);
    if (onlyIfNew) {
      const { observed } = this;
      const pattern = bitsWhere(observed.length, (i) => cells[observed[i]] === true);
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
