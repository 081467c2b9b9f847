import type { Datatype, Sort } from '../core/sort.js';
import type { Expression } from '../reader/expression.js';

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
  readonly declaredAt: Expression;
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
