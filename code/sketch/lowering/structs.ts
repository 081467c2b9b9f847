import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { equals, lengthOf, plus } from '../../frontend/model/logic/terms.js';
import { changeAt, fieldKey } from '../../frontend/model/state/changes.js';
import type { Path } from '../../frontend/model/state/path.js';
import { holding, type PartKey, partOf } from '../../frontend/model/state/references.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { holdsMutable, type ListType, type Type } from '../../frontend/model/types/types.js';
import { construct } from '../../frontend/model/values/variants.js';
import { byName } from '../syntax/program.js';
import { fail, type Token } from '../syntax/tokens.js';
import { type Expr, freeNames, type TypedName } from '../syntax/tree.js';
import { evaluate, integerOf, valueAs } from './expressions.js';
import { type Frame, outermost, scoped, unknown, withConstant } from './frame.js';
import { firstItems, fromItems } from './items.js';
import type { StructType, Types } from './types.js';

export interface Member {
  readonly struct: StructType;
  readonly field: TypedName;
  readonly type: Type;
}

export function memberOf(type: Type, at: Token, types: Types): Member {
  const struct = types.structOf(type) ?? fail(at, 'sort', `${types.show(type)} has no fields`);
  const fields = byName(struct.declaration.fields);
  const names = [...fields.keys()];
  const field =
    fields.get(at.text) ??
    unknown('field', at, names, `; those of ${types.show(type)} are ${names.join(', ')}`);
  return { struct, field, type: types.of(field.type) };
}

export function create(
  at: Token,
  names: readonly Token[],
  parts: readonly Expr[],
  frame: Frame,
  path: Path,
): SymValue {
  const struct = frame.types.named(at);
  byName(names.map((name) => ({ at: name })));
  const members = names.map((name) => memberOf(struct.type, name, frame.types));
  const given = path.inOrder(
    parts.map((part, i) => () => evaluate(part, frame, path, members[i].type)),
  );
  const stored = scoped(path, () => {
    let inner = outermost(frame);
    return struct.declaration.fields.flatMap((field) => {
      const i = members.findIndex((member) => member.field === field);
      const value = path.name(
        valueAs(given[i], field.type, parts[i]?.at ?? at, inner, path),
        field.at.text,
      );
      inner = withConstant(inner, field.at, value, path);
      return struct.sizes.has(field)
        ? []
        : [{ ...value, terms: split(value, struct, field, path) }];
    });
  });
  const terms = stored.flatMap((field) => field.terms);
  const reference = holding(stored.map((field) => field.reference));
  return { ...construct(struct.type, struct.variant, terms, path.unit), reference };
}

export function fieldOf(whole: SymValue, member: Member, frame: Frame, path: Path): SymValue {
  const { struct, field, type } = member;
  path.need(frame.types.isThere(whole), 'throw');
  if (struct.spread.has(field))
    return fromItems(storedIn(whole, struct, field, path), type as ListType, path);
  const term = termOf(whole, struct, field, path);
  if (field.type.length)
    path.assume(equals(lengthOf(term), declaredLength(whole, member, frame, path)));
  const isPlain = type.kind === 'array' && !holdsMutable(type);
  return { term, type, reference: isPlain ? undefined : partOf(whole, type, spotOf(member)) };
}

export function setField(
  whole: SymValue,
  member: Member,
  value: SymValue,
  at: Token,
  types: Types,
  path: Path,
): void {
  const sizes = member.struct.declaration.fields.flatMap(({ type }) =>
    type.length ? freeNames(type.length) : [],
  );
  if (sizes.includes(at.text))
    fail(
      at,
      'unsupported',
      `${quoted(at.text)} is the length of an array, so only \`new\` can set it`,
    );
  path.need(types.isThere(whole), 'throw');
  const [spot, part] = [spotOf(member), path.name(value, at.text)];
  changeAt(path, whole, spot.put(whole, part, path), part, spot);
}

/** The arrays that a struct holds, if the value is one. */
export function arraysIn(value: SymValue, types: Types, path: Path): SymValue[] {
  const struct = value.fault ? undefined : types.structOf(value.type);
  const fields = struct?.stored.filter((one) => one.type.length && !struct.spread.has(one)) ?? [];
  return fields.map((field) => ({
    term: termOf(value, struct as StructType, field, path),
    type: types.of(field.type),
  }));
}

/** `new` has given the array this length, and the fields that it depends on cannot change. */
function declaredLength(
  whole: SymValue,
  { struct, field }: Member,
  frame: Frame,
  path: Path,
): Sexp {
  const { fields } = struct.declaration;
  return scoped(path, () => {
    let inner = outermost(frame);
    for (const earlier of fields.slice(0, fields.indexOf(field))) {
      if (struct.spread.has(earlier)) continue;
      const value = {
        term: termOf(whole, struct, earlier, path),
        type: frame.types.of(earlier.type),
      };
      inner = withConstant(inner, earlier.at, value, path);
    }
    return integerOf(field.type.length as Expr, inner, path);
  });
}

function termOf(whole: SymValue, struct: StructType, field: TypedName, path: Path): Sexp {
  const size = struct.sizes.get(field);
  if (size) return plus(lengthOf(termOf(whole, struct, size.array, path)), -size.offset);
  return storedIn(whole, struct, field, path)[0];
}

/** The fields of the datatype that hold this field of the struct. */
function storedIn(whole: SymValue, struct: StructType, field: TypedName, path: Path): Sexp[] {
  const { type, variant, stored } = struct;
  return stored.flatMap((one, i) =>
    one === field
      ? [path.facts.simplest(path.unit.datatypes.select(type, variant, i, whole.term))]
      : [],
  );
}

/** What those fields hold if the struct's field has this value. */
function split({ term }: SymValue, { spread }: StructType, field: TypedName, path: Path): Sexp[] {
  const count = spread.get(field);
  return count ? firstItems(term, count, path) : [term];
}

function spotOf({ struct, field }: Member): PartKey {
  return {
    key: fieldKey(field.at.text),
    put(whole, part, path) {
      const terms = [...new Set(struct.stored)].flatMap((one) =>
        one === field ? split(part, struct, field, path) : storedIn(whole, struct, one, path),
      );
      return construct(struct.type, struct.variant, terms, path.unit);
    },
  };
}
