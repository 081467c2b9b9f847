import { add, type Integer } from '../core/integer.js';
import { type List, listConstructors, type Sort } from '../core/sort.js';
import type { Comprehension } from '../core/term.js';
import { listOf, type Outcome, type Value } from '../core/value.js';

/** The body's outcome for the element at a position. */
type Body = (element: Value, position: number) => Outcome;

/** The outcome of a quantifier or a comprehension of this sort. */
export function comprehend(
  form: Comprehension,
  sort: Sort,
  elements: readonly Value[],
  body: Body,
): Outcome {
  if (form === 'forall' || form === 'exists') return decide(form === 'exists', elements, body);
  const values: Value[] = [];
  for (const [position, element] of elements.entries()) {
    const value = body(element, position);
    if (value === undefined) return undefined;
    if (form === 'index' && value) return position;
    if (form === 'map' || form === 'sum') values.push(value);
    else if (value) values.push(element);
  }
  if (form === 'index') return -1;
  if (form === 'count') return values.length;
  if (form === 'sum') return (values as Integer[]).reduce((sum, value) => add(sum, value), 0);
  return listOf(values, listConstructors(sort) as List);
}

function decide(deciding: boolean, elements: readonly Value[], body: Body): Outcome {
  let result: Outcome = !deciding;
  for (let position = 0; position < elements.length; position++) {
    const holds = body(elements[position], position);
    if (holds === deciding) return deciding;
    if (holds === undefined) result = undefined;
  }
  return result;
}
