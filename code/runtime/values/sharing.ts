// One object in two places of a call. Elsewhere a value is a tree, whose parts are copied apart.
import { isBuiltin, type Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { partsIn } from './index.js';
import { constructions } from './instance.js';

const HAS_IDENTITY = /^(record|array|tuple|set|map|dictionary|builtin)$/;
const CHANCE_OF_REUSE = 0.25;

/** Those that are one object wherever they occur in a call. */
const shared = new WeakSet<object>();
/** Until one is, no call need be searched for them. */
let isAnyShared = false;
const earlierObjects = new WeakMap<Draw, Map<Shape, object[]>>();

export function isShared(value: unknown): value is object {
  return isAnyShared && shared.has(value as object);
}

/** A new value, or now and then an object of this shape that the call already has. */
export function sharedOrNew(draw: Draw, shape: Shape, make: () => unknown): unknown {
  if (!HAS_IDENTITY.test(shape.kind) || isBuiltin(shape, 'RegExp')) return make();
  const byShape = earlierObjects.get(draw) ?? new Map<Shape, object[]>();
  const earlier = byShape.get(shape) ?? [];
  earlierObjects.set(draw, byShape.set(shape, earlier));
  if (earlier.length > 0 && draw.random.chance(CHANCE_OF_REUSE)) return draw.random.pick(earlier);
  const made = make();
  if (typeof made !== 'object' || made === null) return made;
  earlier.push(made);
  // The others are copied to each place, which shows whether it is the identity that matters.
  if (constructions.has(made) || draw.random.chance(0.7)) shared.add(made);
  isAnyShared = true;
  return made;
}

/** Each shared object of the values, as often as it occurs, and after those inside it. */
function occurrencesIn(values: readonly unknown[], found: object[] = []): object[] {
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    const made = constructions.get(value);
    const given = made && [made, ...made.steps].flatMap(({ args }) => args);
    if (!found.includes(value)) occurrencesIn(given ?? partsIn(value), found);
    if (isShared(value)) found.push(value);
  }
  return found;
}

/** The objects that occur twice in the arguments. Each comes after those inside it. */
export function repeatedIn(args: readonly unknown[]): object[] {
  const all = isAnyShared ? occurrencesIn(args) : [];
  return [...new Set(all)].filter((one) => all.indexOf(one) < all.lastIndexOf(one));
}

/** Tells apart calls of equal content. It is empty if no object occurs twice. */
export function sharingKeyOf(args: readonly unknown[]): string {
  const repeated = repeatedIn(args);
  const places = (value: unknown): string =>
    typeof value === 'object' && value !== null
      ? `${repeated.indexOf(value)}(${partsIn(value).map(places)})`
      : '';
  return repeated.length > 0 ? places(args) : '';
}

/** The arguments with another object in each place of a shared one, if those are not too deep. */
export function withShared(args: readonly unknown[], old: object, by: unknown): unknown[] {
  if (typeof by === 'object' && by !== null) shared.add(by);
  const replace = (part: unknown): unknown => {
    if (part === old) return by;
    return Array.isArray(part) && part.includes(old) ? part.map(replace) : part;
  };
  return args.map(replace);
}
