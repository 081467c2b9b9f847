import {
  type Constructor,
  cached,
  construct,
  type Datatype,
  type DataValue,
  type Integer,
  Integers,
  isNode,
  recursesTo,
  type Sort,
  type Value,
} from '../../../language/index.js';
import type { Random } from '../../../search/random.js';

/** The character of one random example. */
export interface Style {
  /** Most integers are at most this far from zero. */
  readonly magnitude: number;
  /** The fewest and the most nodes in a recursive value. */
  readonly sizes: readonly [number, number];
  /** Only the smallest and the largest sizes, where linear bounds are tight. */
  readonly isExtreme?: boolean;
  /** Integers to use now and then. */
  readonly notable: readonly Integer[];
}

/** Makes the values of one example. It repeats and varies earlier ones, as equalities are rare by chance. */
export class ValueMaker {
  private readonly seen = new Map<Sort, Value[]>();
  private readonly repetition: number;
  private readonly dataRepetition: number;
  /** Ordered data and non-negative numbers are common preconditions. */
  private readonly isNatural: boolean;
  private ascending?: number;

  constructor(
    private readonly random: Random,
    private readonly style: Style,
  ) {
    this.repetition = random.pick([0, 0.15, 0.3, 0.6]);
    this.dataRepetition = random.pick([0, 0.3, 0.8]);
    this.isNatural = random.chance(0.35);
  }

  remember(value: Value, sort: Sort): Value {
    cached(this.seen, sort, () => []).push(value);
    return value;
  }

  make(sort: Sort): Value {
    const { random } = this;
    const earlier = this.seen.get(sort);
    const repetition = sort.kind === 'data' ? this.dataRepetition : this.repetition;
    if (earlier && sort.kind !== 'bool' && random.chance(repetition)) {
      const value = random.pick(earlier);
      return random.chance(sort.kind === 'data' ? 0.45 : 0.7)
        ? value
        : this.remember(this.vary(value, sort), sort);
    }
    if (sort.kind !== 'data') return this.remember(this.scalar(sort), sort);
    this.ascending = random.chance(0.15) ? -this.style.magnitude : undefined;
    const { sizes, isExtreme } = this.style;
    const value = this.data(
      sort,
      isExtreme ? random.pick([...sizes, Math.min(1, sizes[1])]) : random.between(...sizes),
    );
    this.ascending = undefined;
    return this.remember(value, sort);
  }

  /** A value that differs a little, and has at most one node more. */
  vary(value: Value, sort: Sort): Value {
    const { random } = this;
    if (typeof value === 'boolean') return !value;
    if (typeof value !== 'object')
      return wrap(Integers.add(value, random.pick([-1, 1, -1, 1, -2, 2])), sort);
    const { tag, fields } = value;
    const parts = fields.filter((_, i) => tag.fields[i].sort === sort);
    if (parts.length > 0 && random.chance(0.2)) return random.pick(parts);
    if (fields.length === 0 || random.chance(0.15)) return this.grown(value);
    const changed = random.between(0, fields.length - 1);
    const fieldSort = tag.fields[changed].sort;
    const isRedrawn = fieldSort.kind !== 'data' && random.chance(0.5);
    const field = isRedrawn ? this.make(fieldSort) : this.vary(fields[changed], fieldSort);
    return construct(tag, fields.with(changed, field));
  }

  private grown(value: DataValue): Value {
    const { datatype } = value.tag;
    const shell = this.data(datatype, 1);
    const slot = shell.tag.fields.findLastIndex(({ sort }) => sort === datatype);
    return slot < 0 ? shell : construct(shell.tag, shell.fields.with(slot, value));
  }

  private scalar(sort: Sort): Value {
    const { random, style } = this;
    if (sort.kind === 'bool') return random.chance(0.5);
    if (sort.kind === 'int' && this.ascending !== undefined) {
      this.ascending += random.between(0, 2);
      return this.ascending;
    }
    if (style.notable.length > 0 && random.chance(0.3))
      return wrap(random.pick(style.notable), sort);
    if (sort.kind === 'bitvec' && (sort.width <= 8 || random.chance(0.5))) {
      let bits = 0n;
      for (let i = 0; i < sort.width; i += 16)
        bits = (bits << 16n) | BigInt(random.between(0, 0xffff));
      return wrap(bits, sort);
    }
    return wrap(random.between(this.isNatural ? 0 : -style.magnitude, style.magnitude), sort);
  }

  private data(sort: Datatype, nodes: number): DataValue {
    const { random } = this;
    const fitting = sort.constructors.filter((tag) => isNode(tag) === nodes > 0);
    const tag =
      fitting.length > 0
        ? random.pick(fitting)
        : nodes > 0
          ? random.pick(sort.constructors)
          : shallowest(sort);
    let parts = tag.fields.filter((field) => recursesTo(field.sort, sort)).length;
    let left = Math.max(0, nodes - 1);
    const fields = tag.fields.map((field) => {
      if (field.sort.kind !== 'data') return this.make(field.sort);
      const part = field.sort;
      if (recursesTo(field.sort, sort)) {
        const share = --parts === 0 ? left : random.between(0, left);
        left -= share;
        return this.data(field.sort, share);
      }
      // Parts of a large value stay small, or sizes would multiply.
      const most = isNode(tag) ? Math.min(this.style.sizes[1], 3) : this.style.sizes[1];
      return this.data(part, random.between(0, most));
    });
    return construct(tag, fields);
  }
}

function wrap(value: Integer, sort: Sort): Integer {
  return sort.kind === 'bitvec'
    ? Integers.integer(BigInt.asUintN(sort.width, BigInt(value)))
    : value;
}

/** The constructor that leads to a finite value soonest. */
function shallowest(sort: Datatype): Constructor {
  const endsWithin = (tag: Constructor, levels: number): boolean =>
    tag.fields.every(
      ({ sort: part }) =>
        !recursesTo(part, sort) ||
        (levels > 0 && part.constructors.some((c) => endsWithin(c, levels - 1))),
    );
  for (let levels = 0; ; levels++) {
    const tag = sort.constructors.find((candidate) => endsWithin(candidate, levels));
    if (tag) return tag;
  }
}

/** Whether each recursive structure in the value has at most this many nodes. */
export function fitsSize(value: Value, maxSize: number): boolean {
  const roots = [value];
  for (let root = roots.pop(); root !== undefined; root = roots.pop()) {
    const parts = typeof root === 'object' ? [root] : [];
    let nodes = 0;
    for (const { tag, fields } of parts) {
      if (isNode(tag) && ++nodes > maxSize) return false;
      fields.forEach((field, i) => {
        (recursesTo(tag.fields[i].sort, tag.datatype) ? (parts as Value[]) : roots).push(field);
      });
    }
  }
  return true;
}
