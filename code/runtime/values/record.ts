import { partsOf, type RecordShape, type Shape } from '../../frontend/signature/shape.js';
import { DEEPEST } from './draw.js';
import { fillers } from './filler.js';
import { fits, generate, keyOf, showValue, sizeOf, sizeOfParts } from './index.js';
import {
  classNameIn,
  constructionParts,
  constructions,
  fastCheckOfInstances,
  makeInstance,
  showConstruction,
} from './instance.js';
import type { Arbitrary, Representation } from './kind.js';
import { OPAQUE } from './opaque.js';
import { suggestedBy } from './texts.js';

export type Fields = Readonly<Record<string, unknown>>;

const MOST_EXTRA_PARTS = 500;

/** The `classId` of an instance that was made field by field, without its constructor. */
const classes = new WeakMap<object, string>();

/** A plain object, or the fields of an instance, whose prototype stays in the sandbox. */
export const record: Arbitrary<Fields, RecordShape> & Representation<Fields> = {
  fits(value, shape) {
    const { fields, maker, others } = shape;
    if (!isFields(value)) return value === OPAQUE;
    if (maker && constructions.get(value)?.id === maker.id) return true;
    if (maker?.isSubject) return fields.every(({ name }) => Object.hasOwn(value, name));
    if (others && !fits(othersIn(value, shape), others)) return false;
    return fields.every(({ name, shape }) =>
      // A method is on the prototype.
      Object.hasOwn(value, name)
        ? fits(value[name], shape)
        : shape.kind === 'function' || fits(undefined, shape),
    );
  },
  generate(draw, shape, depth) {
    const { maker } = shape;
    const make = (part: Shape, deeper = 0): unknown =>
      // The numbers of an argument such as `{ width, height }` are arguments in all but name.
      generate(draw, part, deeper + (depth === 0 && partsOf(part).length === 0 ? 0 : depth + 1));
    const isConstructed = maker && (depth <= DEEPEST || maker.isForeign || maker.isSubject);
    const instance = isConstructed && makeInstance(draw, shape, maker, depth, make);
    const makeField = (field: Shape, i: number): unknown =>
      // A type may have no finite value, and with two links its parts would double at each level.
      depth > 3 * DEEPEST || (depth > DEEPEST && draw.partsLeft < -MOST_EXTRA_PARTS)
        ? undefined
        : (suggestedBy(shape.fields[i]?.name ?? '', field, draw, shape) ?? make(field));
    return instance || withFields(shape, partsOf(shape).map(makeField));
  },
  takeApart(value, shape, space) {
    if (!isFields(value)) return undefined;
    const { fields, others } = shape;
    const own = fields.map(({ name }) => (Object.hasOwn(value, name) ? value[name] : undefined));
    return (
      constructionParts(value, shape, space) ?? {
        parts: others ? [...own, othersIn(value, shape)] : own,
        shapeAt: (i) => fields[i]?.shape ?? others,
        isList: false,
        rebuild: (parts) => withFields(shape, parts),
      }
    );
  },
  fastCheck(emitter, { fields, others, filler, maker }) {
    const { fc, of, unrollings, samples = [] } = emitter;
    const isOwn = (one: unknown) =>
      isFields(one) && (constructions.get(one)?.id ?? classes.get(one)) === maker?.id;
    const known = maker ? samples.filter(isOwn) : [];
    if (maker && known.length > 0) return fastCheckOfInstances(emitter, maker, known);
    if (unrollings < 0) return `${fc}.constant(undefined)`;
    const keyFor = (name: string) =>
      /^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`;
    const own = `${fc}.record({ ${fields.map(({ name, shape }) => `${keyFor(name)}: ${of(shape)}`).join(', ')} })`;
    const rest = others ? of(others) : filler && `${fc}.constant(${showValue(filler)})`;
    return rest ? `${fc}.tuple(${rest}, ${own}).map(([a, b]) => ({ ...a, ...b }))` : own;
  },
  parts: Object.values,
  size(value) {
    const made = constructions.get(value);
    if (!made) return sizeOfParts(Object.values(value));
    return sizeOf(made.args) + sizeOf(made.steps.map(({ args }) => args));
  },
  key(value) {
    const entries: string[] = [];
    for (const name of Object.keys(value))
      if (value[name] !== undefined) entries.push(`[${keyOf(name)},${keyOf(value[name])},]`);
    return `{${entries.sort().join()}}`;
  },
  show(value) {
    const made = constructions.get(value);
    if (made) return showConstruction(made);
    // An observer that throws has no value.
    const shown = Object.entries(value).filter(([key, x]) => x !== OPAQUE || !key.endsWith('()'));
    const fields = shown.map(([key, x]) => `${showKey(key)}: ${showValue(x)}`);
    const text = fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
    const id = classes.get(value);
    return id ? `Object.assign(Object.create(${classNameIn(id)}.prototype), ${text})` : text;
  },
};

export function isFields(value: unknown): value is Fields {
  return (
    typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype
  );
}

/** The properties that are none of the fields. */
function othersIn(value: Fields, { fields, filler = {} }: RecordShape): Fields {
  const isOther = ([key]: [string, unknown]) =>
    !Object.hasOwn(filler, key) && !fields.some(({ name }) => name === key);
  return Object.fromEntries(Object.entries(value).filter(isOther));
}

/** There is a value for each of the shape's parts. */
function withFields(shape: RecordShape, values: readonly unknown[]): Fields {
  const { fields, maker, others, filler = {} } = shape;
  const entries = fields.flatMap(({ name, isOptional }, i) =>
    isOptional && values[i] === undefined ? [] : [[name, values[i]]],
  );
  if (others) entries.push(...Object.entries(othersIn((values.at(-1) ?? {}) as Fields, shape)));
  const value = Object.fromEntries([...entries, ...Object.entries(filler)]);
  if (shape.filler) fillers.set(value, filler);
  if (maker) classes.set(value, maker.id);
  return value;
}

function showKey(key: string): string {
  if (key === '__proto__') return '["__proto__"]';
  return /^([A-Za-z_$][\w$]*|0|[1-9]\d{0,8})$/.test(key) ? key : showValue(key);
}
