import { ASSUMPTIONS } from '../model/unit.js';
import { type Expression, isUseOf } from '../vocabulary/expression.js';
import { comparesRecords } from '../vocabulary/print/representation.js';
import { mayRound } from '../vocabulary/rounding.js';
import { W } from '../vocabulary/table.js';

const NO_ROUNDING = 'No number that a property computes is beyond ±2^53.';
const NOT_TOO_LONG = 'No string that a property makes is longer than JavaScript allows.';

/** What the property could tell of the logic's values, though the function may not. */
export function assumptionsOfProof(property: Expression): string[] {
  return [
    ...(mayRound(property) ? [NO_ROUNDING] : []),
    ...(mayOutgrow(property) ? [NOT_TOO_LONG] : []),
    ...(comparesRecords(property) ? [ASSUMPTIONS.plain] : []),
  ];
}

/** A string that is equal to an output has been made once, so it is not too long. */
function mayOutgrow(part: Expression): boolean {
  if (part.kind !== 'application') return false;
  if (isUseOf(part, W.equal) && part.args.some(({ kind }) => kind === 'name')) return false;
  const isStretched =
    isUseOf(part, W.repeat, W.padStart, W.padEnd) && part.args[1].kind !== 'constant';
  return isStretched || part.args.some(mayOutgrow);
}
