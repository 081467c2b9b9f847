import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import type { Symbolic, Values } from './values.js';

/** What a term evaluates to, for all examples at once. */
export interface Evaluated {
  /** Meaningful only where `defined` holds, and absent if that is never. */
  readonly value?: Symbolic;
  readonly defined: Gate;
  /** Where the recursion went past its bound, so that the other fields say nothing. */
  readonly exceeded: Gate;
}

/** Combines results as the evaluator does, undefined values included. */
export class Results {
  readonly circuit: Circuit;
  readonly undefined: Evaluated;
  /** How many conditions that depend on the example lead to what is being evaluated. */
  conditions = 0;

  constructor(readonly values: Values) {
    this.circuit = values.circuit;
    this.undefined = { defined: this.circuit.false, exceeded: this.circuit.false };
  }

  of(value: Symbolic | undefined, defined = this.circuit.true): Evaluated {
    return !value || defined === this.circuit.false
      ? this.undefined
      : { value, defined, exceeded: this.circuit.false };
  }

  /** Where a Bool result is defined and has this truth value. */
  is(truth: boolean, { value, defined }: Evaluated): Gate {
    const { circuit } = this;
    if (!value) return circuit.false;
    return circuit.and(defined, truth ? (value as Gate) : circuit.not(value as Gate));
  }

  /** `next` on the values of all the operands, which are evaluated in order until one is undefined. */
  strictly(operands: readonly Evaluated[], next: (values: Symbolic[]) => Evaluated): Evaluated {
    const { circuit } = this;
    let defined = circuit.true;
    let exceeded = circuit.false;
    for (const operand of operands) {
      exceeded = circuit.or(exceeded, circuit.and(defined, operand.exceeded));
      defined = circuit.and(defined, operand.defined);
    }
    if (defined === circuit.false) return { defined, exceeded };
    const result = next(operands.map((operand) => operand.value as Symbolic));
    if (defined === circuit.true && exceeded === circuit.false) return result;
    return {
      value: result.value,
      defined: circuit.and(defined, result.defined),
      exceeded: circuit.or(exceeded, circuit.and(defined, result.exceeded)),
    };
  }

  /** A branch that cannot be taken is not evaluated, which is what ends a recursion. */
  choose(test: Gate, whenTrue: () => Evaluated, whenFalse: () => Evaluated): Evaluated {
    const { circuit } = this;
    if (test.kind === 'constant') return test.value ? whenTrue() : whenFalse();
    const [yes, no] = [this.conditionally(whenTrue), this.conditionally(whenFalse)];
    return {
      value:
        yes.value && no.value
          ? this.values.merge(test, yes.value, no.value)
          : (yes.value ?? no.value),
      defined: circuit.ite(test, yes.defined, no.defined),
      exceeded: circuit.ite(test, yes.exceeded, no.exceeded),
    };
  }

  /** `or` if `deciding` is true, else `and`: one deciding operand settles it, whatever the others are. */
  decide(deciding: boolean, operands: readonly (() => Evaluated)[]): Evaluated {
    const { circuit } = this;
    const decisions: Gate[] = [];
    const definitions: Gate[] = [];
    let exceeded = circuit.false;
    for (const operand of operands) {
      const isCertain = decisions.every((decision) => decision === circuit.false);
      const result = isCertain ? operand() : this.conditionally(operand);
      if (result.exceeded !== circuit.false) {
        const isReached = circuit.not(circuit.any(decisions));
        exceeded = circuit.or(exceeded, circuit.and(isReached, result.exceeded));
      }
      decisions.push(this.is(deciding, result));
      definitions.push(result.defined);
      if (decisions.at(-1) === circuit.true) break;
    }
    const decided = circuit.any(decisions);
    const defined = circuit.or(decided, circuit.all(definitions));
    return { value: deciding ? decided : circuit.not(decided), defined, exceeded };
  }

  private conditionally(evaluate: () => Evaluated): Evaluated {
    this.conditions++;
    try {
      return evaluate();
    } finally {
      this.conditions--;
    }
  }

  negate(result: Evaluated): Evaluated {
    return { ...result, value: result.value && this.circuit.not(result.value as Gate) };
  }
}
