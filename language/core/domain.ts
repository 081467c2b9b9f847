import { comparisonOf, EQUAL, GREATER, LESS, swapSides } from './comparison.js';
import { isRecursiveSort, type Sort } from './sort.js';
import { isApplicationOf, type Term, type Variable } from './term.js';
import { binaryForm, conjunctsOf } from './traverse.js';
import { construct, type Example, type Value } from './value.js';

/** Both ends included. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** The values that variables can have where some conditions hold. It may hold more than those. */
export class Domain {
  private readonly ranges = new Map<Term, Range>();

  constructor(conditions: readonly Term[] = []) {
    const links = conditions
      .flatMap(conjunctsOf)
      .flatMap((term) => (term.kind === 'operator' ? conjunctsOf(binaryForm(term)) : []))
      .flatMap((link) => comparisonOf(link) ?? [])
      .filter(({ signed }) => !signed)
      .flatMap((link) => [link, swapSides(link)])
      .filter(({ left }) => left.kind === 'variable' && ['int', 'bitvec'].includes(left.sort.kind));
    // Each pass takes a bound one link further along a chain such as `0 ≤ a ≤ b ≤ 7`.
    for (let pass = 0; pass < 4; pass++) {
      for (const { left, right, holds } of links) {
        const [own, other] = [this.extentOf(left), this.extentOf(right)];
        const gap = holds & EQUAL ? 0 : 1;
        this.ranges.set(left, {
          low: holds & LESS ? own.low : Math.max(own.low, other.low + gap),
          high: holds & GREATER ? own.high : Math.min(own.high, other.high - gap),
        });
      }
    }
  }

  /** Of a number that the conditions confine on both sides. */
  rangeOf(variable: Variable): Range | undefined {
    const range = this.ranges.get(variable);
    return range && Number.isSafeInteger(range.low) && Number.isSafeInteger(range.high)
      ? range
      : undefined;
  }

  /** How many assignments the variables have, as a float. */
  size(variables: readonly Variable[]): number {
    return variables.reduce((product, variable) => {
      const range = this.rangeOf(variable);
      return product * (range ? Math.max(1, range.high - range.low + 1) : sizeOf(variable.sort));
    }, 1);
  }

  /** Every assignment, of which there must be few. */
  list(variables: readonly Variable[]): Example[] {
    return product(
      variables.map((variable) => {
        const range = this.rangeOf(variable);
        return range ? between(range) : valuesOf(variable.sort);
      }),
    );
  }

  private extentOf(term: Term): Range {
    const isNegated = isApplicationOf(term, '-') && term.args.length === 1;
    const number = isNegated ? term.args[0] : term;
    if (number.kind === 'literal' && typeof number.value === 'number') {
      const value = isNegated ? 0 - number.value : number.value;
      // Past this, a step to the next integer may be lost in rounding.
      if (Math.abs(value) < 2 ** 52) return { low: value, high: value };
    }
    const { sort } = term;
    if (sort.kind !== 'bitvec') return this.ranges.get(term) ?? { low: -Infinity, high: Infinity };
    return this.ranges.get(term) ?? { low: 0, high: sort.width < 52 ? sizeOf(sort) - 1 : Infinity };
  }
}

function sizeOf(sort: Sort): number {
  if (sort.kind === 'int' || isRecursiveSort(sort)) return Infinity;
  if (sort.kind !== 'data') return sort.kind === 'bitvec' ? 2 ** sort.width : 2;
  return sort.constructors.reduce(
    (sum, { fields }) => sum + fields.reduce((all, field) => all * sizeOf(field.sort), 1),
    0,
  );
}

function between({ low, high }: Range): number[] {
  return Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => low + i);
}

function valuesOf(sort: Sort): Value[] {
  if (sort.kind === 'bool') return [false, true];
  if (sort.kind !== 'data') return between({ low: 0, high: sizeOf(sort) - 1 });
  return sort.constructors.flatMap((tag) =>
    product(tag.fields.map((field) => valuesOf(field.sort))).map((all) => construct(tag, all)),
  );
}

function product(choices: readonly (readonly Value[])[]): Example[] {
  return choices.reduce<Example[]>(
    (prefixes, values) => prefixes.flatMap((prefix) => values.map((value) => [...prefix, value])),
    [[]],
  );
}
