// Instances of the project's classes. Each is a `record` that remembers how it was constructed.

import { ProblemError, quoted } from '../../../language/errors.js';
import { spread, times } from '../../../search/lists.js';
import {
  arrayOf,
  type Field,
  type Maker,
  optionsOf,
  type RecordShape,
  recordOf,
  type Shape,
  shapesIn,
  unionOf,
} from '../../frontend/signature/shape.js';
import type { Draw, InputSpace } from './draw.js';
import { canMake } from './height.js';
import { showAll, showValue } from './index.js';
import type { Emitter, Parts } from './kind.js';
import { listParts } from './lists.js';
import type { Fields } from './record.js';

export interface Construction {
  /** The `classId` of the class. */
  readonly id: string;
  /** That of the factory, unless the class's constructor is called. */
  readonly callee?: string;
  readonly args: readonly unknown[];
  /** The methods that were then called on it. */
  readonly steps: readonly { readonly name: string; readonly args: readonly unknown[] }[];
}

/** How the instance was made whose fields these are. */
export const constructions = new WeakMap<object, Construction>();

const KEPT = 200;
/** To make an object costs as much as to call its method, so it meets several lists of arguments. */
const REUSED_RECEIVERS = 0.5;
const EMITTED = 24;
/** A method may throw, so each try has fewer of them. */
const SHARES = [1, 0.5, 0.25, 0];
const TRIES_OF_FACTORIES = 40;

/** By its constructor and then its methods. Nothing, if it is to be made field by field. */
export function makeInstance(
  draw: Draw,
  shape: RecordShape,
  maker: Maker,
  depth: number,
  make: (shape: Shape, deeper?: number) => unknown,
): Fields | undefined {
  const { random, space } = draw;
  const ways = (maker.factories ?? [{ callee: undefined, parameters: maker.parameters }]).filter(
    ({ parameters }) => parameters.every(canMake),
  );
  if (isLeftOpen(shape, maker) && random.chance(0.6)) return undefined;
  const known = space.instances?.get(shape) ?? [];
  space.instances?.set(shape, known);
  // An instance that was made for another parameter may hold fractions.
  const mayReuse = !draw.isInteger || space.fractional.length === 0;
  const reuse = depth > 0 ? 0.95 : maker.isSubject ? REUSED_RECEIVERS : 0;
  if (mayReuse && reuse > 0 && random.chance(Math.min(reuse, known.length / 40))) {
    // The earliest are the smallest.
    return known[Math.floor(random.fraction() * known.length * Math.min(1, 0.2 + draw.scale))];
  }
  const methods = maker.methods.filter(({ parameters }) => parameters.every(canMake));
  // Swarm testing: with every method in every sequence, removals would keep each object small.
  const some = maker.isSubject ? methods.filter(() => random.chance(0.5)) : [];
  const favoured = [...methods, ...some, ...some, ...some, ...some];
  const step = () => {
    const { name, parameters } = random.pick(favoured);
    return { name, args: parameters.map((part) => make(part, 1)) };
  };
  const tries =
    (maker.factories || maker.isSubject) && known.length === 0 ? TRIES_OF_FACTORIES : SHARES.length;
  for (let turn = 0; turn < tries && ways.length > 0; turn++) {
    const share = SHARES[turn] ?? 0;
    const { callee, parameters } = ways.length > 1 ? random.pick(ways) : ways[0];
    const count =
      methods.length > 0 && draw.partsLeft > 0 ? Math.min(draw.length(), 12) * share : 0;
    const args = parameters.map((part) => make(part));
    const made = space.construct?.(
      { id: maker.id, callee, args, steps: times(Math.floor(count), step) },
      shape,
      maker.isSubject,
    );
    if (!made) continue;
    known[known.length < KEPT ? known.length : random.between(KEPT / 2, KEPT - 1)] = made;
    return made;
  }
  if ((maker.factories || maker.isSubject) && known.length > 0) return random.pick(known);
  if (!maker.isForeign && !maker.isSubject) return undefined;
  const calls = (maker.factories ?? [{ callee: `new ${shape.name}` }])
    .map(({ callee }) => quoted(callee))
    .join(' and ');
  const message = `no value of type ${quoted(`${shape.name}`)} can be made, since each call of ${calls} fails`;
  throw new ProblemError('unsupported', message, space.placeOf?.(shape));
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

/** The calls of its methods, and its constructor's arguments. Nothing, if it was not constructed. */
export function constructionParts(
  value: Fields,
  shape: RecordShape,
  space: InputSpace,
): Parts | undefined {
  const [made, { maker }] = [constructions.get(value), shape];
  if (!made || !maker) return undefined;
  const remade = (change: Partial<Construction>): unknown =>
    space.construct?.({ ...made, ...change }, shape) ?? value;
  const shapeAt = (i: number): Shape => parametersFor(made, maker)[i];
  if (made.steps.length === 0) {
    return { parts: made.args, shapeAt, isList: false, rebuild: (args) => remade({ args }) };
  }
  const options = maker.methods.map(({ name, parameters }) =>
    recordOf({
      name: { kind: 'constant', value: name },
      args: { kind: 'tuple', items: parameters },
    }),
  );
  const withSteps = (steps: unknown) => ({ steps: steps as Construction['steps'] });
  if (made.args.length === 0 || !maker.isSubject)
    return listParts(made.steps, unionOf(options), (steps) => remade(withSteps(steps)));
  return {
    parts: [made.steps, ...made.args],
    shapeAt: (i) => (i === 0 ? arrayOf(unionOf(options)) : shapeAt(i - 1)),
    isList: false,
    rebuild: ([steps, ...args]) => remade({ ...withSteps(steps), args }),
  };
}

/** Instances like those that were `known` to be made, and new ones if its makers take plain data. */
export function fastCheckOfInstances(
  { fc, of }: Emitter,
  maker: Maker,
  known: readonly unknown[],
): string {
  const texts = spread([...new Set(known.map((one) => showValue(one)))], EMITTED);
  const recorded = `${fc}.constantFrom(${texts.map((text) => `\n  () => (${text}),`).join('')}\n)`;
  const isData = (shape: Shape) => shape.kind !== 'record' || !shape.maker;
  const ways = maker.factories ?? [{ ...maker, callee: `new ${classNameIn(maker.id)}` }];
  const random = ways
    .filter(({ parameters }) => [...shapesIn(parameters)].every(isData))
    .map(
      ({ callee, parameters }) =>
        `${fc}.tuple(${parameters.map(of).join(', ')}).map((args) => () => ${callee}(...args))`,
    );
  const steps = maker.methods
    .filter(({ parameters }) => maker.isSubject && [...shapesIn(parameters)].every(isData))
    .map(({ name, parameters }) => {
      const use = name.endsWith('=') ? `it.${name.slice(0, -1)} = args[0]` : `it.${name}(...args)`;
      return `\n  ${fc}.tuple(${parameters.map(of).join(', ')}).map((args) => (it) => { ${use}; }),`;
    });
  if (steps.length > 0)
    random.push(
      `${fc}.tuple(${fc}.oneof(${random.splice(0).join(', ') || recorded}), ${fc}.array(${fc}.oneof(${steps.join('')}\n), { maxLength: 8 })).map(([make, steps]) => () => { const it = make(); for (const step of steps) step(it); return it; })`,
    );
  const made = `${fc}.oneof(${[recorded, ...random].join(', ')}).map((make) => { try { return make(); } catch {} })`;
  return `${made}.filter((it) => !!it${maker.isSubject ? '' : ' && !Object.values(it).some(Number.isNaN)'})`;
}

export function parametersFor({ callee }: Construction, maker: Maker): readonly Shape[] {
  return (maker.factories?.find((one) => one.callee === callee) ?? maker).parameters;
}

export function classNameIn(id: string): string {
  return id.slice(id.lastIndexOf('#') + 1);
}

export function showConstruction({ id, callee, args, steps }: Construction): string {
  const made = showStep(callee ?? `new ${classNameIn(id)}`, args);
  const calls = steps.map((step) => `${showStep(`it.${step.name}`, step.args)}, `).join('');
  return steps.length > 0 ? `((it) => (${calls}it))(${made})` : made;
}

/** A call, or an assignment if the callee ends in `=`. */
export function showStep(callee: string, args: readonly unknown[]): string {
  if (callee.endsWith('=')) return `${callee.slice(0, -1)} = ${showValue(args[0])}`;
  return `${callee}(${showAll(args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1))})`;
}
