import { append, compare, isCall, isNil, lengthOf, nil, subtract } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { Value } from '../state/value.js';
import { HOLE, hasHoles, type ListType, NEVER } from '../types/types.js';
import { widened } from './conversions.js';
import { construct } from './variants.js';

// `new Array(n)` is mostly filled from the start. A variable then holds just the part that is filled
// and the `size`, so that the loop is one that appends, and no hole is ever written down.

/** The value as a variable holds it. */
export function asFilling(value: Value, { unit }: Path): Value {
  const { term, type, present } = value;
  const isEmpty =
    type.kind === 'array' && hasHoles(type) && unit.types.variantsOf(type.element).length === 1;
  if (!isEmpty || present || !isCall(term, 'replicate')) return value;
  const none = unit.types.arrayOf(NEVER);
  return { ...value, term: nil(unit.sortOf(none)), type: none, size: term[1] };
}

/** The value with all its holes. */
export function inFull(value: Value, path: Path): Value {
  if (!value.size) return value;
  const { size, ...filled } = value;
  const length = lengthOf(filled.term);
  if (path.knows(compare('>=', length, size))) return filled;
  const { types } = path.unit;
  const element = types.unionOf([HOLE, ...types.variantsOf((filled.type as ListType).element)]);
  const type = types.arrayOf(element);
  const count = isNil(filled.term) ? size : ['max', '0', subtract(size, length)];
  const holes = ['replicate', count, construct(element, HOLE, [], path.unit).term];
  return { ...filled, type, term: append(widened(filled, type, path), holes) };
}
