import { compile, type Row } from '../vocabulary/evaluate.js';
import {
  apply,
  constant,
  type Expression,
  hasUseOf,
  isUseOf,
  partsIn,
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
/** So many exceptions would be among a guard's calls, if they failed as often as the others do. */
const LEAST_EXPECTED = 15;

const DOUBTFUL = [
  W.implies,
  W.or,
  W.and,
  W.unequal,
  W.absent,
  W.divides,
  W.atLeast,
  W.atMost,
  W.above,
  W.below,
];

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
    const found =
      this.quickly(claim, endings) ??
      refutation(claim, this.near(claim), endings) ??
      (isDoubtful(claim) ? refutation(claim, this.specimen.reserve ?? [], endings) : undefined);
    if (found && !this.sharp.includes(found)) this.sharp.push(found);
    return found;
  }

  /** Whether a guard that had nothing to do with the fact would have let in many exceptions. */
  isCredible(claim: Expression): boolean {
    if (!isUseOf(claim, W.implies) || claim.uses & Use.self) return true;
    const [guard, fact] = claim.args.map(compile);
    const rows = spread(this.trials, 1200).filter(({ ending }) => ending === 'returned');
    const others = rows.filter(({ row }) => guard(row) !== true);
    const tried = spread(others, 200);
    const failing = tried.filter(({ row }) => fact(row) !== true).length / tried.length;
    return failing >= 0.5 || failing * (rows.length - others.length) >= LEAST_EXPECTED;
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

/** An equation that holds on all calls is seldom luck, nor is one plain comparison. */
function isDoubtful(claim: Expression): boolean {
  return !isUseOf(claim, W.equal, W.near) && partsIn(claim).length > 5 && hasUseOf(claim, DOUBTFUL);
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
