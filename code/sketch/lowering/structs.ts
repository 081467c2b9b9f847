import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { equals, lengthOf } from '../../model/logic/terms.js';
import { changeAt, fieldKey } from '../../model/state/changes.js';
import type { Path } from '../../model/state/path.js';
import { holding, partOf, type Spot } from '../../model/state/references.js';
import type { Value } from '../../model/state/value.js';
import { holdsMutable, type Type } from '../../model/types/types.js';
import { construct } from '../../model/values/variants.js';
import { byName } from '../syntax/program.js';
import { fail, type Token } from '../syntax/tokens.js';
import { type Expression, freeNames } from '../syntax/tree.js';
import { evaluate, integerOf, valueAs } from './expressions.js';
import { type Frame, outermost, scoped, unknown, withConstant } from './frame.js';
import type { StructType, Types } from './types.js';

export interface Member {
  readonly struct: StructType;
  readonly index: number;
  readonly type: Type;
}

export function memberOf(type: Type, at: Token, types: Types): Member {
  const struct = types.structOf(type) ?? fail(at, 'sort', `${types.show(type)} has no fields`);
  const names = struct.variant.fields.map(({ name }) => name);
  const index = names.indexOf(at.text);
  if (index < 0)
    unknown('field', at, names, `; those of ${types.show(type)} are ${names.join(', ')}`);
  return { struct, index, type: struct.variant.fields[index].type };
}

export function create(
  at: Token,
  names: readonly Token[],
  parts: readonly Expression[],
  frame: Frame,
  path: Path,
): Value {
  const struct = frame.types.named(at);
  byName(names.map((name) => ({ at: name })));
  const members = names.map((name) => memberOf(struct.type, name, frame.types));
  const given = path.inOrder(
    parts.map((part, i) => () => evaluate(part, frame, path, members[i].type)),
  );
  const fields = scoped(path, () => {
    let inner = outermost(frame);
    return struct.declaration.fields.map((field, index) => {
      const i = members.findIndex((member) => member.index === index);
      const value = path.name(
        valueAs(given[i], field.type, parts[i]?.at ?? at, inner, path),
        field.at.text,
      );
      inner = withConstant(inner, field.at, value, path);
      return value;
    });
  });
  const terms = fields.map(({ term }) => term);
  const reference = holding(fields.map((field) => field.reference));
  return { ...construct(struct.type, struct.variant, terms, path.unit), reference };
}

export function fieldOf(whole: Value, member: Member, frame: Frame, path: Path): Value {
  const { struct, index, type } = member;
  path.need(frame.types.isThere(whole), 'throw');
  const terms = termsOf(whole, struct, path);
  const { length } = struct.declaration.fields[index].type;
  if (length) {
    // `new` has given the array this length, and the fields that it depends on cannot change.
    const size = scoped(path, () => {
      const earlier = struct.declaration.fields
        .slice(0, index)
        .reduce(
          (inner, { at }, i) =>
            withConstant(inner, at, { term: terms[i], type: struct.variant.fields[i].type }, path),
          outermost(frame),
        );
      return integerOf(length, earlier, path);
    });
    path.assume(equals(lengthOf(terms[index]), size));
  }
  const isPlain = type.kind === 'array' && !holdsMutable(type);
  return {
    term: terms[index],
    type,
    reference: isPlain ? undefined : partOf(whole, type, spotOf(member)),
  };
}

export function setField(
  whole: Value,
  member: Member,
  value: Value,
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

function termsOf({ term }: Value, { type, variant }: StructType, path: Path): Sexp[] {
  return variant.fields.map((_, i) =>
    path.facts.simplest(path.unit.datatypes.select(type, variant, i, term)),
  );
}

function spotOf({ struct, index }: Member): Spot {
  return {
    key: fieldKey(struct.variant.fields[index].name),
    put: (whole, part, path) =>
      construct(
        struct.type,
        struct.variant,
        termsOf(whole, struct, path).with(index, part.term),
        path.unit,
      ),
  };
}
