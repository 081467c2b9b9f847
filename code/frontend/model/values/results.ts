import type { Sexp } from '../../../../language/print/sexp.js';
import type { Reason } from '../logic/code.js';
import { not } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { Value } from '../state/value.js';
import { homeOf } from '../types/join.js';
import {
  admitsUndefined,
  HOLE,
  NEVER,
  plainIn,
  type Type,
  type TypeTable,
  type Variant,
} from '../types/types.js';
import { cast } from './conversions.js';
import { convertWhole } from './escapes.js';
import { whole } from './numbers.js';
import { hasForm } from './variants.js';

/** A call that returns `undefined`, `null` or `NaN` against its type ends as `mistyped` says. */
export function asResult(given: Value, type: Type, mistyped: Reason, path: Path): Value {
  const { types, shapes } = path.unit;
  const value = path.share(whole(given, path));
  const needTyped = (test: Sexp): void => {
    // Such a call does not throw, so a proof that passes over it has to say so.
    if (mistyped === 'throw' && !path.knows(test)) path.unit.assumptions.add('typed');
    path.need(test, mistyped);
  };
  const isOutside = hasForm(
    value,
    path,
    ({ variant }) => isNothing(variant) && !homeOf(variant, type, types),
  );
  needTyped(not(isOutside));
  if (value.type.kind !== 'union' && !cast(value, type, path).term)
    path.refuse(
      `this returns ${shapes.show(value.type)}, but its type says ${shapes.show(type)}`,
      'sort',
    );
  if (!value.present && isOnlyMistyped(value.type, type, types))
    needTyped(cast(value, type, path).test);
  return convertWhole(value, type, path);
}

/** Whether a list can miss the type only by elements that are missing, `null` or `NaN`. */
function isOnlyMistyped(from: Type, to: Type, types: TypeTable): boolean {
  if (from.kind !== 'array' || to.kind !== 'array') return false;
  return types.variantsOf(from.element).every((variant) => {
    if (homeOf(variant, to.element, types)) return true;
    if (variant === HOLE) return !admitsUndefined(to.element);
    return isNothing(variant) || isOnlyMistyped(plainIn(variant) ?? NEVER, to.element, types);
  });
}

function isNothing({ form, constant }: Variant): boolean {
  return form === 'constant' && (constant == null || Number.isNaN(constant));
}
