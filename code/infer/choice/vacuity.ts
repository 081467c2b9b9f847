import { spread } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import { BOOLEAN } from '../../frontend/signature/shape.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import { applied, apply, type Expression, isUseOf, Use } from '../vocabulary/expression.js';
import type { ContractScope } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { perturb } from './perturb.js';

const PERTURBED_CALLS = 40;
const TRIES_PER_CALL = 8;

export interface VacuityEvidence {
  readonly scope: ContractScope;
  /** The real calls that returned. */
  readonly calls: readonly Row[];
  /** Wrong outputs for real inputs. */
  readonly negatives: readonly Row[];
}

/**
 * Vacuity detection: a guarded property says nothing if no real call meets its guard, as in
 * `n > 1 ∧ n ≤ 1 ⇒ …`, or if no output can break it under that guard, as in `result = 0 ⇒ result ≥ 0`.
 */
export function isVacuous(
  property: Expression,
  { scope, calls, negatives }: VacuityEvidence,
): boolean {
  const guard = guardOf(property);
  if (!guard) return false;
  const meets = (row: Row) => evaluate(guard, row) === true;
  const breaks = (row: Row) => meets(row) && evaluate(property, row) !== true;
  if (!calls.some(meets)) return true;
  if (negatives.some(breaks)) return false;
  const random = randomFor('vacuity', 0);
  const wrongRows = (row: Row): Row[] =>
    scope.outputs.flatMap(({ slot, shape }) =>
      Array.from({ length: TRIES_PER_CALL }, (_, i) =>
        row.with(slot, i % 2 ? perturb(row[slot], shape, [], random) : random.pick(calls)[slot]),
      ),
    );
  // A wrong output may be what meets the guard.
  const rows = guard.uses & Use.output ? calls : calls.filter(meets);
  return !spread(rows, PERTURBED_CALLS).some((row) => wrongRows(row).some(breaks));
}

/** When the innermost conclusion is looked at, unless that is always. */
function guardOf(property: Expression): Expression | undefined {
  if (!isUseOf(property, W.implies, W.every)) return undefined;
  const [first, rest] = property.args;
  const inner = guardOf(rest);
  if (property.word === W.implies) return inner ? apply(W.and, first, inner) : first;
  return inner && applied(W.some, [first, inner], BOOLEAN, property.bound);
}
