import { mayHold } from '../types/types.js';
import type { Path } from './path.js';
import { OUTSIDE, overlap, type Token, tokensOf } from './references.js';
import type { Value } from './value.js';

/** Going through an iterator uses it up, so nothing that may be it or hold it can be read again. */
export function exhaust({ reference }: Value, path: Path): void {
  const own = reference?.own ?? [];
  if (own.includes(OUTSIDE))
    path.refuse('this may use up an iterator that lives outside the function');
  const isArgument = (tokens: readonly Token[]) => tokens.some(({ isFixed }) => isFixed);
  for (const [cell, { term, type, reference: other }] of path.slots) {
    if (!other || !mayHold(type, 'iterable')) continue;
    if (other === reference || overlap(tokensOf(other), own))
      path.slots.set(cell, { term, type, fault: 'may have been gone through already' });
    else if (isArgument(own) && isArgument(tokensOf(other))) path.unit.assumptions.add('apart');
  }
}
