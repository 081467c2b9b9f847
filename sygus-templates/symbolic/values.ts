import {
  type Constructor,
  cached,
  construct,
  type Datatype,
  type Sort,
  type Value,
} from '../../language/index.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import type { CircuitModel } from '../circuit/model.js';

/** The value is built by `tag` from `fields` exactly when `guard` holds. */
export interface GuardedVariant {
  readonly tag: Constructor;
  readonly guard: Gate;
  readonly fields: readonly Symbolic[];
}

/** A datatype value of bounded height, with at most one variant per constructor, in their order. */
export interface GuardedUnion {
  readonly kind: 'union';
  /** Negative, so that it differs from every gate's. */
  readonly id: number;
  readonly variants: readonly GuardedVariant[];
  readonly height: number;
}

export type Symbolic = Gate | GuardedUnion;

export function variantOf(value: Symbolic, tag: Constructor): GuardedVariant | undefined {
  return (value as GuardedUnion).variants.find((variant) => variant.tag === tag);
}

export function heightOf(value: Symbolic): number {
  return value.kind === 'union' ? value.height : 0;
}

export function concretize(value: Symbolic, model: CircuitModel): Value {
  if (value.kind !== 'union') return model.get(value);
  const { tag, fields } = value.variants.find(({ guard }) => model.get(guard)) ?? value.variants[0];
  return construct(
    tag,
    fields.map((field) => concretize(field, model)),
  );
}

/** Builds, merges and compares symbolic values, sharing equal ones. */
export class Values {
  private readonly unions = new Map<Datatype, Map<string, GuardedUnion>>();
  private readonly merges = new Map<string, Symbolic>();
  private readonly equalities = new Map<string, Gate>();
  private count = 0;

  constructor(readonly circuit: Circuit) {}

  /** The guards exclude each other, and one of them holds. */
  union(candidates: readonly GuardedVariant[]): GuardedUnion {
    const possible = candidates.filter(({ guard }) => guard !== this.circuit.false);
    const variants =
      possible.length > 1
        ? possible
        : [{ ...(possible[0] ?? candidates[0]), guard: this.circuit.true }];
    const { datatype } = variants[0].tag;
    const known = cached(this.unions, datatype, () => new Map<string, GuardedUnion>());
    const key = variants
      .map((v) => `${v.tag.index}:${v.guard.id}:${v.fields.map((f) => f.id)}`)
      .join(' ');
    return cached(known, key, (): GuardedUnion => {
      const height = 1 + Math.max(0, ...variants.flatMap(({ fields }) => fields.map(heightOf)));
      return { kind: 'union', id: -++this.count, variants, height };
    });
  }

  construct(tag: Constructor, fields: readonly Symbolic[]): GuardedUnion {
    return this.union([{ tag, guard: this.circuit.true, fields }]);
  }

  constant(value: Value, sort: Sort): Symbolic {
    if (typeof value !== 'object') return this.circuit.constant(value, sort);
    const { tag, fields } = value;
    return this.construct(
      tag,
      fields.map((field, i) => this.constant(field, tag.fields[i].sort)),
    );
  }

  /** `test ? yes : no`, field by field, so that branches do not multiply. */
  merge(test: Gate, yes: Symbolic, no: Symbolic): Symbolic {
    const { circuit } = this;
    if (yes.kind !== 'union') return circuit.ite(test, yes, no as Gate);
    if (test === circuit.true || yes === no) return yes;
    if (test === circuit.false) return no;
    const key = `${test.id},${yes.id},${no.id}`;
    let merged = this.merges.get(key);
    if (!merged) {
      const variants = yes.variants[0].tag.datatype.constructors.flatMap((tag) => {
        const [a, b] = [variantOf(yes, tag), variantOf(no, tag)];
        const fields =
          a && b
            ? a.fields.map((field, i) => this.merge(test, field, b.fields[i]))
            : (a ?? b)?.fields;
        const guard = circuit.ite(test, a?.guard ?? circuit.false, b?.guard ?? circuit.false);
        return fields ? [{ tag, guard, fields }] : [];
      });
      // Of two guards, each is the other's negation; saying so lets later choices fold.
      if (variants.length === 2) variants[0].guard = circuit.not(variants[1].guard);
      merged = this.union(variants);
      this.merges.set(key, merged);
    }
    return merged;
  }

  equal(a: Symbolic, b: Symbolic): Gate {
    const { circuit } = this;
    if (a.kind !== 'union') return circuit.equal(a, b as Gate);
    if (a === b) return circuit.true;
    const key = a.id < b.id ? `${a.id},${b.id}` : `${b.id},${a.id}`;
    let equality = this.equalities.get(key);
    if (!equality) {
      const ways = a.variants.map(({ tag, guard, fields }) => {
        const other = variantOf(b, tag);
        if (!other) return circuit.false;
        const alike = fields.map((field, i) => this.equal(field, other.fields[i]));
        return circuit.all([guard, other.guard, ...alike]);
      });
      equality = circuit.any(ways);
      this.equalities.set(key, equality);
    }
    return equality;
  }
}
