import {
  type Expression,
  freeNames,
  isUseOf,
  partsIn,
  priced,
  rewritten,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { sameType } from '../vocabulary/types.js';

/**
 * Conditions on the arguments that may tell when an event happens: those that the contract has,
 * and the event itself with an output put in the words of its equation.
 */
export function conditionsIn(contract: readonly Expression[], event?: Expression): Expression[] {
  const parts = contract.flatMap(partsIn);
  const restated = parts.flatMap((part) => {
    if (!event || !isUseOf(part, W.equal, W.iff)) return [];
    const [output, value] = part.args;
    if (output.kind !== 'name' || !sameType(output.shape, value.shape)) return [];
    const isOutput = (one: Expression) => one.kind === 'name' && one.slot === output.slot;
    const own = rewritten(event, (one) => (isOutput(one) ? value : undefined));
    return priced(own, event.cost + value.cost - 1);
  });
  return [...parts, ...restated.flatMap(partsIn), ...(event ? partsIn(event) : [])].filter(
    isOfArguments,
  );
}

function isOfArguments(term: Expression): boolean {
  const names = [...freeNames(term)];
  return (
    term.shape.kind === 'boolean' &&
    !isUseOf(term, W.and, W.or, W.implies) &&
    names.length > 0 &&
    names.every(({ uses }) => uses === Use.input)
  );
}
