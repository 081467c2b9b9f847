export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
}

/** Every other type is a choice among variants; a record or a tuple has just one. */
export interface Union {
  readonly kind: 'union';
  readonly variants: readonly Variant[];
  /** What the user calls it. */
  alias?: string;
}

/** Within a `TypeTable` there is one object per type, so `===` compares types. */
export type Type = { readonly kind: 'number' | 'bigint' | 'boolean' } | ArrayType | Union;

export type Constant = null | undefined | string;

export interface Field {
  readonly name: string;
  readonly type: Type;
}

export interface Variant {
  /** A `plain` variant holds a number, a boolean or an array in its one field. */
  readonly form: 'constant' | 'plain' | 'tuple' | 'object';
  readonly constant?: Constant;
  /** An object's properties that have only one value, and so need no field: `kind: 'leaf'`. */
  readonly tags: ReadonlyMap<string, string | boolean>;
  /** Read on demand, because a type may mention itself. */
  readonly fields: readonly Field[];
  name?: string;
}

export const NUMBER: Type = { kind: 'number' };
export const BIGINT: Type = { kind: 'bigint' };
export const BOOLEAN: Type = { kind: 'boolean' };

export function isInteger({ kind }: Type): boolean {
  return kind === 'number' || kind === 'bigint';
}

/** Whether `===` compares values of the type by content. Nothing can change such a value. */
export function isPrimitive(type: Type): boolean {
  if (type.kind !== 'union') return type.kind !== 'array';
  return type.variants.every(
    ({ form, fields }) => form === 'constant' || (form === 'plain' && isPrimitive(fields[0].type)),
  );
}

export function isNullish({ form, constant }: Variant): boolean {
  return form === 'constant' && constant == null;
}

export class TypeTable {
  private readonly ids = new Map<unknown, number>();
  private readonly known = new Map<string, unknown>();

  arrayOf(element: Type): ArrayType {
    return this.intern(['array', element], () => ({ kind: 'array', element }));
  }

  constant(constant: Constant): Variant {
    const make = (): Variant => ({ form: 'constant', constant, tags: new Map(), fields: [] });
    return this.intern(['constant', constant], make);
  }

  variant(form: Variant['form'], fields: readonly Field[]): Variant {
    const key = [form, ...fields.flatMap(({ name, type }) => [name, type])];
    return this.intern(key, () => ({ form, fields, tags: new Map() }));
  }

  tupleOf(types: readonly Type[]): Type {
    const fields = types.map((type, i) => ({ name: `${i}`, type }));
    return this.unionOf([this.variant('tuple', fields)]);
  }

  variantsOf(type: Type): readonly Variant[] {
    return type.kind === 'union' ? type.variants : [this.variant('plain', [{ name: '', type }])];
  }

  unionOf(all: readonly Variant[]): Type {
    const rank = (variant: Variant): number => Number(variant.form !== 'constant');
    const variants = [...new Set(all)].sort((a, b) => rank(a) - rank(b));
    if (variants.length === 1 && variants[0].form === 'plain') return variants[0].fields[0].type;
    const key = variants.toSorted((a, b) => this.idOf(a) - this.idOf(b));
    return this.intern(['union', ...key], () => ({ kind: 'union', variants }));
  }

  either(...types: readonly Type[]): Type {
    return this.unionOf(types.flatMap((type) => this.variantsOf(type)));
  }

  optional(type: Type): Type {
    return this.unionOf([...this.variantsOf(type), this.constant(undefined)]);
  }

  private idOf(thing: unknown): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) as number;
  }

  private intern<Item>(parts: readonly unknown[], make: () => Item): Item {
    const key = parts.map((part) => this.idOf(part)).join();
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as Item;
  }
}

/** A constant or a tag as TypeScript writes it. */
export function showConstant(constant: Constant | boolean): string {
  if (typeof constant !== 'string') return String(constant);
  return /^[\w -]*$/.test(constant) ? `'${constant}'` : JSON.stringify(constant);
}

export function showType(type: Type): string {
  if (type.kind === 'union') return type.alias ?? type.variants.map(showVariant).join(' | ');
  if (type.kind !== 'array') return type.kind;
  const element = showType(type.element);
  return element.includes(' | ') ? `(${element})[]` : `${element}[]`;
}

function showVariant(variant: Variant): string {
  if (variant.form === 'constant') return showConstant(variant.constant);
  if (variant.name) return variant.name;
  if (variant.form === 'object') {
    return `{ ${[...variant.tags.keys(), ...variant.fields.map(({ name }) => name)].join(', ')} }`;
  }
  const parts = variant.fields.map(({ type }) => showType(type)).join(', ');
  return variant.form === 'tuple' ? `[${parts}]` : parts;
}

/** The types, and all that occur inside them. */
export function typesIn(roots: readonly Type[]): Set<Type> {
  const types = new Set(roots);
  for (const type of types) {
    if (type.kind === 'array') types.add(type.element);
    if (type.kind !== 'union') continue;
    for (const field of type.variants.flatMap(({ fields }) => fields)) types.add(field.type);
  }
  return types;
}
