import { BOOL, between, cached, INT, type Integer, Integers } from '../../language/index.js';
import { type Gate, reachedFrom, type Span } from './gate.js';
import { addScaled, type Linear, linearOf, primitivePart, spanOf, ZERO } from './linear.js';
import { BooleanCircuit } from './logic.js';

const { add, divide, modulo, negate, subtract } = Integers;

/** A sum with more parts than this, several of them small, in unary takes too many gates. */
const MOST_UNARY_PARTS = 3;

/**
 * Linear integer arithmetic in a normal form, so that `x < y` and `y ≥ x + 1` are one gate.
 * An integer with a span, such as a length, is compared in unary, by the order encoding: `n ≥ k`
 * becomes plain logic, which a solver decides far faster than arithmetic over nested choices.
 */
export class ArithmeticCircuit extends BooleanCircuit {
  private readonly thresholds = new Map<Gate, Gate[]>();
  /** For each comparison made, its sides: `ite(a ≥ b, a, b)` is a maximum. */
  private readonly sides = new Map<Gate, readonly [Gate, Gate]>();

  private readonly measures = new Set<Gate>();

  integer(value: Integer): Gate {
    return this.constant(value, INT);
  }

  /** `a + factor·b`. */
  plus(a: Gate, b: Gate, factor: Integer = 1): Gate {
    return this.sum(addScaled(linearOf(a), linearOf(b), factor));
  }

  scaled(a: Gate, factor: Integer): Gate {
    return this.sum(addScaled(ZERO, linearOf(a), factor));
  }

  /** `a ≥ b + margin`. */
  atLeast(a: Gate, b: Gate, margin: 0 | 1 = 0): Gate {
    const holds = this.reaches(addScaled(linearOf(a), linearOf(b), -1), margin);
    if (a.span && b.span) this.sides.set(holds, [a, b]);
    return holds;
  }

  equal(a: Gate, b: Gate): Gate {
    if (a.sort !== INT || a === b) return this.same(a, b);
    const difference = addScaled(linearOf(a), linearOf(b), -1);
    if (difference.parts.length === 0) return this.constant(difference.offset === 0, BOOL);
    if (splitSmall(difference)) {
      return this.and(this.reaches(difference, 0), this.not(this.reaches(difference, 1)));
    }
    const { factor, linear } = primitivePart(difference);
    if (modulo(difference.offset, factor) !== 0) return this.false;
    return this.compare('exactly', linear, divide(negate(difference.offset), factor));
  }

  /** The result for the value that the gate has in the span, as a chain of choices. */
  byCases(gate: Gate, { low, high }: Span, resultFor = (k: number) => this.integer(k)): Gate {
    let result = resultFor(low);
    for (let k = low + 1; k <= high; k++)
      result = this.ite(this.atLeast(gate, this.integer(k)), resultFor(k), result);
    return result;
  }

  /** Notes an integer that a long computation yields, for `withOrder`. */
  measure(result: Gate): void {
    for (const [part] of linearOf(result).parts) if (part.span) this.measures.add(part);
  }

  /**
   * An equivalent goal that also says `n ≥ k + 1 ⇒ n ≥ k` of each measure in it. In unary, a solver
   * would otherwise have to prove that through the whole computation.
   */
  withOrder(goal: Gate): Gate {
    if (this.measures.size === 0) return goal;
    const cone = reachedFrom([goal]);
    const isUsed = (gate: Gate): boolean => cone.has(gate.kind === 'not' ? gate.inputs[0] : gate);
    const steps = [...this.measures].flatMap((measure) => {
      const levels = this.thresholds.get(measure)?.filter(isUsed) ?? [];
      return levels.slice(1).map((level, i) => this.implies(level, levels[i]));
    });
    return this.all([goal, ...steps]);
  }

  private sum(linear: Linear): Gate {
    const { parts, offset } = linear;
    if (parts.length === 0) return this.integer(offset);
    if (parts.length === 1 && parts[0][1] === 1 && offset === 0) return parts[0][0];
    const key = `+${offset},${parts.map(([gate, weight]) => `${weight}*${gate.id}`)}`;
    const shape = { kind: 'sum', weights: parts.map(([, weight]) => weight), offset } as const;
    return this.shared(
      key,
      INT,
      shape,
      parts.map(([gate]) => gate),
      spanOf(linear),
    );
  }

  private compare(kind: 'atLeast' | 'exactly', linear: Linear, bound: Integer): Gate {
    const input = this.sum(linear);
    return this.shared(`${kind}${input.id},${bound}`, BOOL, { kind, bound }, [input]);
  }

  /** `linear ≥ bound`. */
  private reaches(linear: Linear, bound: Integer): Gate {
    const target = subtract(bound, linear.offset);
    if (linear.parts.length === 0) return this.constant(target <= 0, BOOL);
    const split = splitSmall(linear);
    if (
      split &&
      split.small.parts.length + split.rest.parts.length > MOST_UNARY_PARTS &&
      split.small.parts.length > 1
    )
      return this.reaches(this.flattened(linear), bound);
    if (split && split.rest.parts.length > 0) {
      const { small, span, rest } = split;
      const cases = between(span.low, span.high).map((k) =>
        this.or(this.reaches(small, k + 1), this.reaches(rest, subtract(target, k))),
      );
      return this.all(cases);
    }
    const { factor, linear: primitive } = primitivePart(linear);
    const least =
      factor > 0
        ? negate(divide(negate(target), factor))
        : add(divide(negate(target), negate(factor)), 1);
    const holds = split
      ? this.threshold(this.sum(primitive), Number(least))
      : this.compare('atLeast', primitive, least);
    return factor > 0 ? holds : this.not(holds);
  }

  /** The same sum, with each small part as a plain choice among its values. */
  private flattened({ parts, offset }: Linear): Linear {
    return parts.reduce<Linear>(
      (sum, [gate, weight]) =>
        addScaled(sum, linearOf(gate.span ? this.asChoices(gate) : gate), weight),
      { parts: [], offset },
    );
  }

  private asChoices(gate: Gate): Gate {
    const { low, high } = gate.span as Span;
    return between(low + 1, high).reduce((lower, k) => {
      const inputs = [this.threshold(gate, k), this.integer(k), lower];
      // Made without a span, so that it is left to the solver's arithmetic.
      return this.shared(`choices${inputs.map(({ id }) => id)}`, INT, { kind: 'ite' }, inputs);
    }, this.integer(low));
  }

  /** `gate ≥ k` for a gate with a span. */
  private threshold(gate: Gate, k: number): Gate {
    const { low, high } = gate.span as Span;
    if (k <= low || k > high) return this.constant(k <= low, BOOL);
    const known = cached(this.thresholds, gate, (): Gate[] => []);
    known[k - low] ??=
      gate.kind === 'ite' ? this.choiceThreshold(gate, k) : this.sumThreshold(gate, k);
    return known[k - low];
  }

  private choiceThreshold({ inputs: [test, yes, no] }: Gate, k: number): Gate {
    const [first, second] = [yes, no].map((branch) => this.reaches(linearOf(branch), k));
    const [greater, lesser] =
      this.sides.get(test) ?? this.sides.get(this.not(test))?.toReversed() ?? [];
    if (greater === yes && lesser === no) return this.or(first, second);
    if (greater === no && lesser === yes) return this.and(first, second);
    return this.ite(test, first, second);
  }

  private sumThreshold(gate: Gate, k: number): Gate {
    const { parts, offset } = linearOf(gate);
    const head = { parts: parts.slice(0, -1), offset };
    const last = { parts: parts.slice(-1), offset: 0 };
    const [[lastGate, weight]] = last.parts;
    const { low, high } = lastGate.span as Span;
    const cases = between(low, high).map((value) => {
      const part = Number(weight) * value;
      return this.and(this.reaches(last, part), this.reaches(head, k - part));
    });
    return this.any(cases);
  }
}

/** The parts that together have a span, and the others; neither has the offset. */
function splitSmall({ parts }: Linear): { small: Linear; span: Span; rest: Linear } | undefined {
  const small = { parts: parts.filter(([gate]) => gate.span), offset: 0 };
  const span = small.parts.length > 0 ? spanOf(small) : undefined;
  return span && { small, span, rest: { parts: parts.filter(([gate]) => !gate.span), offset: 0 } };
}
