// Where an engine gives up, a model that goes on is still right about every call that returns. So
// most limits count only if it matters whether a call does.
import type { Sexp } from '../../../../language/print/sexp.js';
import { compare, lengthOf, numeral } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { hasHoles, STRING, type Type } from '../types/types.js';

const LONGEST_ARRAY = 2 ** 32 - 1;

/** The language leaves the limits to the engine. Each allows a string or a `bigint` of this size. */
const SURELY_ALLOWED = 2 ** 20;

/** No memory holds an array without holes that comes this close to the longest. */
const SLACK = 2 ** 20;

/** Whether the integer is not much above the length of something that memory holds. */
function isShort(term: Sexp, { slots, facts }: Path): boolean {
  const lengths = [...slots.values()]
    .filter(({ type }) => type === STRING || (type.kind === 'array' && !hasHoles(type)))
    .filter(({ fault, present }) => !fault && !present)
    .map((list) => lengthOf(list.term));
  return ['0', ...lengths].some(
    (length) => facts.describing(term, length).most(term, length) <= SLACK,
  );
}

export function needArrayLength(length: Sexp, path: Path): void {
  if (!path.unit.hasEndings || isShort(length, path)) return;
  path.need(compare('<=', length, numeral(LONGEST_ARRAY)), 'throw', 'RangeError');
  // An engine fills or copies far fewer places than an array may have.
  path.unit.assumptions.add('sizes');
}

/** For a number that says how large a string or a `bigint` gets. */
export function needSize(size: Sexp, path: Path): void {
  if (path.unit.hasEndings) path.need(compare('<=', size, numeral(SURELY_ALLOWED)), 'gap');
}

/** For values whose size no one number bounds: what is joined, multiplied, changed or looped on. */
export function assumeSizes(values: readonly { readonly type: Type }[], { unit }: Path): void {
  const mayGrow = values.some(({ type }) => !/^(number|boolean|code|callback)$/.test(type.kind));
  if (unit.hasEndings && mayGrow) unit.assumptions.add('sizes');
}

/** A gap where the number is too large for an index. It then names a property, and adds no element. */
export function needIndex(index: Sexp, path: Path): void {
  if (!isShort(index, path)) path.need(compare('<', index, numeral(LONGEST_ARRAY)), 'gap');
}
