import { recordOf, type Shape, STRING, unionOf } from '../../frontend/signature/shape.js';
import { isFields } from './data.js';
import type { Setting } from './draw.js';
import { fits } from './fits.js';
import { type Construction, constructions, ofClass } from './special.js';

/** A value taken apart. */
export interface Parts {
  readonly parts: readonly unknown[];
  shapeAt(index: number): Shape;
  /** Whether it may have more parts, or fewer. */
  readonly isList: boolean;
  rebuild(parts: readonly unknown[]): unknown;
}

type Pairs = readonly (readonly [string, unknown])[];

/** The option of a union that the value belongs to. */
export function narrowed(value: unknown, shape: Shape): Shape {
  if (shape.kind === 'promise') return narrowed(value, shape.value);
  if (shape.kind !== 'union') return shape;
  return shape.options.find((option) => fits(value, option)) ?? shape;
}

/** The shape has been narrowed. An instance's parts are those of its construction. */
export function takeApart(value: unknown, shape: Shape, setting: Setting): Parts | undefined {
  const list = (parts: readonly unknown[], element: Shape, rebuild: Parts['rebuild']): Parts => ({
    parts,
    shapeAt: () => element,
    isList: true,
    rebuild,
  });
  if (Array.isArray(value)) {
    if ('element' in shape) return list(value, shape.element, (parts) => parts);
    if (shape.kind !== 'tuple') return undefined;
    return { parts: value, shapeAt: (i) => shape.items[i], isList: false, rebuild: (all) => all };
  }
  if (value instanceof Set && 'element' in shape) {
    return list([...value], shape.element, (parts) => new Set(parts));
  }
  if (value instanceof Map && 'key' in shape) {
    const entry: Shape = { kind: 'tuple', items: [shape.key, shape.value] };
    return list([...value], entry, (parts) => new Map(parts as Pairs));
  }
  if (!isFields(value)) return undefined;
  if (shape.kind === 'dictionary') {
    const isNumeric = shape.key.kind === 'number';
    const entry: Shape = { kind: 'tuple', items: [isNumeric ? shape.key : STRING, shape.value] };
    const entries = Object.entries(value).map(([key, x]) => [isNumeric ? Number(key) : key, x]);
    return list(entries, entry, (parts) => Object.fromEntries(parts as Pairs));
  }
  if (shape.kind !== 'record') return undefined;
  const { fields, maker } = shape;
  const made = constructions.get(value);
  if (made && maker) {
    const remade = (change: Partial<Construction>): unknown =>
      setting.construct?.({ ...made, ...change }, shape) ?? value;
    if (made.steps.length === 0) {
      const shapeAt = (i: number): Shape => maker.parameters[i];
      return { parts: made.args, shapeAt, isList: false, rebuild: (args) => remade({ args }) };
    }
    const options = maker.methods.map(({ name, parameters }) =>
      recordOf({
        name: { kind: 'constant', value: name },
        args: { kind: 'tuple', items: parameters },
      }),
    );
    return list(made.steps, unionOf(options), (steps) =>
      remade({ steps: steps as Construction['steps'] }),
    );
  }
  return {
    parts: fields.map(({ name }) => (Object.hasOwn(value, name) ? value[name] : undefined)),
    shapeAt: (i) => fields[i].shape,
    isList: false,
    rebuild(parts) {
      const entries = fields.flatMap(({ name, isOptional }, i) =>
        isOptional && parts[i] === undefined ? [] : [[name, parts[i]]],
      );
      return ofClass(Object.fromEntries(entries), maker?.id);
    },
  };
}
