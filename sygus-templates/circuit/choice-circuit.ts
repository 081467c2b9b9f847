import type { Integer, Operator, Range, Sort } from '../../language/index.js';
import { Circuit } from './circuit.js';
import type { Gate, GateShape, Span } from './gate.js';

/** In unary, a count of steps leaves plain logic, but a total of chosen amounts is very large. */
const WIDEST_CHOICE = 24;
const WIDEST_COUNT = 16;
const MOST_CASES = 64;

/** A circuit for hidden variables or implicants, whose goals take many calls and must each be easy. */
export class ChoiceCircuit extends Circuit {
  private readonly ranges = new Map<Gate, Range>();

  /** Lets products and quotients go by the cases of an unknown, which every goal keeps in this range. */
  confine(unknown: Gate, range: Range): void {
    if (range.low <= range.high && range.high - range.low < MOST_CASES)
      this.ranges.set(unknown, range);
  }

  override apply(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    const isProduct = operator.name === '*' && inputs.every(({ kind }) => kind !== 'constant');
    const places = isProduct ? [1, 0] : ['div', 'mod'].includes(operator.name) ? [1] : [];
    const place = places.find((i) => this.ranges.has(inputs[i]));
    if (place === undefined) return super.apply(operator, indices, inputs, sort);
    return this.byCases(inputs[place], this.ranges.get(inputs[place]) as Range, (k) =>
      super.apply(operator, indices, inputs.with(place, this.integer(k)), sort),
    );
  }

  /** A narrow sum becomes a choice among its values, so that no count has too many parts for unary. */
  override plus(a: Gate, b: Gate, factor: Integer = 1): Gate {
    const sum = super.plus(a, b, factor);
    const { kind, span, inputs } = sum;
    if (kind !== 'sum' || !span || inputs.length < 2 || span.high - span.low > WIDEST_COUNT)
      return sum;
    return this.byCases(sum, span);
  }

  protected override shared(
    key: string,
    sort: Sort,
    shape: GateShape,
    inputs: readonly Gate[],
    span?: Span,
  ): Gate {
    const isWide = shape.kind === 'ite' && span && span.high - span.low > WIDEST_CHOICE;
    return super.shared(key, sort, shape, inputs, isWide ? undefined : span);
  }
}
