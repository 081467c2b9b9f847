import type { Constant, RecordShape } from '../../signature/shape.js';

// How values are held in the logic. A declared type gives one of these, but the translation goes by
// what the code does, since a declaration can be wrong, generic or missing.

export interface ListType {
  /** An `iterable` may be gone through only once. */
  readonly kind: 'array' | 'set' | 'iterable';
  readonly element: Type;
}

/** A list of pairs. A `dictionary` is a plain object. */
export interface TableType {
  readonly kind: 'map' | 'dictionary';
  readonly key: Type;
  readonly value: Type;
  readonly element: UnionType;
}

/** A function that is an argument of the one that is described. */
export interface CallbackType {
  readonly kind: 'callback';
  readonly parameters: readonly Type[];
  readonly result: Type;
}

/** A choice among variants. A record, a tuple or a constant has just one, and `never` none. */
export interface UnionType {
  readonly kind: 'union';
  readonly variants: readonly TypeVariant[];
  /** What the user calls it. */
  alias?: string;
}

/** Within a `TypeTable` there is one object per type, so `===` compares types. */
export type Type =
  /** `code` is a function whose text is known, and so needs no term. */
  | { readonly kind: 'number' | 'bigint' | 'boolean' | 'string' | 'code' }
  | ListType
  | TableType
  | CallbackType
  | UnionType;

export interface TypeField {
  readonly name: string;
  readonly type: Type;
}

export interface TypeVariant {
  /** A `plain` variant holds any other type in its one field. A `hole` is a missing element. */
  readonly form: 'constant' | 'hole' | 'plain' | 'tuple' | 'object';
  /** `null`, `undefined`, a string, or a number that is not finite. */
  readonly constant?: Constant;
  /** An object's properties that have only one value, and so need no field: `kind: 'leaf'`. */
  readonly tags: ReadonlyMap<string, Constant>;
  readonly fields: readonly TypeField[];
  /** Present for a declared record. */
  readonly shape?: RecordShape;
}

export const NUMBER: Type = { kind: 'number' };
export const BIGINT: Type = { kind: 'bigint' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const STRING: Type = { kind: 'string' };
export const CODE: Type = { kind: 'code' };
export const NEVER: UnionType = { kind: 'union', variants: [] };
export const HOLE: TypeVariant = { form: 'hole', tags: new Map(), fields: [] };

export function isInteger({ kind }: Type): boolean {
  return kind === 'number' || kind === 'bigint';
}

export function isTable(type: Type): type is TableType {
  return type.kind === 'map' || type.kind === 'dictionary';
}

/** Whether a value of the type can be changed in place. */
export function isMutable(type: Type): boolean {
  if (type.kind !== 'union') return 'element' in type;
  return type.variants.some(({ form, fields }) =>
    form === 'plain' ? isMutable(fields[0].type) : form === 'object' || form === 'tuple',
  );
}

/** Whether something inside a value of the type can be. */
export function holdsMutable(type: Type): boolean {
  if (isTable(type)) return isMutable(type.key) || isMutable(type.value);
  if (type.kind !== 'union') return 'element' in type && isMutable(type.element);
  return type.variants.some(({ form, fields }) =>
    fields.some((field) => (form === 'plain' ? holdsMutable : isMutable)(field.type)),
  );
}

/** Whether a value of the type, or a part of it at any depth, may be of this kind. */
export function mayHold(type: Type, kind: Type['kind'], seen = new Set<Type>()): boolean {
  if (type.kind === kind) return true;
  if (seen.has(type)) return false;
  seen.add(type);
  if (type.kind !== 'union') return 'element' in type && mayHold(type.element, kind, seen);
  return type.variants.some(({ fields }) =>
    fields.some((field) => mayHold(field.type, kind, seen)),
  );
}

/** Whether `===` is the logic's equality. */
export function isComparable(type: Type): boolean {
  if (type.kind !== 'union') return /^(number|bigint|boolean|string)$/.test(type.kind);
  return type.variants.every(({ form, constant, fields }) =>
    form === 'plain'
      ? isComparable(fields[0].type)
      : form === 'constant' && !Number.isNaN(constant),
  );
}

export function isNullish({ form, constant }: TypeVariant): boolean {
  return form === 'constant' && constant == null;
}

export function admitsUndefined(type: Type | undefined): boolean {
  if (type?.kind !== 'union') return false;
  return type.variants.some((variant) => isNullish(variant) && variant.constant === undefined);
}

export function hasHoles({ element }: ListType): boolean {
  return element.kind === 'union' && element.variants.includes(HOLE);
}

/** What a plain variant holds. */
export function plainIn({ form, fields }: TypeVariant): Type | undefined {
  return form === 'plain' ? fields[0].type : undefined;
}

export class TypeTable {
  private readonly ids = new Map<unknown, number>();
  private readonly known = new Map<string, unknown>();
  private readonly plain = new Map<Type, readonly TypeVariant[]>();

  listOf(kind: ListType['kind'], element: Type): ListType {
    return this.intern([kind, element], () => ({ kind, element }));
  }

  arrayOf(element: Type): ListType {
    return this.listOf('array', element);
  }

  tableOf(kind: TableType['kind'], key: Type, value: Type): TableType {
    const element = this.tupleOf([key, value]);
    return this.intern([kind, element], () => ({ kind, key, value, element }));
  }

  callbackOf(parameters: readonly Type[], result: Type): CallbackType {
    const kind = 'callback';
    return this.intern([kind, result, ...parameters], () => ({ kind, parameters, result }));
  }

  constant(constant: Constant): TypeVariant {
    const make = (): TypeVariant => ({ form: 'constant', constant, tags: new Map(), fields: [] });
    return this.intern(['constant', constant], make);
  }

  variant(form: TypeVariant['form'], fields: readonly TypeField[]): TypeVariant {
    const key = [form, ...fields.flatMap(({ name, type }) => [name, type])];
    return this.intern(key, () => ({ form, fields, tags: new Map() }));
  }

  tupleOf(types: readonly Type[]): UnionType {
    const fields = types.map((type, i) => ({ name: `${i}`, type }));
    return this.unionOf([this.variant('tuple', fields)]) as UnionType;
  }

  variantsOf(type: Type): readonly TypeVariant[] {
    if (type.kind === 'union') return type.variants;
    const own = this.plain.get(type) ?? [this.variant('plain', [{ name: '', type }])];
    this.plain.set(type, own);
    return own;
  }

  unionOf(all: readonly TypeVariant[]): Type {
    if (all.length === 1 && all[0].form === 'plain') return all[0].fields[0].type;
    const rank = (variant: TypeVariant): number => Number(variant.form !== 'constant');
    const hasText = all.some((variant) => plainIn(variant) === STRING);
    const variants = [...new Set(all)]
      .filter(({ constant }) => !hasText || typeof constant !== 'string')
      .sort((a, b) => rank(a) - rank(b));
    if (variants.length === 0) return NEVER;
    const key = variants.toSorted((a, b) => this.idOf(a) - this.idOf(b));
    const plain = variants.length === 1 && plainIn(variants[0]);
    return plain || this.intern(['union', ...key], (): UnionType => ({ kind: 'union', variants }));
  }

  optional(type: Type): Type {
    return this.unionOf([...this.variantsOf(type), this.constant(undefined)]);
  }

  /** A number that only this thing has. */
  idOf(thing: unknown): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) as number;
  }

  private intern<Item>(parts: readonly unknown[], make: () => Item): Item {
    const key = parts.map((part) => this.idOf(part)).join();
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as Item;
  }
}
