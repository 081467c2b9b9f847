import { type Bits, emptyBits, members } from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { same } from '../../runtime/values/index.js';
import type { Oracle } from '../oracle.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import { type Expression, type Name, Use } from '../vocabulary/expression.js';
import type { ContractScope } from '../vocabulary/scope.js';
import { sameType } from '../vocabulary/types.js';
import type { Candidate } from './candidates.js';
import { perturb } from './perturb.js';

const PERTURBED_CALLS = 160;
const TRIES_PER_CALL = 6;
const MUTANT_CALLS = 36;
const ROWS_PER_MUTANT = 10;
/** How the worth of rejecting everything is shared out. */
const SHARES = { perturbed: 0.45, mutantRows: 0.3, mutants: 0.25, subtle: 0.06 };
/** A wrong output matters this much more on an input that the author had in mind. */
const USUAL_WEIGHT = 3;
const SUBTLE_TRIES = 16;
const SUBTLE_ROWS = 96;
/** A contract that lets more of those tries through is far from complete, and not worth refining. */
const MOST_SUBTLE = 360;

/** Wrong outputs for real inputs. A property is worth as much as it rejects of them. */
export class Negatives {
  readonly rows: Row[] = [];
  private readonly weights: number[] = [];
  /** For each row, the mutant that gave it, or -1. */
  private readonly sources: number[] = [];
  private readonly bonus: number;
  private readonly capacity: number;
  private readonly inputs: readonly Name[];
  private readonly outputs: readonly Name[];
  /** The calls whose outputs are perturbed. */
  private readonly calls: readonly Row[];
  private isRefined = false;

  constructor(
    scope: ContractScope,
    faulty: ReturnType<Oracle['mutants']>,
    all: readonly Row[],
    private readonly domain: readonly Expression[],
    private readonly random: Random,
  ) {
    ({ inputs: this.inputs, outputs: this.outputs } = scope);
    // What is returned for a division by zero is seldom part of the contract.
    const positives = all.filter((row) =>
      this.outputs.every(({ slot }) => row[slot] !== Infinity && row[slot] !== -Infinity),
    );
    this.calls = [...positives.slice(0, 12), ...spread(positives.slice(12), PERTURBED_CALLS)];
    const perturbed = this.wrongRows(TRIES_PER_CALL, (right) => this.perturbed(right));
    const tried = [...positives.slice(0, 8), ...spread(positives.slice(8), MUTANT_CALLS)];
    const mutants = faulty
      .map((run) =>
        tried.flatMap((right) => {
          const row = run(right);
          return row && this.isWrong(row, right) ? [row] : [];
        }),
      )
      .filter((rows) => rows.length > 0)
      .map((rows) => spread(rows, ROWS_PER_MUTANT));
    this.add(perturbed, mutants.length > 0 ? SHARES.perturbed : 1, -1);
    for (const [i, rows] of mutants.entries())
      this.add(rows, SHARES.mutantRows / mutants.length, i);
    this.bonus = SHARES.mutants / Math.max(1, mutants.length);
    this.capacity = this.rows.length + SUBTLE_ROWS;
  }

  /** A set of rows, with room for those that `refine` adds. */
  none(): Bits {
    return emptyBits(this.capacity);
  }

  /** Once, adds wrong outputs that a nearly complete contract allows. Says whether there are any. */
  refine(contract: readonly Expression[]): boolean {
    if (this.isRefined) return false;
    this.isRefined = true;
    const twice = (right: Row) =>
      this.perturbed(this.random.chance(0.5) ? this.perturbed(right) : right);
    const subtle = this.wrongRows(SUBTLE_TRIES, twice).filter((row) =>
      contract.every((property) => evaluate(property, row) === true),
    );
    if (subtle.length < 3 || subtle.length > MOST_SUBTLE) return false;
    this.add(spread(subtle, SUBTLE_ROWS), SHARES.subtle, -1);
    return true;
  }

  /**
   * A property that names the function is scored mostly on mutants: `result = f(reverse(xs))`
   * rejects every perturbed result, and no bug. One that builds on a smaller call gets half of those.
   */
  counts({ expression, isRecurrence }: Candidate, row: number): boolean {
    return (
      this.sources[row] >= 0 || !(expression.uses & Use.self) || (isRecurrence && row % 2 === 0)
    );
  }

  /** Gives what a candidate adds to those that reject `done`. */
  gauge(done: Bits): (candidate: Candidate) => number {
    const caught = new Set(members(done).map((row) => this.sources[row]));
    return (candidate) => {
      const { rejected } = candidate;
      let [worth, last] = [0, -1];
      for (let word = 0; word < rejected.length; word++) {
        for (let rest = rejected[word] & ~done[word]; rest !== 0; rest &= rest - 1) {
          const row = 32 * word + 31 - Math.clz32(rest & -rest);
          const source = this.sources[row];
          if (this.counts(candidate, row)) worth += this.weights[row];
          if (source !== last && !caught.has(source)) worth += this.bonus;
          last = source;
        }
      }
      return worth;
    };
  }

  /** Gives whether a candidate rejects a row of some mutant of which `done` has none. */
  newCatches(done: Bits): (candidate: Candidate) => boolean {
    const caught = new Set([-1, ...members(done).map((row) => this.sources[row])]);
    return ({ rejected }) => members(rejected).some((row) => !caught.has(this.sources[row]));
  }

  private wrongRows(tries: number, change: (right: Row) => Row): Row[] {
    const length = this.outputs.length > 0 ? tries : 0;
    return this.calls.flatMap((right) =>
      Array.from({ length }, () => change(right)).filter((row) => this.isWrong(row, right)),
    );
  }

  private isWrong(row: Row, right: Row): boolean {
    return this.outputs.some(({ slot }) => !same(row[slot], right[slot]));
  }

  private perturbed(right: Row): Row {
    const { inputs, outputs, random } = this;
    const numbers = inputs.flatMap(({ slot }) => right[slot]).filter((n) => typeof n === 'number');
    const { slot, shape } = random.pick(outputs);
    const near = random.chance(0.85) ? perturb(right[slot], shape, numbers, random) : right[slot];
    const wrong = same(near, right[slot]) ? random.pick(this.calls)[slot] : near;
    // An argument that is also the result is wrong with it.
    const aliases = outputs.filter(
      (other) =>
        other.slot === slot ||
        (random.chance(0.8) &&
          sameType(other.shape, shape) &&
          same(right[other.slot], right[slot])),
    );
    return aliases.reduce((row, alias) => row.with(alias.slot, wrong), right);
  }

  private add(rows: readonly Row[], share: number, source: number): void {
    const weights = rows.map((row) =>
      this.domain.every((condition) => evaluate(condition, row) === true) ? USUAL_WEIGHT : 1,
    );
    const total = weights.reduce((a, b) => a + b, 0);
    for (const [i, row] of rows.entries()) {
      this.rows.push(row);
      this.weights.push((share * weights[i]) / total);
      this.sources.push(source);
    }
  }
}
