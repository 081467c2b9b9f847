import { cached, isNode, type Range, recursesTo, type Sort } from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import {
  type GuardedUnion,
  type GuardedVariant,
  type Symbolic,
  type Values,
  variantOf,
} from './values.js';

/** Makes symbolic values that stand for every value up to a size. */
export class FreshValues {
  /** What the unknowns must satisfy for the values to be within their size. */
  readonly constraints: Gate[] = [];
  private readonly sizes = new Map<GuardedUnion, Gate>();
  private readonly leastSizes = new Map<GuardedUnion, number>();

  constructor(
    private readonly values: Values,
    private readonly maxSize: number,
  ) {}

  /**
   * Any value of at most `maxSize` nodes, or of any shape that one of `likes` can have.
   * Nothing if the sort has no such value.
   */
  make(sort: Sort, likes: readonly Symbolic[] = []): Symbolic | undefined {
    const { circuit } = this.values;
    const value = this.within(sort, this.maxSize, likes);
    if (value?.kind !== 'union' || likes.length > 0) return value;
    // The constraint binds even where the value is an unused field, so it must be satisfiable.
    if (this.leastSizeOf(value) > this.maxSize) return undefined;
    this.constraints.push(circuit.atLeast(circuit.integer(this.maxSize), this.sizeOf(value)));
    return value;
  }

  /** Like `make`, but a sort with no value so small gets its smallest ones. */
  makeNonempty(sort: Sort, likes: readonly Symbolic[] = []): Symbolic {
    const value = this.make(sort, likes);
    if (value) return value;
    const larger = new FreshValues(this.values, this.maxSize + 1);
    const smallest = larger.makeNonempty(sort, likes);
    this.constraints.push(...larger.constraints);
    return smallest;
  }

  /** At least every list with a length in the range, whatever `maxSize` is. */
  makeList(sort: Sort, { low, high }: Range): Symbolic | undefined {
    return this.within(sort, Math.max(0, high), [], low === high);
  }

  /** Any chain, such as a list, of just this many nodes. */
  makeExactly(sort: Sort, nodes: number): Symbolic | undefined {
    return this.within(sort, nodes, [], true);
  }

  private within(
    sort: Sort,
    nodes: number,
    likes: readonly Symbolic[],
    isExact = false,
  ): Symbolic | undefined {
    const { circuit } = this.values;
    if (sort.kind !== 'data') return circuit.unknown(sort);
    const tags = sort.constructors.filter((tag) =>
      isExact
        ? isNode(tag) === nodes > 0
        : nodes > 0 || !isNode(tag) || likes.some((like) => variantOf(like, tag)),
    );
    // Only one constructor is in use at a time, so they share their nth field of each sort.
    const shared = new Map<Sort, (Symbolic | undefined)[]>();
    const field = (fieldSort: Sort, nth: number): Symbolic | undefined => {
      const made = cached(shared, fieldSort, () => []);
      if (nth < made.length) return made[nth];
      const inner = likes
        .flatMap((like) => (like as GuardedUnion).variants)
        .flatMap(
          ({ tag, fields }) => fields.filter((_, i) => tag.fields[i].sort === fieldSort)[nth] ?? [],
        );
      made[nth] = recursesTo(fieldSort, sort)
        ? this.within(fieldSort, nodes - 1, [...new Set(inner)], isExact)
        : this.make(fieldSort, inner);
      return made[nth];
    };
    const shapes = tags.flatMap((tag) => {
      const fields = tag.fields.map((f, i) =>
        field(f.sort, tag.fields.slice(0, i).filter((other) => other.sort === f.sort).length),
      );
      return fields.every((value) => value !== undefined) ? [{ tag, fields }] : [];
    });

    let undecided = circuit.true;
    const variants = shapes.map((shape, i): GuardedVariant => {
      const chosen = i < shapes.length - 1 ? circuit.unknown(circuit.true.sort) : circuit.true;
      const guard = circuit.and(undecided, chosen);
      undecided = circuit.and(undecided, circuit.not(chosen));
      return { ...shape, guard };
    });
    return variants.length > 0 ? this.values.union(variants) : undefined;
  }

  private sizeOf(value: GuardedUnion): Gate {
    const { circuit } = this.values;
    return cached(this.sizes, value, () =>
      value.variants.reduce((otherwise, variant) => {
        const total = childrenOf(variant).reduce<Gate>(
          (sum, child) => circuit.plus(sum, this.sizeOf(child)),
          circuit.integer(Number(isNode(variant.tag))),
        );
        return circuit.ite(variant.guard, total, otherwise);
      }, circuit.integer(0)),
    );
  }

  private leastSizeOf(value: GuardedUnion): number {
    const ofVariant = (variant: GuardedVariant): number =>
      childrenOf(variant).reduce(
        (sum, child) => sum + this.leastSizeOf(child),
        Number(isNode(variant.tag)),
      );
    return cached(this.leastSizes, value, () => Math.min(...value.variants.map(ofVariant)));
  }
}

/** The fields that count towards a value's size. */
function childrenOf({ tag, fields }: GuardedVariant): GuardedUnion[] {
  return fields.filter((_, i) => recursesTo(tag.fields[i].sort, tag.datatype)) as GuardedUnion[];
}
