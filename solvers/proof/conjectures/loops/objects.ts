import { isLibraryList, type Term } from '../../../../language/index.js';
import { equal, implies, ZERO } from '../terms.js';
import type { LoopState } from './state.js';

/** Guesses at an object that a loop keeps: which of its lists have no repeats, or are empty together. */
export function objectInvariants(state: LoopState): Term[] {
  const lists = state.parts.filter(({ kind, sort }) => kind !== 'variable' && isLibraryList(sort));
  const isEmpty = (list: Term): Term => equal(state.on('len', list), ZERO);
  return lists
    .flatMap((list) => [
      state.on('unique', list),
      ...lists
        .filter((other) => other !== list && state.varies(isEmpty(list)))
        .map((other) => implies([isEmpty(list)], isEmpty(other))),
    ])
    .filter(state.holds);
}
