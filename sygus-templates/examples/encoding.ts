import {
  conjunction,
  type Dataflow,
  dataflowOf,
  type Example,
  type Problem,
  type Term,
  type Variable,
} from '../../language/index.js';
import { Circuit } from '../circuit/circuit.js';
import { type Gate, TooLarge } from '../circuit/gate.js';
import type { Model } from '../circuit/model.js';
import { Meter } from '../meter.js';
import { FreshValues } from '../symbolic/fresh.js';
import { Interpreter } from '../symbolic/interpreter.js';
import type { Evaluated } from '../symbolic/results.js';
import { concretize, type Symbolic, Values } from '../symbolic/values.js';
import { type Bounds, boundsOf, depthOf } from './bounds.js';

/** A problem as one circuit. Parts are built on first use, and any may throw `TooLarge`. */
export class Encoding {
  readonly circuit = new Circuit();
  readonly values = new Values(this.circuit);
  readonly interpreter: Interpreter;
  readonly dataflow: Dataflow;
  private readonly fresh: FreshValues;
  private inputs?: ReadonlyMap<Term, Evaluated>;
  private readonly examples: Partial<Record<'positive' | 'any' | 'ungenerated', SymbolicExample>> =
    {};

  constructor(
    readonly problem: Problem,
    readonly bounds: Bounds = boundsOf(problem),
    /** Confines some inputs, which are chains such as lists, to one size. */
    private readonly sizes: ReadonlyMap<Variable, number> = new Map(),
    readonly meter = new Meter(),
  ) {
    this.circuit.meter = meter;
    this.dataflow = dataflowOf(problem);
    this.interpreter = new Interpreter(this.values, bounds.maxDepth ?? depthOf(problem));
    this.fresh = new FreshValues(this.values, bounds.maxSize ?? 0);
  }

  /** Stands for every positive example within the bounds. Its outputs are computed, not unknown. */
  get positive(): SymbolicExample {
    this.examples.positive ??= this.build(true);
    return this.examples.positive;
  }

  /** Stands for every example within the bounds, with outputs as large as the query can make them. */
  get any(): SymbolicExample {
    this.examples.any ??= this.build(false);
    return this.examples.any;
  }

  /** Like `any`, but a generated variable is any value of a shape that its generator can build. */
  get ungenerated(): SymbolicExample {
    if (!this.examples.ungenerated) {
      const { any, problem, fresh, interpreter } = this;
      const example = new SymbolicExample(this, new Map(any.environment));
      for (const { variable } of problem.generated) {
        const { value: built } = any.evaluate(variable);
        const value = built && withinStack(() => fresh.make(variable.sort, [built]));
        if (value) example.environment.set(variable, interpreter.results.of(value));
      }
      this.examples.ungenerated = example;
    }
    return this.examples.ungenerated;
  }

  /** An example that is known, so that its terms fold to constants where they mention no unknown. */
  concrete(example: Example): SymbolicExample {
    const symbolic = new SymbolicExample(this);
    this.problem.variables.forEach((variable, i) => {
      symbolic.environment.set(
        variable,
        this.interpreter.results.of(this.values.constant(example[i], variable.sort)),
      );
    });
    return symbolic;
  }

  /** The positive example on other values of some inputs, whether or not they are within the bounds. */
  positiveOn(changes: ReadonlyMap<Term, Symbolic>): SymbolicExample {
    return this.build(true, changes);
  }

  private freshInput(input: Variable): Symbolic | undefined {
    const size = this.sizes.get(input);
    return size === undefined
      ? this.fresh.make(input.sort)
      : this.fresh.makeExactly(input.sort, size);
  }

  private build(
    isPositive: boolean,
    changes: ReadonlyMap<Term, Symbolic> = new Map(),
  ): SymbolicExample {
    const { circuit, dataflow, fresh } = this;
    const { results } = this.interpreter;
    const given = (value?: Symbolic): Evaluated => (value ? results.of(value) : results.undefined);
    this.inputs ??= withinStack(
      () => new Map(dataflow.inputs.map((input) => [input, given(this.freshInput(input))])),
    );

    const example = new SymbolicExample(this, new Map(this.inputs));
    for (const [input, value] of changes) example.environment.set(input, given(value));
    const constraints = [...this.inputs.values()].map((input) => input.defined);
    for (const { variable, value, assumed } of dataflow.equations) {
      let result: Evaluated;
      if (assumed || isPositive) result = example.evaluate(value);
      else {
        const shape =
          variable.sort.kind === 'data' ? this.positive.evaluate(variable).value : undefined;
        result = given(withinStack(() => fresh.make(variable.sort, shape ? [shape] : [])));
      }
      constraints.push(result.defined, circuit.not(result.exceeded));
      example.environment.set(variable, given(result.value));
    }
    const conditions = [...dataflow.assumptions, ...(isPositive ? dataflow.conditions : [])];
    example.constraint = circuit.all([
      ...fresh.constraints,
      ...constraints,
      ...conditions.map((condition) => example.accepts(condition)),
      ...(this.problem.mayDiverge && !isPositive ? [example.isSettled] : []),
    ]);
    return example;
  }
}

/** A symbolic value for each variable of a problem. */
export class SymbolicExample {
  /** What the unknowns must satisfy for this to be an example. */
  constraint: Gate;
  private readonly memo = new WeakMap<Term, Evaluated>();

  constructor(
    private readonly encoding: Encoding,
    readonly environment = new Map<Term, Evaluated>(),
  ) {
    this.constraint = encoding.circuit.true;
  }

  evaluate(term: Term): Evaluated {
    return withinStack(() => this.encoding.interpreter.evaluate(term, this.environment, this.memo));
  }

  /** Where the recursion goes past its bound, a property neither accepts nor rejects. */
  accepts(property: Term): Gate {
    const { circuit, interpreter } = this.encoding;
    const result = this.evaluate(property);
    return circuit.and(circuit.not(result.exceeded), interpreter.results.is(true, result));
  }

  rejects(property: Term): Gate {
    const { circuit } = this.encoding;
    return circuit.not(circuit.or(this.evaluate(property).exceeded, this.accepts(property)));
  }

  get isNegative(): Gate {
    const { circuit, problem, dataflow } = this.encoding;
    // A precondition that fails makes the example negative, however deep the program would go.
    const failures = dataflow.conditions.map((condition) => this.rejects(condition));
    return circuit.any([...failures, this.rejects(conjunction(problem.queries))]);
  }

  /** That it is positive or negative within the bounds, and so that the queries end on it. */
  get isSettled(): Gate {
    const { circuit, problem } = this.encoding;
    return circuit.or(this.isNegative, this.accepts(conjunction(problem.queries)));
  }

  /** `model` satisfies `constraint`. */
  decode(model: Model): Example {
    return this.encoding.problem.variables.map((variable) =>
      concretize(this.evaluate(variable).value as Symbolic, model),
    );
  }
}

function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new TooLarge() : error;
  }
}
