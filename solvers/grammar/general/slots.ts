import { product } from '../clauses/listing.js';
import type { Clauses, Family } from '../clauses/shapes.js';
import type { Arithmetic } from '../linear/arithmetic.js';
import { type Box, type Interval, rangeIn } from '../linear/box.js';
import type { Relation } from '../linear/constraint.js';
import {
  keyOf as keyOfForm,
  type Polynomial,
  polynomial,
  scaled,
  UNIT,
} from '../linear/polynomial.js';

/** The atoms of a family that differ only in a constant: `direction + constant` against zero. */
export interface Slot {
  readonly family: Family;
  readonly direction: Polynomial;
  readonly relation: Relation;
  readonly constants: Interval;
}

const MOST_SLOTS = 60;

/** Every atom of the grammar is equivalent to one in these slots. Nothing if they would be many. */
export function slotsOf({ families }: Clauses, arithmetic: Arithmetic): Slot[] | undefined {
  const slots = new Map<string, Slot>();
  for (const [i, family] of families.entries()) {
    const reading = arithmetic.readings.get(family);
    if (!reading || reading.congruences.length > 0 || reading.others.rules.length > 0)
      return undefined;
    for (const { box, relation } of reading.patterns) {
      const directions = directionsOf(box);
      if (!directions) return undefined;
      for (const direction of directions) {
        const slot = { family, direction, relation, constants: rangeIn(box, UNIT) };
        const isMirrored = relation !== '>=' && slots.has(keyOf(mirrored(slot), i));
        if (!isMirrored) slots.set(keyOf(slot, i), slot);
      }
    }
  }
  return slots.size <= MOST_SLOTS ? [...slots.values()] : undefined;
}

/** For each shape, the ways to fill all its places. A shorter clause is one that repeats an atom. */
export function* tuplesOf({ shapes }: Clauses, slots: readonly Slot[]): Generator<Slot[]> {
  for (const shape of shapes) {
    const parts = [...shape].map(([family, count]) =>
      bagsOf(
        slots.filter((slot) => slot.family === family),
        count,
      ).filter(isNeeded),
    );
    for (const chosen of product(parts)) yield chosen.flat();
  }
}

/** At least as many as `tuplesOf` gives. */
export function countTuples({ shapes }: Clauses, slots: readonly Slot[]): number {
  const bags = (kinds: number, size: number): number =>
    size === 0 ? 1 : size === Infinity ? size : (bags(kinds, size - 1) * (kinds + size - 1)) / size;
  const ofShape = (counts: Iterable<[Family, number]>): number =>
    [...counts].reduce(
      (ways, [family, size]) =>
        ways * bags(slots.filter((slot) => slot.family === family).length, size),
      1,
    );
  return shapes.reduce((sum, shape) => sum + ofShape(shape), 0);
}

/** A comparison of constants is true, or adds nothing to the other atoms. */
function isNeeded(bag: readonly Slot[]): boolean {
  return bag.every((slot) => slot.direction.size > 0) || new Set(bag).size === 1;
}

function bagsOf<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => bagsOf(items.slice(i), size - 1).map((bag) => [item, ...bag]));
}

function directionsOf(box: Box): Polynomial[] | undefined {
  const ranges = [...box].filter(([monomial]) => monomial !== UNIT);
  const count = ranges.reduce((all, [, { low, high }]) => all * (high - low + 1), 1);
  if (!(count <= MOST_SLOTS)) return undefined;
  const choices = ranges.map(([monomial, { low, high }]) =>
    Array.from({ length: high - low + 1 }, (_, i) => [monomial, BigInt(low + i)] as const),
  );
  return Array.from(product(choices), (entries) => polynomial(entries));
}

function mirrored({ direction, constants: { low, high }, ...rest }: Slot): Slot {
  return { ...rest, direction: scaled(direction, -1n), constants: { low: -high, high: -low } };
}

function keyOf({ direction, relation, constants: { low, high } }: Slot, family: number): string {
  return `${family} ${relation} ${keyOfForm(direction)} ${low} ${high}`;
}
