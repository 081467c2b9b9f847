import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { ite, not } from '../../frontend/model/logic/terms.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import {
  BOOLEAN,
  NUMBER,
  type Type,
  type TypeField,
  type TypeVariant,
  type UnionType,
} from '../../frontend/model/types/types.js';
import type { Unit } from '../../frontend/model/unit.js';
import {
  constantValue,
  construct,
  integerValue,
  truthValue,
} from '../../frontend/model/values/variants.js';
import { fail, type Token } from '../syntax/tokens.js';
import type { Struct, TypedName, TypeName } from '../syntax/tree.js';
import { Restart, unknownType } from './frame.js';
import { MOST_ITEMS } from './items.js';
import { type Size, sizesIn } from './sizes.js';

export interface StructType {
  readonly declaration: Struct;
  readonly type: UnionType;
  readonly variant: TypeVariant;
  /** For each field of the variant, the struct's field that it holds, or holds an element of. */
  readonly stored: readonly TypedName[];
  /** The arrays that have a field for each element, with their lengths. */
  readonly spread: ReadonlyMap<TypedName, number>;
  readonly sizes: ReadonlyMap<TypedName, Size>;
}

const SCALARS = new Map([
  ['int', NUMBER],
  ['boolean', BOOLEAN],
  ['bit', BOOLEAN],
]);

/**
 * Sketch's types in the model. A struct gets the constructor `null` only once the code is seen to
 * make one, so that no example is `null` where the program never is.
 */
export class Types {
  readonly null: SymValue;
  private readonly structs = new Map<string | Type, StructType>();

  constructor(
    readonly unit: Unit,
    private readonly declarations: ReadonlyMap<string, Struct>,
    private readonly nullable: Set<Struct>,
    /** Whether a short array of scalars is spread over fields, so that a struct of bits is a finite sort. */
    private readonly spreadsArrays: boolean,
  ) {
    this.null = constantValue(null, unit);
  }

  of({ at, length, row }: TypeName): Type {
    const type = row ? this.of(row) : (SCALARS.get(at.text) ?? this.named(at).type);
    return length ? this.unit.types.arrayOf(type) : type;
  }

  named(at: Token): StructType {
    const name = at.text;
    const known = this.structs.get(name);
    if (known) return known;
    const declaration = this.declarations.get(name) ?? unknownType(at, this.declarations.keys());
    const { types } = this.unit;
    const fields: TypeField[] = [];
    const shape = { kind: 'record', name, fields: [] } as const;
    const variant: TypeVariant = { form: 'object', tags: new Map(), fields, shape };
    const isNullable = this.nullable.has(declaration) || this.holdsItself(declaration);
    const type = types.unionOf(
      isNullable ? [types.constant(null), variant] : [variant],
    ) as UnionType;
    type.alias = name;
    const sizes = sizesIn(declaration);
    const spread = this.spreadIn(declaration);
    const stored = declaration.fields.flatMap((field): TypedName[] =>
      sizes.has(field) ? [] : Array(spread.get(field) ?? 1).fill(field),
    );
    const struct = { declaration, type, variant, stored, spread, sizes };
    // It is known before its fields are, since they may lead back to it.
    this.structs.set(name, struct).set(type, struct);
    for (const [i, field] of stored.entries()) {
      const { at: own, type: declared } = field;
      fields.push(
        spread.has(field)
          ? { name: `${own.text}${i - stored.indexOf(field)}`, type: this.of({ at: declared.at }) }
          : { name: own.text, type: this.of(declared) },
      );
    }
    return struct;
  }

  structOf(type: Type): StructType | undefined {
    return this.structs.get(type);
  }

  isNullable(type: Type): boolean {
    return type.kind === 'union' && type.variants.includes(this.unit.types.constant(null));
  }

  /** Starts the translation again, with `null` among the struct's values. */
  admitNull(type: Type): never {
    this.nullable.add((this.structOf(type) as StructType).declaration);
    throw new Restart();
  }

  isNull({ term, type }: SymValue): Sexp {
    if (!this.isNullable(type)) return 'false';
    return this.unit.datatypes.test(type as UnionType, this.unit.types.constant(null), term);
  }

  isThere(value: SymValue): Sexp {
    return not(this.isNull(value));
  }

  /** What a variable, a field or an element holds at first. The type is no array. */
  zero(type: Type): SymValue {
    if (type === NUMBER || type === BOOLEAN) return { term: type === NUMBER ? '0' : 'false', type };
    if (!this.isNullable(type)) this.admitNull(type);
    return construct(type, this.unit.types.constant(null), [], this.unit);
  }

  /** A bit is also an integer, and 0 and 1 are also bits. */
  coerce(value: SymValue, type: Type, at: Token): SymValue {
    const { term, type: own } = value;
    if (own === type) return value;
    if (own === BOOLEAN && type === NUMBER) return integerValue(ite(term, '1', '0'));
    if (own === NUMBER && type === BOOLEAN && (term === '0' || term === '1'))
      return truthValue(`${term === '1'}`);
    if (own === this.null.type && this.structOf(type)) return this.zero(type);
    return fail(at, 'sort', `expected ${this.show(type)}, but this is ${this.show(own)}`);
  }

  show(type: Type): string {
    if (type.kind === 'array') return `an array of ${this.show(type.element)}`;
    if (type.kind === 'union') return quoted(type.alias ?? 'null');
    return type === NUMBER ? '`int`' : '`boolean`';
  }

  private spreadIn({ fields }: Struct): Map<TypedName, number> {
    const lengths = fields.flatMap((field) => {
      const { at, length, row } = field.type;
      const count = length?.kind === 'number' ? Number(length.value) : 0;
      const isShort = count > 0 && count <= MOST_ITEMS && !row && SCALARS.has(at.text);
      return isShort && this.spreadsArrays ? [[field, count] as const] : [];
    });
    return new Map(lengths);
  }

  private holdsItself(struct: Struct): boolean {
    const inside = ({ fields }: Struct) =>
      fields.flatMap(({ type }) => this.declarations.get(type.at.text) ?? []);
    const reached = new Set(inside(struct));
    for (const other of reached) for (const next of inside(other)) reached.add(next);
    return reached.has(struct);
  }
}
