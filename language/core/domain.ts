import { between, cached, cartesian } from '../collections.js';
import { comparisonOf, EQUAL, GREATER, LESS, swapSides } from './comparison.js';
import { isLength } from './length.js';
import { type Datatype, isRecursiveSort, type List, listConstructors, type Sort } from './sort.js';
import { isApplicationOf, type Term, type Variable, variable } from './term.js';
import { binaryForm, conjunctsOf } from './traverse.js';
import { construct, type Example, listOf, type Value } from './value.js';

/** Both ends included. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A list that may be longer than this is as good as unconfined. */
export const LONGEST_LIST = 64;

/** The values that variables can have where some conditions hold. It may hold more than those. */
export class Domain {
  /** Of a list, the range is of its length. */
  private readonly ranges = new Map<Term, Range>();
  private readonly conjuncts: readonly Term[];
  /** What stands for each field of a variable that is a record. */
  private readonly records = new Map<Variable, readonly Variable[]>();

  /** `lists` are the variables whose length is of interest. */
  constructor(conditions: readonly Term[] = [], lists: readonly Variable[] = []) {
    const subject = (term: Term): Term => {
      const [whole] = term.args;
      if (whole?.kind !== 'variable') return term;
      if (term.kind === 'select') return this.fieldsOf(whole)?.[term.field] ?? term;
      return term.kind === 'call' && lists.includes(whole) && isLength(term.definition)
        ? whole
        : term;
    };
    this.conjuncts = conditions.flatMap(conjunctsOf);
    const links = this.conjuncts
      .flatMap((term) => (term.kind === 'operator' ? conjunctsOf(binaryForm(term)) : []))
      .flatMap((link) => comparisonOf(link) ?? [])
      .filter(({ left, signed }) => !signed && ['int', 'bitvec'].includes(left.sort.kind))
      .map((link) => ({ ...link, left: subject(link.left), right: subject(link.right) }))
      .flatMap((link) => [link, swapSides(link)])
      .filter(({ left }) => left.kind === 'variable');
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

  /** Of a number, or of a list's length, that the conditions confine on both sides. */
  rangeOf(variable: Variable): Range | undefined {
    const range = this.ranges.get(variable);
    return range && Number.isSafeInteger(range.low) && Number.isSafeInteger(range.high)
      ? range
      : undefined;
  }

  /** What stands for any element of a list that has a range, and the domain that confines it. */
  elementOf(list: Variable): [Variable, Domain] {
    const { cons } = listConstructors(list.sort) as List;
    const rule = this.conjuncts.find((term) => term.kind === 'forall' && term.args[0] === list);
    return rule?.kind === 'forall'
      ? [rule.binder, new Domain([rule.args[1]])]
      : [variable('element', cons.fields[0].sort), new Domain()];
  }

  /** How many assignments the variables have, as a float. */
  size(variables: readonly Variable[]): number {
    return variables.reduce((product, one) => product * Math.max(1, this.sizeOf(one)), 1);
  }

  /** Every assignment, of which there must be few. */
  list(variables: readonly Variable[]): Example[] {
    return cartesian(variables.map((one) => this.valuesOf(one)));
  }

  /** Nothing unless the variable's sort has a single constructor, and is not recursive. */
  private fieldsOf(one: Variable): readonly Variable[] | undefined {
    const { sort } = one;
    if (sort.kind !== 'data' || sort.constructors.length > 1 || isRecursiveSort(sort))
      return undefined;
    return cached(this.records, one, () =>
      sort.constructors[0].fields.map((field) => variable('field', field.sort)),
    );
  }

  private sizeOf(one: Variable): number {
    const fields = this.fieldsOf(one);
    if (fields) return this.size(fields);
    const range = this.rangeOf(one);
    if (!range) return sizeOf(one.sort);
    if (one.sort.kind !== 'data') return range.high - range.low + 1;
    const [element, domain] = this.elementOf(one);
    const choices = domain.size([element]);
    if (range.high > LONGEST_LIST) return Infinity;
    return between(range.low, range.high).reduce((sum, length) => sum + choices ** length, 0);
  }

  private valuesOf(one: Variable): Value[] {
    const fields = this.fieldsOf(one);
    if (fields)
      return this.list(fields).map((all) => construct((one.sort as Datatype).constructors[0], all));
    const range = this.rangeOf(one);
    const list = listConstructors(one.sort);
    if (!range || !list) return range ? between(range.low, range.high) : valuesOf(one.sort);
    const [element, domain] = this.elementOf(one);
    return between(range.low, range.high)
      .flatMap((length) => domain.list(Array(length).fill(element)))
      .map((elements) => listOf(elements, list));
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
    const low = sort.kind === 'int' ? -Infinity : 0;
    if (sort.kind !== 'bitvec') return this.ranges.get(term) ?? { low, high: Infinity };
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

function valuesOf(sort: Sort): Value[] {
  if (sort.kind === 'bool') return [false, true];
  if (sort.kind !== 'data') return between(0, sizeOf(sort) - 1);
  return sort.constructors.flatMap((tag) =>
    cartesian(tag.fields.map((field) => valuesOf(field.sort))).map((all) => construct(tag, all)),
  );
}
