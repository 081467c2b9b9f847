import {
  cached,
  conjunction,
  Divergence,
  Evaluator,
  type Integer,
  type Outcome,
  sameValue,
  type Term,
  type Value,
  type Variable,
} from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import { ValueMaker } from '../../checker/pool/value-maker.js';
import { implies } from './terms.js';

/** A law must hold in at least this many trials to be worth a proof. */
export const FEWEST_ROWS = 15;
const TRIALS = 120;
const CROWDED_TRIALS = 400;
const CALLS_PER_TRIAL = 2_000;

const STEPS = { compilation: 20, run: 1, call: 0.2 };

class PaidEvaluator extends Evaluator {
  constructor(private readonly fuel: Fuel) {
    super();
  }

  override compile(term: Term, variables: readonly Variable[]) {
    this.fuel.spend(STEPS.compilation);
    const run = super.compile(term, variables);
    return (values: readonly Outcome[]): Outcome => {
      const { made } = this.calls;
      try {
        return run(values);
      } finally {
        this.fuel.record(STEPS.run + (this.calls.made - made) * STEPS.call);
      }
    };
  }
}

/** The values of terms on random values of some variables. They suggest lemmas, and prove nothing. */
export class Experiment {
  private readonly columns = new Map<Term, readonly Outcome[]>();

  constructor(
    readonly variables: readonly Variable[],
    private readonly evaluator: Evaluator,
    private readonly trials: readonly (readonly Value[])[] = randomTrials(variables),
  ) {}

  /** It throws `OutOfFuel` on a new term once the fuel has run out. */
  static evaluator(fuel: Fuel): Evaluator {
    const evaluator = new PaidEvaluator(fuel);
    evaluator.calls.budget = CALLS_PER_TRIAL;
    return evaluator;
  }

  /** The term's value in each trial; undefined too where it takes too long. */
  column(term: Term): readonly Outcome[] {
    return cached(this.columns, term, () => this.trials.map(this.compile(term)));
  }

  holdsIn(rows: readonly number[], fact: Term): boolean {
    const truths = this.column(fact);
    return rows.every((row) => truths[row] === true);
  }

  agreeIn(rows: readonly number[], a: Term, b: Term): boolean {
    const isSame = (row: number) => sameValue(this.column(a)[row], this.column(b)[row]);
    return a.sort === b.sort && rows.every(isSame);
  }

  varies(term: Term): boolean {
    return this.column(term).some((value, _, [first]) => !sameValue(value, first));
  }

  alwaysHolds(fact: Term): boolean {
    const run = this.compile(fact);
    return this.trials.every((trial) => run(trial) === true);
  }

  neverFails(fact: Term): boolean {
    const run = this.compile(fact);
    return this.trials.every((trial) => run(trial) !== false);
  }

  /** A quick test that rules out most terms that differ from `known`. */
  mayAgree(term: Term, known: Term): boolean {
    if (term.sort !== known.sort) return false;
    const run = this.compile(term);
    const expected = this.column(known);
    return this.trials.every(
      (trial, row) =>
        row % 8 !== 5 || expected[row] === undefined || sameValue(run(trial), expected[row]),
    );
  }

  /** The trials in which the term is defined, and the condition, if any, is true. */
  rowsWhere(term: Term, condition?: Term): number[] {
    const [values, truths] = [this.column(term), condition && this.column(condition)];
    return this.trials.flatMap((_, row) =>
      values[row] !== undefined && (!truths || truths[row] === true) ? [row] : [],
    );
  }

  private compile(term: Term): (trial: readonly Value[]) => Outcome {
    const run = this.evaluator.compile(term, this.variables);
    return (trial) => {
      try {
        return run(trial);
      } catch (error) {
        if (error instanceof Divergence) return undefined;
        throw error;
      }
    };
  }
}

/** For a claim without equations. */
export function passesTests({ variables, premises, conclusion }: Claim, evaluator: Evaluator) {
  const fact = implies([conjunction(premises)], conclusion);
  return new Experiment(variables, evaluator).neverFails(fact);
}

export function randomTrials(
  variables: readonly Variable[],
  notable: readonly Integer[] = [],
): Value[][] {
  const random = new Random(variables.length);
  return Array.from({ length: TRIALS }, (_, trial) => {
    const maker = new ValueMaker(random, {
      magnitude: 2 + (trial % 5),
      sizes: [0, 1 + (trial % 6)],
      notable: trial % 2 === 1 ? notable : [],
    });
    return variables.map(({ sort }) => maker.make(sort));
  });
}

/** Many trials with few integers, so that equal ones and valid indices are common. */
export function crowdedTrials(variables: readonly Variable[]): Value[][] {
  const random = new Random(variables.length);
  return Array.from({ length: CROWDED_TRIALS }, (_, trial) => {
    const style = { magnitude: 3, sizes: [trial % 3, 4], notable: [0, 1, 2] } as const;
    const maker = new ValueMaker(random, style);
    return variables.map(({ sort }) => maker.make(sort));
  });
}
