// Two forms that only a class's driver has. Its text is ours: see `code/analysis/induction/driver.ts`.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { equals } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { region } from '../state/regions.js';
import type { SymValue } from '../state/value.js';
import { isComparable, NEVER } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { inFull, typeFor } from '../values/lists.js';
import { truthValue } from '../values/variants.js';
import { unsupported } from './expressions.js';
import { readStatement } from './statements.js';

export function isInDriver(node: TS.Node, { unit }: Path): boolean {
  const { driver } = unit;
  return driver !== undefined && ts.findAncestor(node, (up) => up === driver) !== undefined;
}

/**
 * A `throw` statement jumps to the handler. Any other throw in the block is a gap, and so is one in
 * a recursion or a comparator, or of no plain error: a proof has to show that there is none.
 */
export function readTry(node: TS.TryStatement, outer: Path): void {
  const { tryBlock, catchClause: handler, finallyBlock } = node;
  if (!handler || handler.variableDeclaration || finallyBlock) unsupported(node, outer);
  const { unit } = outer;
  const { thrown } = unit;
  const [end, caught] = [{ name: 'next' }, { name: 'catch' }];
  region(outer, end, (path) => {
    region(path, caught, (inner) => {
      inner.around = { ...inner.around, caught };
      unit.thrown = 'gap';
      try {
        readStatement(tryBlock, inner);
      } finally {
        unit.thrown = thrown;
      }
      inner.jump(end);
    });
    readStatement(handler.block, path);
  });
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
