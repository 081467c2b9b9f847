import type { Problem } from '../core/problem.js';
import type { Constructor, Datatype } from '../core/sort.js';
import { type Example, elementsOf, type Value } from '../core/value.js';

/** The empty and the prepending constructor, if the datatype is a plain list. */
export function listConstructors(
  sort: Datatype,
): { nil: Constructor; cons: Constructor } | undefined {
  const nil = sort.constructors.find(({ fields }) => fields.length === 0);
  const cons = sort.constructors.find(
    ({ fields }) => fields.length === 2 && fields[0].sort !== sort && fields[1].sort === sort,
  );
  return nil && cons && sort.constructors.length === 2 ? { nil, cons } : undefined;
}

const MOST_LEVELS = 200;

/** A value for people: `-3`, `[1, 2]`, `node(leaf, 1, leaf)`. */
export function showValue(value: Value, depth = 0): string {
  if (typeof value !== 'object') return String(value);
  if (depth > MOST_LEVELS) return '…';
  const show = (parts: readonly Value[]) =>
    parts.map((part) => showValue(part, depth + 1)).join(', ');
  if (listConstructors(value.tag.datatype)) return `[${show(elementsOf(value))}]`;
  return value.fields.length > 0 ? `${value.tag.name}(${show(value.fields)})` : value.tag.name;
}

/** The user's variables with their values; generators' recipes are left out. */
export function exampleEntries(problem: Problem, example: Example): [string, string][] {
  return problem.variables.flatMap((variable, i): [string, string][] =>
    problem.generated.some(({ recipe }) => recipe === variable)
      ? []
      : [[variable.name, showValue(example[i])]],
  );
}

/** `x = 1, l = [2, 3]`. */
export function showExample(problem: Problem, example: Example): string {
  return exampleEntries(problem, example)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}
