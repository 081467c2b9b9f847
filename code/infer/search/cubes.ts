// Conjunctions of any length, for the cases of a table that no short guard names.
import {
  type Bits,
  count,
  difference,
  has,
  intersection,
  intersects,
  isSubset,
} from '../../../solvers/grammar/clauses/bits.js';

/** A condition, by the rows that meet it and those on which it has no value. */
export interface Atom {
  readonly rows: Bits;
  readonly gaps: Bits;
  readonly cost: number;
}

const MOST_PARTS = 5;

export interface Task {
  readonly wanted: Bits;
  readonly allowed: Bits;
  readonly all: Bits;
}

/** Atoms that the row meets, and that together only allowed rows meet, many of them wanted. */
export function cubeAround<A extends Atom>(
  row: number,
  { wanted, allowed, all }: Task,
  atoms: readonly A[],
): A[] | undefined {
  const own = atoms.filter(({ rows }) => has(rows, row));
  const cube: A[] = [];
  for (let inside = all; !isSubset(inside, allowed); ) {
    const next = cube.length < MOST_PARTS + 2 && narrowest(own, inside, wanted, allowed);
    if (!next) return undefined;
    cube.push(next);
    inside = intersection(inside, next.rows);
  }
  const needed = cube.reduce((kept, atom) => {
    const others = kept.filter((other) => other !== atom);
    const rows = rowsOf(others, all);
    return rows && isSubset(rows, allowed) ? others : kept;
  }, cube);
  return needed.length > 0 && needed.length <= MOST_PARTS ? needed : undefined;
}

/** Absent if some atom is asked where it has no value. */
export function rowsOf(cube: readonly Atom[], all: Bits): Bits | undefined {
  let inside = all;
  for (const { rows, gaps } of cube) {
    if (intersects(inside, gaps)) return undefined;
    inside = intersection(inside, rows);
  }
  return inside;
}

/** The atom that keeps the most wanted rows while it raises their share the most, for its cost. */
function narrowest<A extends Atom>(
  atoms: readonly A[],
  inside: Bits,
  wanted: Bits,
  allowed: Bits,
): A | undefined {
  const [good, bad] = [intersection(inside, wanted), difference(inside, allowed)];
  const purity = (kept: number, wrong: number) => Math.log(kept / (kept + wrong));
  const before = purity(count(good), count(bad));
  let [best, bestGain]: [A | undefined, number] = [undefined, -Infinity];
  for (const atom of atoms) {
    if (intersects(inside, atom.gaps) || isSubset(bad, atom.rows)) continue;
    const kept = count(atom.rows, good);
    const gain = (kept * (purity(kept, count(atom.rows, bad)) - before)) / (atom.cost + 12);
    if (gain > bestGain) [best, bestGain] = [atom, gain];
  }
  return best;
}
