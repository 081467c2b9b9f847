import type { Datatype, Sort } from '../core/sort.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { printSort } from '../print/smtlib.js';
import { fail, type SExpression } from '../reader/expression.js';
import { checkSortSize } from './size-limits.js';

/** A datatype as declared, before its parameters are given. */
export interface DatatypeTemplate {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly constructors: {
    readonly name: string;
    readonly fields: readonly { readonly name: string; readonly sort: SortPattern }[];
  }[];
  readonly instances: Datatype[];
  readonly isFromLibrary: boolean;
  readonly declaredAt: SExpression;
}

/** A sort that may mention the parameters of a `par`. */
export type SortPattern =
  | Sort
  | { readonly kind: 'parameter'; readonly name: string }
  | {
      readonly kind: 'applied';
      readonly template: DatatypeTemplate;
      readonly args: readonly SortPattern[];
    };

export type SortBindings = Map<string, Sort>;

/** Whether `sort` fits the pattern; extends `bindings` as needed. */
export function matchSort(pattern: SortPattern, sort: Sort, bindings: SortBindings): boolean {
  if (pattern.kind === 'parameter') {
    if (!bindings.has(pattern.name)) bindings.set(pattern.name, sort);
    return bindings.get(pattern.name) === sort;
  }
  if (pattern.kind !== 'applied') return pattern === sort;
  return (
    sort.kind === 'data' &&
    pattern.template.instances.includes(sort) &&
    pattern.args.every((arg, i) => matchSort(arg, sort.parameters[i], bindings))
  );
}

export function isDetermined(pattern: SortPattern, bindings: SortBindings): boolean {
  if (pattern.kind === 'parameter') return bindings.has(pattern.name);
  return pattern.kind !== 'applied' || pattern.args.every((arg) => isDetermined(arg, bindings));
}

/** The sort that a pattern stands for. `bindings` gives every parameter in it. */
export function instantiate(pattern: SortPattern, bindings: SortBindings = new Map()): Sort {
  if (pattern.kind === 'parameter') return bindings.get(pattern.name) as Sort;
  if (pattern.kind !== 'applied') return pattern;
  const args = pattern.args.map((arg) => instantiate(arg, bindings));
  return instanceOf(pattern.template, args);
}

export function instanceOf(template: DatatypeTemplate, parameters: readonly Sort[]): Datatype {
  const existing = template.instances.find((instance) =>
    instance.parameters.every((sort, i) => sort === parameters[i]),
  );
  if (existing) return existing;
  checkInstanceCount(template.instances.length, template.name, template.declaredAt);

  const { name, isFromLibrary } = template;
  const datatype: Datatype = { kind: 'data', name, parameters, constructors: [], isFromLibrary };
  checkSortSize(datatype, template.declaredAt);
  template.instances.push(datatype);
  const bindings = new Map(template.parameters.map((name, i) => [name, parameters[i]]));
  template.constructors.forEach(({ name, fields }, index) => {
    const typed = fields.map((field) => ({ ...field, sort: instantiate(field.sort, bindings) }));
    datatype.constructors.push({ name, datatype, index, fields: typed });
  });
  return datatype;
}

/** A `par` that uses itself at ever larger sorts would have no last instance. */
export function checkInstanceCount(count: number, name: string, at: SExpression): void {
  if (count < LIMITS.instances) return;
  fail(at, 'limit', `${quoted(name)} is used at more than ${LIMITS.instances} different sorts`);
}

export function printPattern(pattern: SortPattern): string {
  if (pattern.kind === 'parameter') return pattern.name;
  if (pattern.kind !== 'applied') return printSort(pattern);
  const { template, args } = pattern;
  return args.length > 0 ? `(${template.name} ${args.map(printPattern).join(' ')})` : template.name;
}
