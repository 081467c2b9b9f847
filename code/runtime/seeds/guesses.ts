import { groupBy } from '../../../language/collections.js';
import { hasUnknown } from '../../frontend/signature/rewrite.js';
import { type Shape, UNDEFINED, unionOf } from '../../frontend/signature/shape.js';
import type { Parameter } from '../../frontend/signature/signature.js';
import { shapeOf } from '../calls/observed-types.js';
import { Callback } from '../values/callback.js';
import { contains, fits, isFields, OPAQUE } from '../values/index.js';
import type { WrittenCall } from './corpus.js';

/** A test may pass a value of the wrong type to see it refused, so a few need not fit. */
const LEAST_SHARE = 0.6;

/** The guesses at the type of a parameter that has none, with those first that the project's calls fit. */
export function asCalled(
  guesses: readonly Shape[],
  { shape: declared, isRest, isOptional, isDefaulted }: Parameter,
  position: number,
  calls: readonly WrittenCall[],
): readonly Shape[] {
  if (!hasUnknown(declared)) return guesses;
  const isData = (value: unknown): boolean =>
    !contains(value, (part) => part === OPAQUE || part instanceof Callback || Number.isNaN(part));
  const values = calls
    .filter(({ hasThrown }) => !hasThrown)
    .map(({ args }) => (isRest ? args.slice(position) : args[position]))
    .filter((value) => value != null && isData(value) && fits(value, declared));
  if (values.length === 0) return guesses;
  const fitting = guesses.filter(
    (shape) => values.filter((value) => fits(value, shape)).length >= LEAST_SHARE * values.length,
  );
  const kinds = groupBy(values, (value) => Object.prototype.toString.call(value));
  const [usual] = [...kinds.values()].sort((a, b) => b.length - a.length);
  const observed = unionOf([shapeOf(usual, 0), ...(isOptional && !isDefaulted ? [UNDEFINED] : [])]);
  // An object may have been an instance, whose methods its fields do not show.
  if (contains(usual, isFields)) return [...new Set([...fitting, observed, ...guesses])];
  return fitting.length > 0 ? fitting : [observed];
}
