import { type Bits, members } from '../../solvers/checker/clauses/bits.js';
import type { Random } from '../../solvers/checker/pool/random.js';
import { same } from '../inputs/data.js';
import type { Row } from '../vocabulary/evaluate.js';
import { evaluate } from '../vocabulary/evaluate.js';
import { type Expression, Use } from '../vocabulary/expression.js';
import type { Candidate } from './candidates.js';
import { disturb } from './disturb.js';
import type { Specimen } from './specimen.js';
import { spread } from './table.js';

const DISTURBED_CALLS = 160;
const TRIES_PER_CALL = 6;
const MUTANT_CALLS = 36;
const ROWS_PER_MUTANT = 10;
/** How the worth of rejecting everything is shared out. */
const SHARES = { disturbed: 0.45, mutantRows: 0.3, mutants: 0.25 };

/** A wrong output matters this much more on an input that the author had in mind. */
const USUAL_WEIGHT = 3;

/** Wrong outputs for real inputs. A property is worth as much as it rejects of them. */
export class Negatives {
  readonly rows: Row[] = [];
  private readonly weights: number[] = [];
  /** For each row, the mutant that gave it, or -1. */
  private readonly sources: number[] = [];
  private readonly bonus: number;

  constructor(
    specimen: Specimen,
    positives: readonly Row[],
    private readonly domain: readonly Expression[],
    random: Random,
  ) {
    const { inputs, outputs } = specimen.scope;
    const isWrong = (row: Row, right: Row) =>
      outputs.some(({ slot }) => !same(row[slot], right[slot]));
    const disturbed = [
      ...positives.slice(0, 12),
      ...spread(positives.slice(12), DISTURBED_CALLS),
    ].flatMap((right) => {
      const numbers = inputs
        .flatMap(({ slot }) => right[slot])
        .filter((n) => typeof n === 'number');
      return Array.from({ length: outputs.length > 0 ? TRIES_PER_CALL : 0 }, () => {
        const { slot, shape } = random.pick(outputs);
        const near = random.chance(0.85)
          ? disturb(right[slot], shape, numbers, random)
          : right[slot];
        const wrong = same(near, right[slot]) ? random.pick(positives)[slot] : near;
        // An argument that is also the result is wrong with it.
        const twins = outputs.filter(
          (other) =>
            other.slot === slot ||
            (right[other.slot] !== undefined &&
              random.chance(0.8) &&
              same(right[other.slot], right[slot])),
        );
        return twins.reduce((row, twin) => row.with(twin.slot, wrong), right);
      }).filter((row) => isWrong(row, right));
    });
    const tried = [...positives.slice(0, 8), ...spread(positives.slice(8), MUTANT_CALLS)];
    const mutants = specimen
      .mutants()
      .map((run) =>
        tried.flatMap((right) => {
          const row = run(right);
          return row && isWrong(row, right) ? [row] : [];
        }),
      )
      .filter((rows) => rows.length > 0)
      .map((rows) => spread(rows, ROWS_PER_MUTANT));
    this.add(disturbed, mutants.length > 0 ? SHARES.disturbed : 1, -1);
    for (const [i, rows] of mutants.entries())
      this.add(rows, SHARES.mutantRows / mutants.length, i);
    this.bonus = SHARES.mutants / Math.max(1, mutants.length);
  }

  /**
   * A property that names the function is scored mostly on mutants: `result = f(reverse(xs))`
   * rejects every disturbed result, and no bug. One that builds on a smaller call gets half of those.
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
