import type { Sexp } from '../../../../language/print/sexp.js';
import { substitute } from '../logic/code.js';
import { compare, isCall, isSame, offsetOf, plus } from '../logic/terms.js';
import { NUMBER, STRING } from '../types/types.js';
import { refined } from '../values/variants.js';
import type { Path } from './path.js';
import type { Walk } from './repeat.js';
import type { Cell, Value } from './value.js';

/**
 * The walk of a loop whose counter moves by one, and whose test fails once the counter is no index
 * of a list that was there before the loop.
 */
export function findWalk(
  test: Sexp,
  entry: Path,
  head: ReadonlyMap<Cell, Value>,
  back: Path,
): Walk | undefined {
  if (typeof test === 'string' || !/^[<>]=?$/.test(`${test[0]}`)) return undefined;
  const [order, a, b] = test as [string, Sexp, Sexp];
  const [[low, i], [high, j]] = (order[0] === '<' ? [a, b] : [b, a]).map(offsetOf);
  /** The test says that `low + slack < high`. */
  const slack = i - j - (order.length > 1 ? 1n : 0n);
  for (const [counter, { term, type }] of head) {
    const [first, next] = [entry, back].map(({ slots }) => slots.get(counter));
    if (!first || !next || type !== NUMBER || [first, next].some((value) => !isPlainNumber(value)))
      continue;
    if (term === first.term || (term !== low && term !== high)) continue;
    const step = term === low ? 1 : -1;
    if (!isSame(next.term, plus(term, step))) continue;
    const [length, start] = step > 0 ? [high, 0n] : offsetOf(first.term);
    const element = isCall(length, 'length') && elementOf(length[1], entry, head);
    const isWithin =
      step > 0
        ? slack >= 0n && entry.knows(compare('>=', first.term, '0'))
        : low === '0' && slack >= -1n && start < 0n;
    if (!element || !isWithin) continue;
    const isExact = slack === (step > 0 ? 0n : -1n);
    const given = (path: Path): Sexp =>
      substitute(test, new Map([[term as string, path.read(counter).term]]));
    return { list: length[1], element, counter, step, given: isExact ? given : undefined };
  }
  return undefined;
}

function isPlainNumber({ type, present, divisor, isRoot, fault }: Value): boolean {
  return type === NUMBER && !(present || divisor || isRoot || fault);
}

/** The type of the list's elements, if a variable holds the list throughout the loop. */
function elementOf(list: Sexp, entry: Path, head: ReadonlyMap<Cell, Value>) {
  for (const [cell, value] of entry.slots) {
    if (value.fault || value.size || head.get(cell) !== value) continue;
    const { term, type, present } = refined(value, entry);
    if (present || !isSame(term, list)) continue;
    if (type === STRING || type.kind === 'array')
      return type.kind === 'array' ? type.element : NUMBER;
  }
  return undefined;
}
