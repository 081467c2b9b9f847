import { type Integer, Integers } from '../../../language/index.js';
import { DecisionDiagrams, type Diagram, TooManySteps } from '../../../search/decision-diagrams.js';
import { operatorValue } from '../../../sygus-templates/circuit/circuit.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';

export type GateDiagram = Diagram<boolean | Integer>;

/** For the whole job: a few seconds. */
const STEPS = 10_000_000;
/** An operation that takes more is the start of a blow-up. */
const STEPS_PER_OPERATION = 100_000;

/** The value of each gate, for all values of the unknowns at once. */
export class GateDiagrams extends DecisionDiagrams<boolean | Integer> {
  private readonly known = new Map<Gate, GateDiagram | undefined>();

  constructor(private readonly ofUnknown: (unknown: Gate) => GateDiagram) {
    super(STEPS, STEPS_PER_OPERATION);
  }

  /** Throws `TooManySteps`, and at once if that has happened to the gate before. */
  of(gate: Gate): GateDiagram {
    if (!this.known.has(gate)) this.known.set(gate, undefined).set(gate, this.compute(gate));
    const diagram = this.known.get(gate);
    if (!diagram) throw new TooManySteps();
    return diagram;
  }

  /** ¬∃: where no values of the variables that are tested before this level make the diagram true. */
  notExists(root: GateDiagram, level: number): GateDiagram {
    const reached = new Set([root]);
    let none = this.leaf(true);
    for (const node of reached)
      if (node.level >= level)
        none = this.and(
          none,
          this.map(node, (value) => !value),
        );
      else for (const child of node.children ?? []) reached.add(child);
    return none;
  }

  /** An input that cannot matter is left alone, such as a turn of a loop that no run comes to. */
  private compute(gate: Gate): GateDiagram {
    const input = (i: number) => this.of(gate.inputs[i]);
    switch (gate.kind) {
      case 'unknown':
        return this.ofUnknown(gate);
      case 'constant':
        return this.leaf(gate.value);
      case 'not':
        return this.map(input(0), (value) => !value);
      case 'atLeast':
        return this.map(input(0), (value) => (value as Integer) >= gate.bound);
      case 'exactly':
        return this.map(input(0), (value) => value === gate.bound);
      case 'equal':
        return this.zip(input(0), input(1), (a, b) => a === b);
      case 'and':
        return gate.inputs.reduce(
          (all, next) => (all.value === false ? all : this.and(all, this.of(next))),
          this.leaf(true),
        );
      case 'ite':
        if (!input(0).children) return input(input(0).value ? 1 : 2);
        return this.apply(
          (test, yes, no) =>
            test.value === true || yes === no ? yes : test.value === false ? no : undefined,
          input(0),
          input(1),
          input(2),
        );
      case 'sum':
        return gate.weights.reduce(
          (sum, weight, i) =>
            this.zip(sum, input(i), (a, b) =>
              Integers.add(a as Integer, Integers.multiply(weight, b as Integer)),
            ),
          this.leaf(gate.offset),
        );
      case 'operator':
        // An operator has one input or two.
        return this.zip(input(0), input(gate.inputs.length - 1), (...values) =>
          operatorValue(
            gate.operator,
            gate.indices,
            gate.inputs,
            values.slice(0, gate.inputs.length),
          ),
        );
    }
  }

  private and(first: GateDiagram, second: GateDiagram): GateDiagram {
    return this.apply(
      (a, b) => {
        if (a.value === true || b.value === false || a === b) return b;
        return a.value === false || b.value === true ? a : undefined;
      },
      first,
      second,
    );
  }

  private map(diagram: GateDiagram, next: (value: boolean | Integer) => boolean): GateDiagram {
    return this.zip(diagram, diagram, next);
  }

  private zip(
    first: GateDiagram,
    second: GateDiagram,
    combine: (a: boolean | Integer, b: boolean | Integer) => boolean | Integer,
  ): GateDiagram {
    return this.apply(
      (a, b) => (a.children || b.children ? undefined : this.leaf(combine(a.value, b.value))),
      first,
      second,
    );
  }
}
