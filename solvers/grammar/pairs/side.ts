import {
  type ConstantRule,
  complexity,
  type Derivation,
  type Example,
  type Integer,
  type Judge,
  listDerivations,
  type Nonterminal,
  type Outcome,
  type Term,
  TermGraph,
  type Value,
} from '../../../language/index.js';

/** Codes fit in a byte. The last is for undefined, which only at 8 bits is a value's code too. */
export const UNDEFINED = 255;

/** For an example that a guard accepts, whatever the sides are. */
export const GUARDED = 254;
const MOST_INTEGERS = 64;

/** One operand of a comparison: all its terms, simplest first, and their values on the examples. */
export class Side {
  readonly derivations: readonly Derivation[];
  readonly costs: readonly number[];
  /** For each example, the code of each term's value: a bit-vector itself, 0 or 1 for a Bool, or a place in `integers`. */
  readonly rows: Uint8Array[] = [];
  /** The values that an Int side has had so far, each with its code. */
  private readonly integers = new Map<Outcome, number>();
  private readonly graph: TermGraph;
  private readonly cells: readonly number[];

  constructor(
    private readonly source: Nonterminal,
    private readonly judge: Judge,
    constants: (rule: ConstantRule) => Integer[],
    /** The property holds where one of these does. */
    private readonly guards: readonly Term[] = [],
  ) {
    const ranked = listDerivations(source, new Map(), constants)
      .map((derivation) => ({ derivation, cost: complexity(derivation.term) }))
      .sort((a, b) => a.cost - b.cost);
    this.derivations = ranked.map(({ derivation }) => derivation);
    this.costs = ranked.map(({ cost }) => cost);
    this.graph = new TermGraph(judge.evaluator, judge.problem, true);
    this.cells = this.derivations.map(({ term }) => this.graph.add(term));
  }

  /** Whether it has had too many integers for its rows to mean anything. */
  get overflows(): boolean {
    return this.integers.size > MOST_INTEGERS;
  }

  /** The values that it can have in its rows, by their codes. */
  get values(): Value[] {
    const { sort } = this.source;
    if (sort.kind === 'int') return [...this.integers.keys()] as Value[];
    return sort.kind === 'bitvec'
      ? Array.from({ length: 2 ** sort.width }, (_, value) => value)
      : [false, true];
  }

  /** The different integers that its terms have on the example, in order. */
  integersOn(example: Example): Integer[] {
    const values = this.graph.run(example);
    const all = new Set(this.cells.flatMap((cell) => (values[cell] as Integer | undefined) ?? []));
    return [...all].sort((a, b) => (a < b ? -1 : 1));
  }

  /**
   * Fills the row at this position, unless that is done. With `marks`, an integer is noted by where
   * it lies among them, which keeps how it compares with each.
   */
  tabulate(position: number, example: Example, marks?: readonly Integer[]): void {
    if (this.rows[position]) return;
    const { cells } = this;
    const row = new Uint8Array(cells.length);
    this.rows[position] = row;
    if (this.guards.some((guard) => this.judge.accepts(guard, example)))
      return void row.fill(GUARDED);
    const values = this.graph.run(example);
    if (this.source.sort.kind === 'int')
      for (let i = 0; i < row.length; i++) row[i] = this.placeOf(rankOf(values[cells[i]], marks));
    else for (let i = 0; i < row.length; i++) row[i] = codeOf(values[cells[i]]);
  }

  private placeOf(value: Outcome): number {
    if (value === undefined) return UNDEFINED;
    const { integers } = this;
    return integers.get(value) ?? integers.set(value, integers.size).size - 1;
  }
}

function rankOf(value: Outcome, marks?: readonly Integer[]): Outcome {
  if (!marks || value === undefined) return value;
  let below = 0;
  while (below < marks.length && marks[below] < (value as Integer)) below++;
  return 2 * below + Number(marks[below] === value);
}

function codeOf(value: Outcome): number {
  return typeof value === 'number' ? value : value === undefined ? UNDEFINED : Number(value);
}
