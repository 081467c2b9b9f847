import { BOOL, cached, INT, type Operator, type Sort } from '../../language/index.js';
import { Circuit, operatorValue } from './circuit.js';
import type { Gate } from './gate.js';
import { linearOf } from './linear.js';

/** For each value that a small integer can have, where it has it. Exactly one of the guards holds. */
export type OneHot = ReadonlyMap<number, Gate>;

/** Compares integers that have a span in the one-hot encoding, which suits indices as the order encoding does lengths. */
export class OneHotCircuit extends Circuit {
  private readonly encodings = new Map<Gate, OneHot>();
  /** For a test of a small integer, its outcome under each of that integer's guards. */
  private readonly outcomes = new Map<Gate, ReadonlyMap<Gate, boolean>>();

  /** `gate` has a span. */
  oneHot(gate: Gate): OneHot {
    return cached(this.encodings, gate, () => {
      if (gate.kind === 'ite') return this.choice(gate);
      const { parts, offset } = linearOf(gate);
      return parts.reduce<OneHot>(
        (sum, [part, weight]) =>
          this.combined(sum, this.oneHot(part), (a, b) => a + Number(weight) * b),
        new Map([[Number(offset), this.true]]),
      );
    });
  }

  override apply(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    const [a, b] = inputs;
    if (!['div', 'mod'].includes(operator.name) || !a.span || !b.span)
      return super.apply(operator, indices, inputs, sort);
    const value = (x: number, y: number) => Number(operatorValue(operator, [], inputs, [x, y]));
    return this.decoded(this.combined(this.oneHot(a), this.oneHot(b), value));
  }

  override atLeast(a: Gate, b: Gate, margin: 0 | 1 = 0): Gate {
    const difference = this.plus(a, b, -1);
    return difference.span
      ? this.where(difference, (value) => value >= margin)
      : super.atLeast(a, b, margin);
  }

  override equal(a: Gate, b: Gate): Gate {
    const difference = a.sort === INT ? this.plus(a, b, -1) : undefined;
    return difference?.span ? this.where(difference, (value) => value === 0) : super.equal(a, b);
  }

  /** Resolves `(c ∧ a) ∨ (¬c ∧ a)`, so that the sign drops out of a remainder that is made positive. */
  override or(a: Gate, b: Gate): Gate {
    if ([a, b].every(({ kind, inputs }) => kind === 'and' && inputs.length === 2))
      for (const [i, common] of a.inputs.entries())
        if (b.inputs.includes(common) && b.inputs.includes(this.not(a.inputs[1 - i])))
          return common;
    return super.or(a, b);
  }

  protected combined(a: OneHot, b: OneHot, f: (x: number, y: number) => number): OneHot {
    const ways = new Map<number, Gate[]>();
    for (const [x, first] of a)
      for (const [y, second] of b) cached(ways, f(x, y), () => []).push(this.and(first, second));
    return new Map([...ways].map(([value, guards]) => [value, this.any(guards)]));
  }

  protected decoded(encoding: OneHot): Gate {
    const gate = this.resultOf(encoding, (value) => this.integer(value));
    cached(this.encodings, gate, () => encoding);
    return gate;
  }

  /** A choice among the results for each value. */
  protected resultOf(encoding: OneHot, resultFor: (value: number) => Gate): Gate {
    const [[first], ...others] = encoding;
    return others.reduce(
      (rest, [value, guard]) => this.ite(guard, resultFor(value), rest),
      resultFor(first),
    );
  }

  private where(gate: Gate, holds: (value: number) => boolean): Gate {
    const cases = [...this.oneHot(gate)];
    const guards = (outcome: boolean) =>
      cases.flatMap(([value, guard]) => (holds(value) === outcome ? [guard] : []));
    const [yes, no] = [guards(true), guards(false)];
    const test = yes.length <= no.length ? this.any(yes) : this.not(this.any(no));
    // The test of a choice is never a negation.
    const isNegated = test.kind === 'not';
    const outcomes = cases.map(([value, guard]) => [guard, holds(value) !== isNegated] as const);
    this.outcomes.set(isNegated ? test.inputs[0] : test, new Map(outcomes));
    return test;
  }

  /** Leaves out the values that the test rules out, as the negative ones of `ite(i < 0, i + n, i)`. */
  private choice({ inputs: [test, ...arms] }: Gate): OneHot {
    const [yes, no] = arms.map((arm) => this.oneHot(arm));
    const outcomes = this.outcomes.get(test);
    const testUnder = (guard: Gate): Gate => {
      const outcome = outcomes?.get(guard);
      return outcome === undefined ? test : this.constant(outcome, BOOL);
    };
    const guards = [...new Set([...yes.keys(), ...no.keys()])].map((value): [number, Gate] => {
      const [a, b] = [yes.get(value) ?? this.false, no.get(value) ?? this.false];
      if (testUnder(a) === test && testUnder(b) === test) return [value, this.ite(test, a, b)];
      return [value, this.or(this.and(testUnder(a), a), this.and(this.not(testUnder(b)), b))];
    });
    return new Map(guards.filter(([, guard]) => guard !== this.false));
  }
}
