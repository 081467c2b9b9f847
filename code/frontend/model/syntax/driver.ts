// Two forms that only a class's driver has. Its text is ours: see `code/analysis/induction/driver.ts`.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { equals } from '../logic/terms.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { isComparable, NEVER } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { inFull, typeFor } from '../values/lists.js';
import { truthValue } from '../values/variants.js';

export function isInDriver(node: TS.Node, { unit }: Path): boolean {
  const { driver } = scriptOf(unit);
  return driver !== undefined && ts.findAncestor(node, (up) => up === driver) !== undefined;
}

/** Reads the block of a `try`. Each throw in it is a gap, so a proof has to show that there is none. */
export function withoutThrows({ unit }: Path, read: () => void): void {
  const { thrown } = unit;
  unit.thrown = 'gap';
  try {
    read();
  } finally {
    unit.thrown = thrown;
  }
}

/** `$same`, which compares two arrays of primitives, is the logic's equality. */
export function sameElements(args: readonly SymValue[], path: Path): SymValue {
  const lists = args.map((one) => inFull(one, path));
  const type = typeFor(lists, NEVER, path);
  if (type.kind !== 'array' || !isComparable(type.element))
    path.refuse('only arrays of primitives are compared by their content');
  const [a, b] = lists.map((one) => convert(one, type, path).term);
  return truthValue(equals(a, b));
}
