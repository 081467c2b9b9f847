import type { Sexp } from '../../../language/print/sexp.js';
import { compare, numeral } from '../logic/terms.js';
import type { Path } from '../state/path.js';

const LONGEST_ARRAY = 2 ** 32 - 1;

/** No memory holds an array without holes that comes this close to the longest. */
const SLACK = 2 ** 20;

/** A gap where the number is too large for an index. It then names a property, and adds no element. */
export function needIndex(index: Sexp, path: Path): void {
  if (!path.facts.isModest(index, SLACK))
    path.need(compare('<', index, numeral(LONGEST_ARRAY)), 'gap');
}
