// Learns a conjunction of literals that separates rows, as FOIL does: by information gain.
import { type Bits, count, difference, has, intersection, intersects, isSubset } from './bits.js';
import { irredundant } from './cover.js';
import { bestOf } from './lists.js';

/** A condition, by the rows that meet it and those on which it has no value. */
interface Literal {
  readonly rows: Bits;
  readonly undefinedRows: Bits;
  readonly cost: number;
}

const MOST_PARTS = 5;

interface Task {
  readonly wanted: Bits;
  readonly allowed: Bits;
  readonly all: Bits;
}

/** Literals that the row meets, and that together only allowed rows meet, many of them wanted. */
export function cubeAround<A extends Literal>(
  row: number,
  { wanted, allowed, all }: Task,
  literals: readonly A[],
): A[] | undefined {
  const own = literals.filter(({ rows }) => has(rows, row));
  const cube: A[] = [];
  for (let inside = all; !isSubset(inside, allowed); ) {
    const next = cube.length < MOST_PARTS + 2 && narrowest(own, inside, wanted, allowed);
    if (!next) return undefined;
    cube.push(next);
    inside = intersection(inside, next.rows);
  }
  const needed = irredundant(cube.toReversed(), (_, others) => {
    const rows = rowsOf(others.toReversed(), all);
    return rows !== undefined && isSubset(rows, allowed);
  }).reverse();
  return needed.length > 0 && needed.length <= MOST_PARTS ? needed : undefined;
}

/** Absent if some literal is asked where it has no value. */
export function rowsOf(cube: readonly Literal[], all: Bits): Bits | undefined {
  let inside = all;
  for (const { rows, undefinedRows } of cube) {
    if (intersects(inside, undefinedRows)) return undefined;
    inside = intersection(inside, rows);
  }
  return inside;
}

/** The literal that keeps the most wanted rows while it raises their share the most, for its cost. */
function narrowest<A extends Literal>(
  literals: readonly A[],
  inside: Bits,
  wanted: Bits,
  allowed: Bits,
): A | undefined {
  const [good, bad] = [intersection(inside, wanted), difference(inside, allowed)];
  const purity = (kept: number, wrong: number) => Math.log(kept / (kept + wrong));
  const before = purity(count(good), count(bad));
  return bestOf(literals, (literal) => {
    if (intersects(inside, literal.undefinedRows) || isSubset(bad, literal.rows)) return -Infinity;
    const kept = count(literal.rows, good);
    return (kept * (purity(kept, count(literal.rows, bad)) - before)) / (literal.cost + 12);
  });
}
