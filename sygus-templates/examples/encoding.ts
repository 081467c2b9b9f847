import {
  cached,
  type Dataflow,
  Domain,
  dataflowOf,
  type Example,
  hidingOf,
  type Problem,
  type Term,
  type Variable,
} from '../../language/index.js';
import { ChoiceCircuit } from '../circuit/choice-circuit.js';
import { Circuit } from '../circuit/circuit.js';
import { Fuel } from '../fuel.js';
import { FreshValues } from '../symbolic/fresh.js';
import { Interpreter } from '../symbolic/interpreter.js';
import type { Evaluated } from '../symbolic/results.js';
import { type Symbolic, Values } from '../symbolic/values.js';
import { boundsOf, depthOf, type SizeBounds } from './bounds.js';
import { HiddenValues } from './hidden.js';
import { SymbolicExample, withinStack } from './symbolic-example.js';

/** A problem as one circuit. Parts are built on first use, and any may throw `TooLarge`. */
export class Encoding {
  readonly circuit: Circuit;
  readonly values: Values;
  readonly interpreter: Interpreter;
  readonly dataflow: Dataflow;
  /** The problem as the user wrote it, and its dataflow. They differ from the others in a dual. */
  readonly written: Problem;
  readonly forward: Dataflow;
  /** Present if there are hidden variables. */
  readonly hidden?: HiddenValues;
  protected readonly fresh: FreshValues;
  private readonly domain?: Domain;
  private inputs?: ReadonlyMap<Term, Evaluated>;
  private readonly examples = new Map<string, SymbolicExample>();

  constructor(
    readonly problem: Problem,
    readonly bounds: SizeBounds = boundsOf(problem),
    /** Confines some inputs, which are chains such as lists, to one size. */
    private readonly sizes: ReadonlyMap<Variable, number> = new Map(),
    readonly fuel = new Fuel(),
    circuit?: Circuit,
  ) {
    const hasChoices = problem.hidden.length > 0 || problem.primal !== undefined;
    this.circuit = circuit ?? (hasChoices ? new ChoiceCircuit() : new Circuit());
    this.circuit.fuel = fuel;
    this.values = new Values(this.circuit);
    this.dataflow = dataflowOf(problem);
    this.written = problem.primal ?? problem;
    this.forward = problem.primal ? dataflowOf(problem.primal) : this.dataflow;
    if (problem.hidden.length > 0) this.hidden = new HiddenValues(this);
    if (hasChoices) this.domain = new Domain(problem.assumptions);
    this.interpreter = new Interpreter(this.values, bounds.maxDepth ?? depthOf(problem));
    this.fresh = new FreshValues(this.values, bounds.maxSize ?? 0);
  }

  /** Stands for every example within the bounds that meets the user's queries. Its outputs are computed. */
  get behaviour(): SymbolicExample {
    return cached(this.examples, 'behaviour', () => this.build(true));
  }

  /** Stands for every positive example within the bounds. */
  get positive(): SymbolicExample {
    if (!this.problem.primal) return this.behaviour;
    return cached(this.examples, 'positive', () => this.any.where(this.any.hasNoWitness));
  }

  /** Stands for every example within the bounds, with outputs as large as the query can make them. */
  get any(): SymbolicExample {
    return cached(this.examples, 'any', () => this.build(false));
  }

  /** Like `any`, but a generated variable is any value of a shape that its generator can build. */
  get ungenerated(): SymbolicExample {
    return cached(this.examples, 'ungenerated', () => {
      const { any, problem, fresh, interpreter } = this;
      const example = new SymbolicExample(this, new Map(any.environment));
      for (const { variable } of problem.generated) {
        const { value: built } = any.evaluate(variable);
        const value = built && withinStack(() => fresh.make(variable.sort, [built]));
        if (value) example.environment.set(variable, interpreter.results.of(value));
      }
      return example;
    });
  }

  /** An example that is known, so that its terms fold to constants where they mention no unknown. */
  concrete(example: Example): SymbolicExample {
    const { problem, interpreter, values } = this;
    const entries = problem.variables.map((variable, i): [Term, Evaluated] => [
      variable,
      interpreter.results.of(values.constant(example[i], variable.sort)),
    ]);
    return new SymbolicExample(this, new Map(entries));
  }

  /** The behaviour on other values of some inputs, whether or not they are within the bounds. */
  positiveOn(changes: ReadonlyMap<Term, Symbolic>): SymbolicExample {
    return this.build(true, changes);
  }

  /** The same for `any`, with outputs as large as those of any of the behaviours. */
  anyOn(
    changes: ReadonlyMap<Term, Symbolic>,
    behaviours: readonly SymbolicExample[],
  ): SymbolicExample {
    return this.build(false, changes, behaviours);
  }

  private freshInput(input: Variable): Symbolic | undefined {
    const length = hidingOf(this.problem).lengths.get(input);
    if (length !== undefined) return this.fresh.makeList(input.sort, length);
    const size = this.sizes.get(input);
    return size === undefined ? this.freshValue(input) : this.fresh.makeExactly(input.sort, size);
  }

  /**
   * A hidden variable always has a value, or else the bounds on it would leave no example at all,
   * not even one without a witness. The circuit may make use of a visible variable's range.
   */
  private freshValue(variable: Variable, likes: readonly Symbolic[] = []): Symbolic | undefined {
    if (this.problem.hidden.includes(variable))
      return this.fresh.makeNonempty(variable.sort, likes);
    const value = this.fresh.make(variable.sort, likes);
    const range =
      value?.kind === 'unknown' && variable.sort.kind === 'int' && this.domain?.rangeOf(variable);
    if (range && this.circuit instanceof ChoiceCircuit) this.circuit.confine(value, range);
    return value;
  }

  private build(
    isPositive: boolean,
    changes: ReadonlyMap<Term, Symbolic> = new Map(),
    behaviours?: readonly SymbolicExample[],
  ): SymbolicExample {
    const { circuit, forward: dataflow, fresh, hidden } = this;
    const { results } = this.interpreter;
    this.inputs ??= withinStack(
      () => new Map(dataflow.inputs.map((input) => [input, results.of(this.freshInput(input))])),
    );

    const example = new SymbolicExample(this, new Map(this.inputs));
    for (const [input, value] of changes) example.environment.set(input, results.of(value));
    const constraints = [...this.inputs.values()].map((input) => input.defined);
    for (const { variable, value, assumed } of dataflow.equations) {
      let result: Evaluated;
      if (assumed || isPositive) result = example.evaluate(value);
      else {
        const sources = variable.sort.kind === 'data' ? (behaviours ?? [this.behaviour]) : [];
        const shapes = sources.flatMap((source) => source.evaluate(variable).value ?? []);
        result = results.of(withinStack(() => this.freshValue(variable, shapes)));
      }
      constraints.push(result.defined, circuit.not(result.exceeded));
      example.environment.set(variable, results.of(result.value));
    }
    const conditions = [...dataflow.assumptions, ...(isPositive ? dataflow.conditions : [])];
    example.constraint = circuit.all([
      ...fresh.constraints,
      ...constraints,
      ...conditions.map((condition) => example.accepts(condition)),
      ...(this.problem.mayDiverge && !isPositive ? [example.isSettled] : []),
      ...(hidden?.marker && !isPositive && this.bounds.maxDepth !== undefined
        ? [hidden.goal(example).isInDepth]
        : []),
    ]);
    return example;
  }
}
