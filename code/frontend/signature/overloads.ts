// Callers see only the overloads, and TypeScript lets those be wider than the implementation.
import { hasUnknown } from './rewrite.js';
import { isUndefined, optionsOf, outlineOf, type Shape, without } from './shape.js';
import type { Parameter } from './signature.js';

/** What a call passes, one by one, and then any number of. */
export interface Overload {
  readonly parameters: readonly Shape[];
  readonly rest?: Shape;
}

/** Whether the implementation's parameter at `index` has all that the overload lets a call pass. */
export function allowsArgument(
  { shape, isRest, isDefaulted }: Parameter,
  index: number,
  overload: Overload,
): boolean {
  const passed = argumentsFor(isRest, index, overload);
  const isSure = (one: Shape): boolean => !optionsOf(one).some(isUndefined);
  const fewest = overload.parameters.slice(index).filter(isSure).length;
  if (isRest && shape.kind === 'array' && fewest < (shape.minLength ?? 0)) return false;
  // The first takes its type from the overloads. For the second, an assumption names the reading.
  if (hasUnknown(shape) || passed.some(hasUnknown)) return true;
  const mayBeMissing = !isRest && index >= overload.parameters.length;
  if (mayBeMissing && !isDefaulted && !optionsOf(shape).some(isUndefined)) return false;
  if (isRest) return shape.kind === 'array' && passed.every((one) => includes(shape.element, one));
  return passed.every((one) => includes(shape, isDefaulted ? without(one, isUndefined) : one));
}

/** What a call by this overload passes for the implementation's parameter at `index`. */
export function argumentsFor(
  isRest: boolean,
  index: number,
  { parameters, rest }: Overload,
): Shape[] {
  const all = parameters.slice(index).concat(rest ?? []);
  return isRest ? all : all.slice(0, 1);
}

/** Whether every value of `inner` is plainly one of `outer`. */
export function includes(outer: Shape, inner: Shape): boolean {
  const holds = (wide: Shape, option: Shape): boolean => {
    if (option.kind === 'constant' && wide.kind === typeof option.value) return true;
    if (wide.kind === 'array' && !wide.minLength) {
      if (option.kind === 'array') return includes(wide.element, option.element);
      if (option.kind === 'tuple') return option.items.every((one) => includes(wide.element, one));
    }
    if (wide.kind === 'function' && option.kind === 'function')
      return (
        option.parameters.length <= (wide.rest ? Infinity : wide.parameters.length) &&
        includes(wide.result, option.result)
      );
    return wide.kind === 'unknown' || outlineOf(wide) === outlineOf(option);
  };
  return optionsOf(inner).every((option) => optionsOf(outer).some((wide) => holds(wide, option)));
}
