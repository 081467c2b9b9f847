// Instances of the project's classes. Each is a `record` that remembers how it was constructed.

import { times } from '../../../search/lists.js';
import {
  type Field,
  type Maker,
  optionsOf,
  type RecordShape,
  recordOf,
  type Shape,
  unionOf,
} from '../../frontend/signature/shape.js';
import type { Draw, InputSpace } from './draw.js';
import { canMake } from './height.js';
import { showAll } from './index.js';
import type { Parts } from './kind.js';
import { listParts } from './lists.js';
import type { Fields } from './record.js';

export interface Construction {
  /** The `classId` of the class. */
  readonly id: string;
  readonly args: readonly unknown[];
  /** The methods that were then called on it. */
  readonly steps: readonly { readonly name: string; readonly args: readonly unknown[] }[];
}

/** How the instance was made whose fields these are. */
export const constructions = new WeakMap<object, Construction>();

const KEPT = 200;

/** By its constructor and then its methods. Nothing, if it is to be made field by field. */
export function makeInstance(
  draw: Draw,
  shape: RecordShape,
  maker: Maker,
  depth: number,
  make: (shape: Shape, deeper?: number) => unknown,
): Fields | undefined {
  const { random, space } = draw;
  if (!maker.parameters.every(canMake)) return undefined;
  if (isLeftOpen(shape, maker) && random.chance(0.6)) return undefined;
  const known = space.instances?.get(shape) ?? [];
  space.instances?.set(shape, known);
  // An instance that was made for another parameter may hold fractions.
  const mayReuse = !draw.isInteger || space.fractional.length === 0;
  if (mayReuse && depth > 0 && random.chance(Math.min(0.95, known.length / 40))) {
    // The earliest are the smallest.
    return known[Math.floor(random.fraction() * known.length * Math.min(1, 0.2 + draw.scale))];
  }
  const methods = maker.methods.filter(({ parameters }) => parameters.every(canMake));
  const step = () => {
    const { name, parameters } = random.pick(methods);
    return { name, args: parameters.map((part) => make(part, 1)) };
  };
  // A method may throw, so each try has fewer of them.
  for (const share of [1, 0.5, 0.25, 0]) {
    const count =
      methods.length > 0 && draw.partsLeft > 0 ? Math.min(draw.length(), 12) * share : 0;
    const args = maker.parameters.map((part) => make(part));
    const made = space.construct?.(
      { id: maker.id, args, steps: times(Math.floor(count), step) },
      shape,
    );
    if (!made) continue;
    known[known.length < KEPT ? known.length : random.between(KEPT / 2, KEPT - 1)] = made;
    return made;
  }
  return undefined;
}

/** Whether its constructor leaves much to be set later, such as the children of a node. */
function isLeftOpen({ fields }: RecordShape, { isOpen, parameters }: Maker): boolean {
  const recordIn = (shape: Shape) => optionsOf(shape).find((option) => option.kind === 'record');
  const isLink = ({ shape }: Field): boolean =>
    recordIn(shape) !== undefined || shape.kind === 'array';
  const given = parameters.reduce((sum, shape) => sum + (recordIn(shape)?.fields.length ?? 1), 0);
  const isPlain = fields.every(({ shape }) => shape.kind !== 'function' && canMake(shape));
  return isOpen && isPlain && (given < fields.length || fields.some(isLink));
}

/** The calls of its methods, or else its constructor's arguments. Nothing, if it was not constructed. */
export function constructionParts(
  value: Fields,
  shape: RecordShape,
  space: InputSpace,
): Parts | undefined {
  const [made, { maker }] = [constructions.get(value), shape];
  if (!made || !maker) return undefined;
  const remade = (change: Partial<Construction>): unknown =>
    space.construct?.({ ...made, ...change }, shape) ?? value;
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
  return listParts(made.steps, unionOf(options), (steps) =>
    remade({ steps: steps as Construction['steps'] }),
  );
}

export function classNameIn(id: string): string {
  return id.slice(id.lastIndexOf('#') + 1);
}

export function showConstruction({ id, args, steps }: Construction): string {
  const made = `new ${classNameIn(id)}(${showAll(args)})`;
  const calls = steps.map((step) => `it.${step.name}(${showAll(step.args)}), `).join('');
  return steps.length > 0 ? `((it) => (${calls}it))(${made})` : made;
}
