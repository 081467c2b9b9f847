import { compile, type Row } from '../vocabulary/evaluate.js';
import {
  apply,
  constant,
  type Expression,
  isUseOf,
  rewritten,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { meter } from '../vocabulary/word.js';
import type { Specimen, Trial } from './specimen.js';
import { spread } from './table.js';

const MOST_STEPS = 1_500_000;
const VARIED_CALLS = 24;
const VARIATIONS = 12;
const VARIED_EXCEPTIONS = 16;

/** Looks for a run that refutes a claim. */
export class Attack {
  private readonly trials: readonly Trial[];
  /** Those that have refuted something are likely to do so again. */
  private readonly sharp: Trial[] = [];

  constructor(private readonly specimen: Specimen) {
    this.trials = [...specimen.trials, ...specimen.fresh];
  }

  /** Takes in a run that was found in some other way. */
  add(trial: Trial): void {
    this.sharp.unshift(trial);
  }

  /** A run with one of these endings on which the claim is not true, among those at hand. */
  quickly(
    claim: Expression,
    endings: readonly Trial['ending'][] = ['returned'],
  ): Trial | undefined {
    return refutation(claim, [...this.sharp, ...this.trials], endings);
  }

  /** The same, and among new runs near those in the claim's own case. */
  thoroughly(
    claim: Expression,
    endings: readonly Trial['ending'][] = ['returned'],
  ): Trial | undefined {
    const found = this.quickly(claim, endings) ?? refutation(claim, this.near(claim), endings);
    if (found && !this.sharp.includes(found)) this.sharp.push(found);
    return found;
  }

  private *near(claim: Expression): Iterable<Trial> {
    const returning = spread(this.trials, 1500).filter(({ ending }) => ending === 'returned');
    const where = (condition: Expression, most: number, among = returning): Row[] => {
      const run = condition.uses & Use.self ? () => true : compile(condition);
      return spread(
        among.map(({ row }) => row).filter((row) => run(row) === true),
        most,
      );
    };
    // A guard that keeps out the exceptions by luck lets in some of their neighbours.
    const bare = unguarded(claim);
    const exceptions =
      bare === claim || claim.uses & Use.self
        ? []
        : where(apply(W.not, bare), VARIED_EXCEPTIONS, [
            ...this.sharp.filter(({ ending }) => ending === 'returned'),
            ...returning,
          ]);
    const inCase = where(isUseOf(claim, W.implies) ? claim.args[0] : constant(true), VARIED_CALLS);
    for (const row of [...exceptions, ...inCase]) yield* this.specimen.around(row, VARIATIONS);
  }
}

function unguarded(claim: Expression): Expression {
  return rewritten(claim, (part) =>
    isUseOf(part, W.implies) ? unguarded(part.args[1]) : undefined,
  );
}

function refutation(
  claim: Expression,
  trials: Iterable<Trial>,
  endings: readonly Trial['ending'][],
): Trial | undefined {
  const run = compile(claim);
  const limit = meter.steps + MOST_STEPS;
  for (const trial of trials) {
    if (endings.includes(trial.ending) && run(trial.row) !== true) return trial;
    if (meter.steps > limit) break;
  }
  return undefined;
}
