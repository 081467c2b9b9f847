import {
  type Dataflow,
  DEFAULT_BUDGET,
  Divergence,
  type Equation,
  type Example,
  freeVariables,
  hidingOf,
  type Integer,
  Integers,
  type Judge,
  mayRunAway,
  type Outcome,
  type Term,
  type Value,
  type Variable,
} from '../../../language/index.js';
import type { Random } from '../../../search/random.js';
import { AssumedRanges } from './assumed-ranges.js';
import { thresholdsOf } from './thresholds.js';
import { fitsSize, type Style, ValueMaker } from './value-maker.js';

export interface Sample {
  readonly example: Example;
  readonly isPositive: boolean;
}

/** Calls that a random input may take. One that needs more is dropped, unless it is a small one. */
const SAMPLE_BUDGET = 50_000;
/** Where many runs may never end, each gets this many times the calls of the longest that did. */
const BUDGET_FACTOR = 3;
const LEAST_BUDGET = 1_000;

/** Runs the program on random inputs for positive examples, and disturbs them for negative ones. */
export class Sampler {
  private readonly slots: ReadonlyMap<Variable, number>;
  private readonly needs = new Map<Term, readonly Variable[]>();
  private readonly preconditions: readonly Term[];
  private readonly thresholds: ReadonlyMap<Variable, readonly Term[]>;
  private readonly risky: ReadonlySet<Term>;
  private readonly ranges: AssumedRanges;
  private budget = SAMPLE_BUDGET;
  private longest = 0;

  constructor(
    private readonly judge: Judge,
    private readonly dataflow: Dataflow,
    private readonly random: Random,
  ) {
    this.slots = new Map(judge.problem.variables.map((variable, slot) => [variable, slot]));
    this.preconditions = [...dataflow.assumptions, ...dataflow.conditions];
    this.ranges = new AssumedRanges(judge.problem, this.preconditions, random);
    this.risky = new Set(dataflow.equations.map(({ value }) => value).filter(mayRunAway));
    const thresholds = thresholdsOf(judge.problem, dataflow.inputs);
    // A threshold is computed before any precondition is checked, so it must be sure to end.
    this.thresholds = new Map([...thresholds].filter(([, terms]) => !terms.some(mayRunAway)));
    for (const term of [
      ...this.preconditions,
      ...dataflow.equations.map(({ value }) => value),
      ...[...thresholds.values()].flat(),
    ]) {
      this.needs.set(term, [...freeVariables(term)]);
    }
  }

  /** An example that is positive if its inputs allow. `kept` holds inputs that are already chosen. */
  run(style: Style, kept: readonly Outcome[] = []): Sample | undefined {
    const maker = new ValueMaker(this.random, style);
    const values = this.judge.problem.variables.map((_, slot) => kept[slot]);
    // Inputs are drawn as late as can be, so that one call's input may be another's output.
    const draw = (variables: readonly Variable[]): void => {
      for (const variable of variables)
        values[this.slot(variable)] ??= this.ranges.fit(
          variable,
          nearThreshold(variable) ?? maker.make(variable.sort),
          maker,
        );
    };
    const seeking = new Set<Variable>();
    const nearThreshold = (variable: Variable): Outcome => {
      const thresholds = this.thresholds.get(variable);
      if (!thresholds || seeking.has(variable) || this.random.chance(0.3)) return undefined;
      seeking.add(variable);
      const threshold = this.random.pick(thresholds);
      draw(this.needs.get(threshold) ?? []);
      const value = this.judge.evaluate(threshold, values) as Integer | undefined;
      return value === undefined
        ? value
        : Integers.add(value, this.random.pick([0, 0, 0, 0, 1, -1]));
    };
    return this.guarded(style, () => {
      for (const equation of this.dataflow.equations) {
        const { variable, value, assumed } = equation;
        draw(this.needs.get(value) ?? []);
        const result = this.compute(equation, values, () => draw(this.dataflow.inputs));
        if (result === undefined && assumed) return undefined;
        values[this.slot(variable)] =
          result === undefined ? maker.make(variable.sort) : maker.remember(result, variable.sort);
      }
      draw(this.dataflow.inputs);
      return this.classify(values as Value[]);
    });
  }

  /** The example with a variable or two changed, and the outputs left as they are. */
  disturb(example: Example, style: Style): Sample | undefined {
    const { random, dataflow } = this;
    const maker = this.makerFor(example, style);
    const isShown = (variable: Variable): boolean => !this.judge.problem.hidden.includes(variable);
    const outputs = dataflow.equations
      .filter(({ assumed }) => !assumed)
      .map(({ variable }) => variable)
      .filter(isShown);
    const values: Outcome[] = [...example];
    do {
      const targets =
        outputs.length > 0 && random.chance(0.75)
          ? outputs
          : [...dataflow.inputs.filter(isShown), ...outputs];
      if (targets.length > 0) this.change(values, random.pick(targets), maker);
    } while (random.chance(0.3));
    return this.guarded(style, () => {
      for (const { variable, value } of dataflow.equations.filter(({ assumed }) => assumed)) {
        values[this.slot(variable)] = this.judge.evaluate(value, values);
      }
      return values.includes(undefined) ? undefined : this.classify(values as Value[]);
    });
  }

  /** A run on the example's inputs, one of them changed. */
  neighbour(example: Example, style: Style): Sample | undefined {
    const { inputs } = this.dataflow;
    const kept = this.judge.problem.variables.map((v, slot) =>
      inputs.includes(v) ? example[slot] : undefined,
    );
    if (inputs.length > 0)
      this.change(kept, this.random.pick(inputs), this.makerFor(example, style));
    for (const variable of this.thresholds.keys())
      if (this.random.chance(0.6)) kept[this.slot(variable)] = undefined;
    return this.run(style, kept);
  }

  isWithin(example: Example, maxSize: number): boolean {
    const { lengths } = hidingOf(this.judge.problem);
    return this.dataflow.inputs.every(
      (input) => lengths.has(input) || fitsSize(example[this.slot(input)], maxSize),
    );
  }

  classify(example: Example): Sample | undefined {
    const { judge } = this;
    return judge.isExample(example)
      ? { example, isPositive: judge.isPositive(example) }
      : undefined;
  }

  private slot(variable: Variable): number {
    return this.slots.get(variable) as number;
  }

  private makerFor(example: Example, style: Style): ValueMaker {
    const maker = new ValueMaker(this.random, style);
    for (const [variable, slot] of this.slots) maker.remember(example[slot], variable.sort);
    return maker;
  }

  private change(values: Outcome[], variable: Variable, maker: ValueMaker): void {
    const slot = this.slot(variable);
    const { sort } = variable;
    values[slot] = this.ranges.fit(
      variable,
      this.random.chance(0.5) ? maker.vary(values[slot] as Value, sort) : maker.make(sort),
      maker,
    );
  }

  /** A program that may run away is not run where a precondition fails: it need not end there. */
  private compute({ value }: Equation, values: Outcome[], drawAll: () => void): Outcome {
    if (this.risky.has(value)) {
      drawAll();
      const isKnown = (variable: Variable): boolean => values[this.slot(variable)] !== undefined;
      const ready = this.preconditions.filter((condition) =>
        this.needs.get(condition)?.every(isKnown),
      );
      if (!this.judge.acceptsAll(ready, values as Value[])) return undefined;
    }
    return this.judge.evaluate(value, values);
  }

  /** Does the work on a short budget of calls, and gives nothing if that runs out. */
  briefly<T>(work: () => T): T | undefined {
    const { calls } = this.judge.evaluator;
    const { made } = calls;
    calls.budget = this.budget;
    try {
      const result = work();
      this.longest = Math.max(this.longest, calls.made - made);
      return result;
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      if (this.judge.problem.mayDiverge)
        this.budget = Math.min(this.budget, Math.max(LEAST_BUDGET, BUDGET_FACTOR * this.longest));
      else if (error.isCertain) throw error;
      return undefined;
    } finally {
      calls.budget = DEFAULT_BUDGET;
    }
  }

  /** Only a small input earns the full budget, and an error after it. */
  private guarded<T>(style: Style, work: () => T): T | undefined {
    return isSmall(style) && !this.judge.problem.mayDiverge ? work() : this.briefly(work);
  }
}

function isSmall({ magnitude, sizes, notable }: Style): boolean {
  return magnitude <= 3 && sizes[1] <= 3 && notable.length === 0;
}

export function styleFor(
  round: number,
  maxSize: number,
  notable: readonly Integer[],
  random: Random,
): Style {
  // Small examples come first, so that counterexamples and error messages are small.
  if (round < 120) {
    const reach = 1 + Math.floor(round / 40);
    return { magnitude: reach, sizes: [0, Math.min(reach, maxSize)], notable: [] };
  }
  if (maxSize > 0 && random.chance(0.15))
    return { magnitude: 1000, sizes: [0, maxSize], isExtreme: true, notable: [] };
  const largest = Math.min(maxSize, random.pick([1, 2, 3, 4, 6, maxSize]));
  return {
    magnitude: random.pick([1, 2, 3, 4, 6, 10, 25]),
    sizes: [random.chance(0.2) ? largest : 0, largest],
    notable: random.chance(0.4) ? notable : [],
  };
}
