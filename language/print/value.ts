import { type Problem, visibleVariables } from '../core/problem.js';
import { listConstructors } from '../core/sort.js';
import { type Example, elementsOf, type Value } from '../core/value.js';

const MOST_LEVELS = 1000;
const MOST_PARTS = 10_000;

/** A value for people: `-3`, `[1, 2]`, `node(leaf, 1, leaf)`. A huge one ends in `…`. */
export function showValue(root: Value): string {
  let room = MOST_PARTS;
  const showAll = (parts: readonly Value[], depth: number): string => {
    const shown: string[] = [];
    for (const part of parts) {
      if (room-- <= 0 || depth > MOST_LEVELS) return [...shown, '…'].join(', ');
      shown.push(show(part, depth + 1));
    }
    return shown.join(', ');
  };
  const show = (value: Value, depth: number): string => {
    if (typeof value !== 'object') return String(value);
    const { tag, fields } = value;
    if (listConstructors(tag.datatype)) return `[${showAll(elementsOf(value), depth)}]`;
    return fields.length > 0 ? `${tag.name}(${showAll(fields, depth)})` : tag.name;
  };
  return show(root, 0);
}

/** The visible variables with their values. */
export function exampleEntries(problem: Problem, example: Example): [string, string][] {
  return visibleVariables(problem).map((variable) => [
    variable.name,
    showValue(example[problem.variables.indexOf(variable)]),
  ]);
}

/** The hidden variables with their values. Of those that share a name, as a recipe does, the first. */
export function hiddenEntries(
  { variables, hidden }: Problem,
  example: Example,
): [string, string][] {
  return hidden
    .filter((one) => hidden.find(({ name }) => name === one.name) === one)
    .map((one) => [one.name, showValue(example[variables.indexOf(one)])]);
}

/** `x = 1, l = [2, 3]`. */
export function showExample(problem: Problem, example: Example): string {
  return exampleEntries(problem, example)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}
