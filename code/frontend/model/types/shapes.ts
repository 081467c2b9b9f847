import {
  type Constant,
  outlineOf,
  type RecordShape,
  type Shape,
  shapesIn,
  showShape,
  unionOf,
} from '../../signature/shape.js';
import {
  admitsUndefined,
  BIGINT,
  BOOLEAN,
  NEVER,
  NUMBER,
  plainIn,
  STRING,
  type Type,
  type TypeField,
  type TypeTable,
  type TypeVariant,
} from './types.js';

const SCALARS: Readonly<Record<string, Type>> = {
  number: NUMBER,
  bigint: BIGINT,
  boolean: BOOLEAN,
  string: STRING,
};

/** The first part of the shape that the logic has no values for. */
export function foreignPart(shape: Shape): Shape | undefined {
  return [...shapesIn([shape])].find((part) => {
    if (part.kind === 'opaque') return part.name !== 'never';
    if (part.kind === 'function') return part.rest !== undefined;
    if (part.kind === 'constant' && typeof part.value === 'number')
      return !Number.isSafeInteger(part.value);
    return /^(builtin|promise|unknown)$/.test(part.kind);
  });
}

/** Goes from shapes to types and back. */
export class ShapeTypes {
  private readonly records = new Map<string, TypeVariant>();
  private readonly known = new Map<Shape, Type>();

  constructor(private readonly types: TypeTable) {}

  /** The shape has no `foreignPart`. */
  typeOf(shape: Shape): Type {
    const type = this.known.get(shape) ?? this.convert(shape);
    this.known.set(shape, type);
    return type;
  }

  shapeOf(type: Type): Shape {
    const shapeOf = (part: Type): Shape => this.shapeOf(part);
    switch (type.kind) {
      case 'array':
      case 'set':
      case 'iterable':
        return { kind: type.kind, element: shapeOf(type.element) };
      case 'map':
      case 'dictionary':
        return { kind: type.kind, key: shapeOf(type.key), value: shapeOf(type.value) };
      case 'callback':
        return {
          kind: 'function',
          parameters: type.parameters.map(shapeOf),
          result: shapeOf(type.result),
        };
      case 'code':
        return { kind: 'opaque', name: 'a function' };
      case 'union':
        return unionOf(
          type.variants.flatMap((variant) => this.optionOf(variant) ?? []),
          type.alias,
        );
      default:
        return { kind: type.kind };
    }
  }

  show(type: Type): string {
    return showShape(this.shapeOf(type));
  }

  /** No shape has a hole, and each `number` has `Infinity` and `NaN`. */
  private optionOf(variant: TypeVariant): Shape | undefined {
    const { form, constant, fields, shape } = variant;
    if (form === 'hole' || shape) return shape;
    if (form === 'constant')
      return typeof constant === 'number'
        ? { kind: 'number' }
        : { kind: 'constant', value: constant };
    const items = fields.map(({ type }) => this.shapeOf(type));
    if (form !== 'object') return plainIn(variant) ? items[0] : { kind: 'tuple', items };
    const named = fields.map(({ name, type }, i) => ({
      name,
      shape: items[i],
      isOptional: admitsUndefined(type),
    }));
    return { kind: 'record', fields: named };
  }

  private convert(shape: Shape): Type {
    const { types } = this;
    const typeOf = (part: Shape): Type => this.typeOf(part);
    switch (shape.kind) {
      case 'constant': {
        const isListed = shape.value == null || typeof shape.value === 'string';
        return isListed
          ? types.unionOf([types.constant(shape.value)])
          : SCALARS[typeof shape.value];
      }
      case 'array':
      case 'set':
      case 'iterable':
        return types.listOf(shape.kind, typeOf(shape.element));
      case 'map':
        return types.tableOf('map', typeOf(shape.key), typeOf(shape.value));
      case 'dictionary':
        return types.tableOf(
          shape.kind,
          shape.key.kind === 'number' ? NUMBER : STRING,
          typeOf(shape.value),
        );
      case 'tuple':
        return types.tupleOf(shape.items.map(typeOf));
      case 'function':
        return types.callbackOf(shape.parameters.map(typeOf), typeOf(shape.result));
      case 'record':
        return types.unionOf([this.record(shape)]);
      case 'union': {
        const type = types.unionOf(shape.options.flatMap((one) => types.variantsOf(typeOf(one))));
        if (type.kind === 'union' && type !== NEVER) type.alias ??= shape.name;
        return type;
      }
      default:
        return SCALARS[shape.kind] ?? NEVER;
    }
  }

  private record(shape: RecordShape): TypeVariant {
    const key = outlineOf(shape);
    const known = this.records.get(key);
    if (known) return known;
    const [tags, fields] = [new Map<string, Constant>(), [] as TypeField[]];
    const variant: TypeVariant = { form: 'object', tags, fields, shape };
    // It is known before its fields are, since they may lead back to it.
    this.records.set(key, variant);
    for (const { name, shape: part } of shape.fields) {
      if (part.kind === 'constant' && part.value != null) tags.set(name, part.value);
      else fields.push({ name, type: this.typeOf(part) });
    }
    return variant;
  }
}
