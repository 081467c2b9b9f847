import {
  admitsUndefined,
  isTable,
  type ListType,
  plainIn,
  STRING,
  type Type,
  type TypeTable,
  type TypeVariant,
} from './types.js';

/** Two recursive types that look alike would be compared without end. */
const DEEPEST = 5;

/** Whether every value of one type can be held in the other, with nothing lost. */
export function fits(from: Type, to: Type, types: TypeTable, depth = 0): boolean {
  if (from === to) return true;
  return types.variantsOf(from).every((variant) => homeOf(variant, to, types, depth));
}

/** The variant of the type that can hold all values of this one. */
export function homeOf(
  variant: TypeVariant,
  type: Type,
  types: TypeTable,
  depth = 0,
): TypeVariant | undefined {
  const targets = types.variantsOf(type);
  if (targets.includes(variant)) return variant;
  if (depth > DEEPEST) return undefined;
  const inside = (from: Type, to: Type): boolean => fits(from, to, types, depth + 1);
  return targets.find((target) => {
    const [ours, theirs] = [plainIn(variant), plainIn(target)];
    if (typeof variant.constant === 'string') return theirs === STRING;
    if (variant.form === 'tuple' && theirs?.kind === 'array')
      return variant.fields.every((field) => inside(field.type, theirs.element));
    if (ours && theirs) {
      const areLists = ours.kind === theirs.kind && 'element' in ours && 'element' in theirs;
      return areLists && inside(ours.element, theirs.element);
    }
    if (variant.form !== target.form || !/^(tuple|object)$/.test(target.form)) return false;
    const isOptional = (to: Type): boolean => target.form === 'object' && admitsUndefined(to);
    return (
      inheritedIn(variant).length === 0 &&
      haveSameTags(variant, target) &&
      variant.fields.every(({ name }) => fieldOf(target, name)) &&
      target.fields.every(({ name, type: to }) => {
        const from = fieldOf(variant, name);
        return from ? inside(from, to) : isOptional(to);
      })
    );
  });
}

export function fieldOf({ fields }: TypeVariant, key: string): Type | undefined {
  return fields.find(({ name }) => name === key)?.type;
}

/** The properties that an argument of a class's type has, but for which the variant has no field. */
export function inheritedIn({ shape }: TypeVariant): readonly string[] {
  return (shape?.kind === 'record' && shape.inherited) || [];
}

function haveSameTags(a: TypeVariant, b: TypeVariant): boolean {
  return a.tags.size === b.tags.size && [...a.tags].every(([key, tag]) => b.tags.get(key) === tag);
}

/** A type that all of these fit. */
export function join(all: readonly Type[], types: TypeTable): Type {
  const widest = all.find((type) => all.every((other) => fits(other, type, types)));
  if (widest) return widest;
  let variants: TypeVariant[] = [];
  for (let next of all.flatMap((type) => types.variantsOf(type))) {
    if (homeOf(next, types.unionOf(variants), types)) continue;
    variants = variants.filter((other) => {
      const both = homeOf(other, types.unionOf([next]), types) ?? blend(other, next, types);
      next = both ?? next;
      return !both;
    });
    variants.push(next);
  }
  return types.unionOf(variants);
}

/** One variant for two that have the same outline. */
function blend(a: TypeVariant, b: TypeVariant, types: TypeTable): TypeVariant | undefined {
  const both = (...parts: Type[]): Type => join(parts, types);
  const [x, y] = [plainIn(a), plainIn(b)];
  const plain = (type: Type): TypeVariant => types.variantsOf(type)[0];
  if (x && y && x.kind === y.kind) {
    if (isTable(x) && isTable(y))
      return plain(types.tableOf(x.kind, both(x.key, y.key), both(x.value, y.value)));
    if (!('element' in x && 'element' in y)) return undefined;
    return plain(types.listOf(x.kind as ListType['kind'], both(x.element, y.element)));
  }
  const [array, tuple] = x ? [x, b] : [y, a];
  if (array?.kind === 'array' && tuple.form === 'tuple')
    return plain(types.arrayOf(both(array.element, ...tuple.fields.map(({ type }) => type))));
  const isAlike =
    a.form === b.form &&
    /^(tuple|object)$/.test(a.form) &&
    !(a.shape && b.shape) &&
    [a, b].flatMap(inheritedIn).length === 0 &&
    a.tags.size + b.tags.size === 0 &&
    a.fields.length === b.fields.length &&
    a.fields.every(({ name }) => fieldOf(b, name));
  if (!isAlike) return undefined;
  const fields = a.fields.map(({ name, type }) => ({
    name,
    type: both(type, fieldOf(b, name) as Type),
  }));
  return types.variant(a.form, fields);
}

/** The type with any string in place of particular ones. */
export function withAnyText(type: Type, types: TypeTable): Type {
  const variants = types.variantsOf(type);
  const hasText = variants.some(({ constant }) => typeof constant === 'string');
  return hasText ? types.unionOf([...variants, ...types.variantsOf(STRING)]) : type;
}
