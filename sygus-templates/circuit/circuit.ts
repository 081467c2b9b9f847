import type { Integer, Operator, Sort, Value } from '../../language/index.js';
import { ArithmeticCircuit } from './arithmetic.js';
import type { Gate } from './gate.js';
import { linearOf } from './linear.js';

/** The value of a strict operator on constants. Where it is undefined, any value will do. */
export function operatorValue(
  operator: Operator,
  indices: readonly number[],
  inputs: readonly Gate[],
  values: readonly Value[],
): boolean | Integer {
  const sorts = inputs.map((input) => input.sort);
  const meaning = operator.meaning?.(sorts, indices) as (
    ...args: Value[]
  ) => boolean | Integer | undefined;
  return meaning(...values) ?? 0;
}

/** Makes gates for all the operators of the language. */
export class Circuit extends ArithmeticCircuit {
  private readonly residues = new Map<string, Gate>();

  /** A strict operator on one or two gates. Division by zero is the caller's to rule out. */
  apply(operator: Operator, indices: readonly number[], inputs: readonly Gate[], sort: Sort): Gate {
    const [a, b] = inputs;
    switch (operator.name) {
      case 'not':
        return this.not(a);
      case '=':
        return this.equal(a, b);
      case 'xor':
      case 'distinct':
        return this.not(this.equal(a, b));
      case '+':
        return this.plus(a, b);
      case '-':
        return b ? this.plus(a, b, -1) : this.scaled(a, -1);
      case 'abs':
        return this.ite(this.atLeast(a, this.integer(0)), a, this.scaled(a, -1));
      case '>=':
        return this.atLeast(a, b);
      case '>':
        return this.atLeast(a, b, 1);
      case '<=':
        return this.atLeast(b, a);
      case '<':
        return this.atLeast(b, a, 1);
      default:
        return this.linearised(operator, inputs) ?? this.opaque(operator, indices, inputs, sort);
    }
  }

  /** A product or a quotient that can be had without nonlinear arithmetic. */
  private linearised(operator: Operator, [a, b]: readonly Gate[]): Gate | undefined {
    if (operator.name === '*') {
      if (a.kind === 'constant') return this.scaled(b, a.value as Integer);
      if (b.kind === 'constant') return this.scaled(a, b.value as Integer);
      return this.bySpan(a, (k) => this.scaled(b, k)) ?? this.bySpan(b, (k) => this.scaled(a, k));
    }
    if (operator.name !== 'div' && operator.name !== 'mod') return undefined;
    if (operator.name === 'mod' && b.kind !== 'constant' && !a.span)
      return this.bySpan(b, (k) =>
        k === 0 ? this.integer(0) : this.residue(operator, a, Math.abs(k)),
      );
    const withDivisor = (divisor: Gate): Gate =>
      this.bySpan(a, (k) => this.opaque(operator, [], [this.integer(k), divisor], a.sort)) ??
      this.opaque(operator, [], [a, divisor], a.sort);
    return this.bySpan(b, (k) => (k === 0 ? this.integer(0) : withDivisor(this.integer(k))));
  }

  /**
   * `a mod k` as a choice among its values. A modulus that varies is a table's size, so the result
   * is an index. A key that is read from the table is a choice too, and each key is divided once.
   */
  private residue(mod: Operator, a: Gate, k: number): Gate {
    const key = `${a.id} ${k}`;
    let result = this.residues.get(key);
    if (result) return result;
    const { parts, offset } = linearOf(a);
    const [[part, weight] = []] = parts;
    if (parts.length === 1 && part?.kind === 'ite') {
      const [test, ...arms] = part.inputs;
      const [yes, no] = arms.map((arm) =>
        this.residue(mod, this.plus(this.integer(offset), arm, weight), k),
      );
      result = this.ite(test, yes, no);
    } else {
      const whole = this.opaque(mod, [], [a, this.integer(k)], a.sort);
      result = this.byCases(whole, { low: 0, high: k - 1 });
    }
    this.residues.set(key, result);
    return result;
  }

  /** A choice among the results for each value in the gate's span. */
  private bySpan(gate: Gate, resultFor: (value: number) => Gate): Gate | undefined {
    return gate.span && this.byCases(gate, gate.span, resultFor);
  }

  private opaque(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    const isCommutative = ['*', 'bvadd', 'bvmul'].includes(operator.name);
    const ordered = isCommutative ? inputs.toSorted((x, y) => x.id - y.id) : inputs;
    return this.verbatim(operator, indices, ordered, sort);
  }

  /** The operator on these very inputs, unless they are all constants. */
  protected verbatim(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    if (inputs.every((input) => input.kind === 'constant')) {
      const values = inputs.map((input) => input.value);
      return this.constant(operatorValue(operator, indices, inputs, values), sort);
    }
    const key = `(${operator.name} ${indices} ${inputs.map((input) => input.id)}`;
    return this.shared(key, sort, { kind: 'operator', operator, indices }, inputs);
  }
}
