import {
  conjunction,
  type Example,
  type Integer,
  type Term,
  type Value,
  visiblePart,
} from '../../language/index.js';
import { type Gate, TooLarge } from '../circuit/gate.js';
import type { CircuitModel } from '../circuit/model.js';
import type { Evaluated } from '../symbolic/results.js';
import { concretize, type Symbolic } from '../symbolic/values.js';
import type { Encoding } from './encoding.js';

/** A symbolic value for each variable of a problem. */
export class SymbolicExample {
  /** What the unknowns must satisfy for this to be an example. */
  constraint: Gate;

  constructor(
    private readonly encoding: Encoding,
    readonly environment = new Map<Term, Evaluated>(),
    private readonly memo = new WeakMap<Term, Evaluated>(),
  ) {
    this.constraint = encoding.circuit.true;
  }

  /** Those of the same examples that meet a condition. */
  where(condition: Gate): SymbolicExample {
    const narrowed = new SymbolicExample(this.encoding, this.environment, this.memo);
    narrowed.constraint = this.encoding.circuit.and(this.constraint, condition);
    return narrowed;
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
    return this.encoding.problem.primal ? this.meetsQueries : this.hasNoWitness;
  }

  /** That the user's queries hold, with the hidden values that this example has. */
  get meetsQueries(): Gate {
    return this.accepts(conjunction(this.encoding.written.queries));
  }

  /** That they do not. */
  get breaksQueries(): Gate {
    const { circuit, written, forward } = this.encoding;
    // A precondition that fails makes the example negative, however deep the program would go.
    const failures = forward.conditions.map((condition) => this.rejects(condition));
    return circuit.any([...failures, this.rejects(conjunction(written.queries))]);
  }

  /** That no hidden values make the user's queries hold. */
  get hasNoWitness(): Gate {
    return this.encoding.hidden?.noWitness(this) ?? this.breaksQueries;
  }

  /** That it is positive or negative within the bounds, and so that the queries end on it. */
  get isSettled(): Gate {
    return this.encoding.circuit.or(this.breaksQueries, this.meetsQueries);
  }

  /** Present if the visible variables are unknowns, or records of such. */
  get visibleUnknowns(): Gate[] | undefined {
    const { problem } = this.encoding;
    const parts = visiblePart(problem, problem.variables).flatMap((one) =>
      fieldsIn(this.evaluate(one).value),
    );
    return parts.every((part) => part?.kind === 'unknown') ? parts : undefined;
  }

  /** The values that the `visibleUnknowns` have in an example. */
  assignmentFor(example: Example): (readonly [Gate, boolean | Integer])[] {
    const scalarsIn = (value: Value): (boolean | Integer)[] =>
      typeof value === 'object' ? value.fields.flatMap(scalarsIn) : [value];
    const scalars = visiblePart(this.encoding.problem, example).flatMap(scalarsIn);
    return (this.visibleUnknowns ?? []).map((gate, i) => [gate, scalars[i]]);
  }

  /** `model` satisfies `constraint`. */
  decode(model: CircuitModel): Example {
    return this.encoding.problem.variables.map((variable) =>
      concretize(this.evaluate(variable).value as Symbolic, model),
    );
  }
}

function fieldsIn(value?: Symbolic): (Symbolic | undefined)[] {
  const [first] = value?.kind === 'union' ? value.variants : [];
  return first?.tag.datatype.constructors.length === 1 ? first.fields.flatMap(fieldsIn) : [value];
}

export function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new TooLarge() : error;
  }
}
