import { product } from '../../../search/lists.js';
import type { Clauses } from '../clauses/shapes.js';
import type { Family } from '../clauses/skeletons.js';
import { type Box, type Interval, rangeIn } from '../linear/box.js';
import type { SignRelation } from '../linear/constraint.js';
import type { LinearGrammar } from '../linear/linear-grammar.js';
import {
  keyOf as keyOfForm,
  type Polynomial,
  polynomial,
  scaled,
  UNIT,
} from '../linear/polynomial.js';

/** The atoms of a family that differ only in a constant: `direction + constant` against zero. */
export interface AtomSchema {
  readonly family: Family;
  readonly direction: Polynomial;
  readonly relation: SignRelation;
  readonly constants: Interval;
}

const MOST_SCHEMAS = 60;

/** Every atom of the grammar is equivalent to one in these schemas. Nothing if they would be many. */
export function schemasOf({ families }: Clauses, linear: LinearGrammar): AtomSchema[] | undefined {
  const schemas = new Map<string, AtomSchema>();
  for (const [i, family] of families.entries()) {
    const reading = linear.readings.get(family);
    if (!reading || reading.congruences.length > 0 || reading.others.rules.length > 0)
      return undefined;
    for (const { box, relation } of reading.patterns) {
      const directions = directionsOf(box);
      if (!directions) return undefined;
      for (const direction of directions) {
        const schema = { family, direction, relation, constants: rangeIn(box, UNIT) };
        const isMirrored = relation !== '>=' && schemas.has(keyOf(mirrored(schema), i));
        if (!isMirrored) schemas.set(keyOf(schema, i), schema);
      }
    }
  }
  return schemas.size <= MOST_SCHEMAS ? [...schemas.values()] : undefined;
}

/** For each shape, the ways to fill all its places. A shorter clause is one that repeats an atom. */
export function* tuplesOf(
  { shapes }: Clauses,
  schemas: readonly AtomSchema[],
): Generator<AtomSchema[]> {
  for (const shape of shapes) {
    const parts = [...shape].map(([family, count]) =>
      bagsOf(
        schemas.filter((schema) => schema.family === family),
        count,
      ).filter(isNeeded),
    );
    for (const chosen of product(parts)) yield chosen.flat();
  }
}

/** At least as many as `tuplesOf` gives. */
export function countTuples({ shapes }: Clauses, schemas: readonly AtomSchema[]): number {
  const bags = (kinds: number, size: number): number =>
    size === 0 ? 1 : size === Infinity ? size : (bags(kinds, size - 1) * (kinds + size - 1)) / size;
  const ofShape = (counts: Iterable<[Family, number]>): number =>
    [...counts].reduce(
      (ways, [family, size]) =>
        ways * bags(schemas.filter((schema) => schema.family === family).length, size),
      1,
    );
  return shapes.reduce((sum, shape) => sum + ofShape(shape), 0);
}

/** A comparison of constants is true, or adds nothing to the other atoms. */
function isNeeded(bag: readonly AtomSchema[]): boolean {
  return bag.every((schema) => schema.direction.size > 0) || new Set(bag).size === 1;
}

function bagsOf<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => bagsOf(items.slice(i), size - 1).map((bag) => [item, ...bag]));
}

function directionsOf(box: Box): Polynomial[] | undefined {
  const ranges = [...box].filter(([monomial]) => monomial !== UNIT);
  const count = ranges.reduce((all, [, { low, high }]) => all * (high - low + 1), 1);
  if (!(count <= MOST_SCHEMAS)) return undefined;
  const choices = ranges.map(([monomial, { low, high }]) =>
    Array.from({ length: high - low + 1 }, (_, i) => [monomial, BigInt(low + i)] as const),
  );
  return Array.from(product(choices), (entries) => polynomial(entries));
}

function mirrored({ direction, constants: { low, high }, ...rest }: AtomSchema): AtomSchema {
  return { ...rest, direction: scaled(direction, -1n), constants: { low: -high, high: -low } };
}

function keyOf(
  { direction, relation, constants: { low, high } }: AtomSchema,
  family: number,
): string {
  return `${family} ${relation} ${keyOfForm(direction)} ${low} ${high}`;
}
