import {
  admitsConstant,
  type Derivation,
  derive,
  deriveConstant,
  type Example,
  type Judge,
  type Nonterminal,
} from '../../../language/index.js';

/**
 * A side that has one form, with free constants in it, read as `Σ weight·factor + offset` modulo
 * `size`. That reading rests on a few tests, so whatever is built on it has to be checked.
 */
export class LinearSide {
  /** The side with one weight at 1, and all other constants at 0. */
  readonly factors: readonly Derivation[];

  static of(source: Nonterminal, judge: Judge, tests: readonly Example[]): LinearSide | undefined {
    if (source.sort.kind !== 'bitvec') return undefined;
    const size = 2 ** source.sort.width;
    const count = constantsIn(source, size);
    if (!(count > 0)) return undefined;
    const valueAt = (constants: number[], example: Example): number =>
      Number(judge.evaluate(fill(source, constants).term, example));
    const places = Array.from({ length: count }, (_, place) => place);
    const unit = (one: number): number[] => places.map((place) => Number(place === one));
    const offset = places.find((place) => tests.every((test) => valueAt(unit(place), test) === 1));
    const isLinear = tests.every((test, i) => {
      const constants = places.map((place) => (37 * i + 101 * place + 3) % size);
      const parts = places.map((place) => constants[place] * valueAt(unit(place), test));
      return valueAt(constants, test) === parts.reduce((sum, part) => sum + part) % size;
    });
    return offset !== undefined && isLinear
      ? new LinearSide(source, size, count - 1, offset)
      : undefined;
  }

  private constructor(
    private readonly source: Nonterminal,
    readonly size: number,
    weightCount: number,
    private readonly offsetPlace: number,
  ) {
    const zeros = new Array<number>(weightCount).fill(0);
    this.factors = zeros.map((_, i) => this.with(zeros.with(i, 1), 0));
  }

  with(weights: readonly number[], offset: number): Derivation {
    return fill(this.source, weights.toSpliced(this.offsetPlace, 0, offset & (this.size - 1)));
  }

  constant(value: number): Derivation {
    const zeros = this.factors.map(() => 0);
    return this.with(zeros, value);
  }
}

/** Not a number unless there is one form, whose constants take every value. */
function constantsIn({ rules: [rule, other] }: Nonterminal, size: number): number {
  if (other) return Number.NaN;
  if (rule.kind === 'term')
    return rule.holes.reduce((sum, hole) => sum + constantsIn(hole, size), 0);
  return admitsConstant(rule, 0) && admitsConstant(rule, size - 1) ? 1 : Number.NaN;
}

function fill(source: Nonterminal, constants: readonly number[]): Derivation {
  let next = 0;
  const visit = ({ rules: [rule] }: Nonterminal): Derivation =>
    rule.kind === 'term'
      ? derive(rule, rule.holes.map(visit))
      : deriveConstant(rule, constants[next++]);
  return visit(source);
}
