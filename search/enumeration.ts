// Bottom-up enumeration by observational equivalence: terms are built in order of size from the
// smaller ones, and of those that have the same values on some sample rows only one is built upon.
import { ContentMap } from './content-map.js';

/** The terms that have the same values on the rows. */
export interface EquivalenceClass<Term, Value> {
  /** The first stands for the class. Others may be kept, since they may differ on other rows. */
  readonly terms: Term[];
  readonly values: readonly Value[];
  /** The size at which the class was first met. */
  readonly size: number;
}

type Classes<Term, Value> = readonly EquivalenceClass<Term, Value>[];

/** The classes of one type or nonterminal. */
export class TermBank<Term, Value> {
  readonly bySize: EquivalenceClass<Term, Value>[][] = [];
  private readonly index: ContentMap<readonly Value[], EquivalenceClass<Term, Value>>;

  constructor(
    hashOf: (values: readonly Value[]) => number,
    areSame: (a: readonly Value[], b: readonly Value[]) => boolean,
  ) {
    this.index = new ContentMap(hashOf, areSame);
  }

  /** The class with these values. If it is new, it has no terms, and the caller adds the first. */
  classOf(values: readonly Value[], size: number): EquivalenceClass<Term, Value> {
    const fresh = { terms: [], values, size };
    const known = this.index.intern(values, fresh);
    if (known !== fresh) return known;
    this.bySize[size] ??= [];
    this.bySize[size].push(known);
    return known;
  }
}

/** For each way to share out a size among the operands of an operator, the classes that each may be. */
export function* operandsOfSize<Term, Value>(
  [first, ...rest]: readonly TermBank<Term, Value>[],
  total: number,
): Generator<Classes<Term, Value>[]> {
  if (!first) {
    if (total === 0) yield [];
    return;
  }
  const least = rest.length === 0 ? total : 1;
  for (let size = least; size <= total && size < first.bySize.length; size++) {
    const own = first.bySize[size];
    if (own) for (const others of operandsOfSize(rest, total - size)) yield [own, ...others];
  }
}
