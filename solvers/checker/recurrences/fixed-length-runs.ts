import {
  apply,
  between,
  cached,
  call,
  type Definition,
  type List,
  listConstructors,
  literal,
  type Operator,
  type Sort,
  type Term,
} from '../../../language/index.js';
import { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import { Interpreter } from '../../../sygus-templates/symbolic/interpreter.js';
import { type Symbolic, Values } from '../../../sygus-templates/symbolic/values.js';

/** Where the element is that a list has more than the next shorter one. */
export type ListEnd = 'front' | 'back';

/** Leaves room for a loop over the cells of two rows. */
const DEPTH_PER_ELEMENT = 4;

/** Folds constants, but gives arithmetic no normal form, so that a gate reads as the code that made it. */
class VerbatimCircuit extends Circuit {
  override apply(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    return this.verbatim(operator, indices, inputs, sort);
  }
}

/**
 * Runs functions with the parameters of one function on lists of fixed lengths. Each element and each
 * other argument is an unknown, so two runs that give one gate agree on all lists of those lengths.
 */
export class FixedLengthRuns {
  /** For each parameter that is a list, its elements in the order in which it gains them. For another, its value. */
  readonly unknowns: readonly (readonly Gate[])[];
  private readonly interpreter: Interpreter;

  constructor({ parameters }: Definition, longest: number, fuel: Fuel) {
    const circuit = new VerbatimCircuit();
    circuit.fuel = fuel;
    this.interpreter = new Interpreter(new Values(circuit), DEPTH_PER_ELEMENT * (longest + 1));
    this.unknowns = parameters.map(({ sort }) => {
      const element = listConstructors(sort)?.cons.fields[0].sort;
      return between(1, element ? longest : 1).map(() => circuit.unknown(element ?? sort));
    });
  }

  /** `lengths` is by parameter. Nothing if the call may fail, or may not end. */
  run(definition: Definition, lengths: readonly number[], end: ListEnd): Gate | undefined {
    const { interpreter, unknowns } = this;
    const { circuit, results } = interpreter;
    const args = definition.parameters.map((parameter, i) => {
      const list = listConstructors(parameter.sort);
      const elements = unknowns[i].slice(0, lengths[i]);
      const value = list ? this.listOf(list, elements, end) : unknowns[i][0];
      return [parameter, results.of(value)] as const;
    });
    const term = call(definition, definition.parameters);
    const { value, defined, exceeded } = interpreter.evaluate(term, new Map(args));
    return defined === circuit.true && exceeded === circuit.false ? (value as Gate) : undefined;
  }

  private listOf({ nil, cons }: List, elements: readonly Gate[], end: ListEnd): Symbolic {
    const { values } = this.interpreter;
    return (end === 'front' ? elements : elements.toReversed()).reduce<Symbolic>(
      (rest, element) => values.construct(cons, [element, rest]),
      values.construct(nil, []),
    );
  }
}

/** A gate of a run as a term, if it depends on unknowns only through the `named` gates. */
export function termOf(root: Gate, named: ReadonlyMap<Gate, Term>): Term | undefined {
  const terms = new Map<Gate, Term | undefined>(named);
  const read = (gate: Gate): Term | undefined =>
    cached(terms, gate, () => {
      if (gate.kind === 'constant') return literal(gate.value, gate.sort);
      const args = gate.inputs.map(read);
      if (!args.every((arg) => arg !== undefined)) return undefined;
      if (gate.kind === 'operator') return apply(gate.operator.name, args, gate.indices);
      return ['not', 'and', 'ite'].includes(gate.kind) ? apply(gate.kind, args) : undefined;
    });
  return read(root);
}
